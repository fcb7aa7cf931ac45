using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Diagnostics
{
    /// <summary>Measures the three distances of a standing robot, each as the mean of the middle half of its samples.</summary>
    internal sealed class RangeAverager
    {
        public const int MostSamples = 24;

        private const int SilenceMs = 1000;

        private readonly IChassis _chassis;

        // Each sensor's samples so far, in rising order.
        private readonly int[][] _samples = { new int[MostSamples], new int[MostSamples], new int[MostSamples] };
        private readonly int[] _count = new int[Sensor.Count];
        private readonly int[] _silentMs = new int[Sensor.Count];
        private int _wanted;

        public RangeAverager(IChassis chassis) => _chassis = chassis;

        public bool IsDone => _count[Sensor.Left] + _count[Sensor.Front] + _count[Sensor.Right] == Sensor.Count * _wanted;

        public void Start(int samples)
        {
            _wanted = samples;
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                _count[sensor] = _silentMs[sensor] = 0;
            }
        }

        public Finding Step(int elapsedMs)
        {
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                int mm = _chassis.ReadRange(sensor);
                _silentMs[sensor] = mm < 0 ? _silentMs[sensor] + elapsedMs : 0;
                if (_silentMs[sensor] > SilenceMs)
                {
                    return Findings.For(Finding.LeftSensorMissing, sensor);
                }

                if (mm >= 0 && _count[sensor] < _wanted)
                {
                    Insert(_samples[sensor], _count[sensor]++, mm);
                }
            }

            return Finding.None;
        }

        public float Mean(int sensor)
        {
            int dropped = _wanted / 4;
            float sum = 0;
            for (int i = dropped; i < _wanted - dropped; i++)
            {
                sum += _samples[sensor][i];
            }

            return sum / (_wanted - (2 * dropped));
        }

        private static void Insert(int[] sorted, int count, int value)
        {
            int at = count;
            for (; at > 0 && sorted[at - 1] > value; at--)
            {
                sorted[at] = sorted[at - 1];
            }

            sorted[at] = value;
        }
    }
}
