using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// For finding faults with a cable. Once a second it prints the encoder counts, their rates and each sensor's
    /// mean. Both motors run forward at half duty for as long as the button is held.
    /// </summary>
    internal sealed class Bench
    {
        private const int ReportMs = 1000;

        private readonly IChassis _chassis;
        private readonly IPanel _panel;
        private readonly int[] _sum = new int[Sensor.Count];
        private readonly int[] _samples = new int[Sensor.Count];
        private int _clockMs;
        private int _left;
        private int _right;

        public Bench(IChassis chassis, IPanel panel)
        {
            _chassis = chassis;
            _panel = panel;
        }

        public void Step(int elapsedMs)
        {
            float duty = _panel.ReadButton() ? 0.5f : 0;
            _chassis.SetDuty(duty, duty);
            _panel.SetLight(duty != 0);
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                int mm = _chassis.ReadRange(sensor);
                if (mm >= 0)
                {
                    _sum[sensor] += mm;
                    _samples[sensor]++;
                }
            }

            _clockMs += elapsedMs;
            if (_clockMs >= ReportMs)
            {
                int left = _chassis.LeftTicks;
                int right = _chassis.RightTicks;
                _panel.Log("ticks " + left + " " + right
                    + "  ticks/s " + ((left - _left) * 1000 / _clockMs) + " " + ((right - _right) * 1000 / _clockMs)
                    + "  mm " + TakeMean(Sensor.Left) + " " + TakeMean(Sensor.Front) + " " + TakeMean(Sensor.Right));
                _left = left;
                _right = right;
                _clockMs = 0;
            }
        }

        private string TakeMean(int sensor)
        {
            string mean = _samples[sensor] == 0 ? "silent" : "" + ((_sum[sensor] + (_samples[sensor] / 2)) / _samples[sensor]);
            _sum[sensor] = _samples[sensor] = 0;
            return mean;
        }
    }
}
