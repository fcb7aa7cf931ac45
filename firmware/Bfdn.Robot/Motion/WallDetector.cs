namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Decides wall or gap for each sensor from the centre of a cell. Samples vote until one answer leads by a margin, so
    /// with a share p of wrong samples the decision is wrong about p^margin of the time, and a noisy sensor only takes longer.
    /// </summary>
    internal sealed class WallDetector
    {
        private const int Margin = 6;
        private const int MaxSamples = 60;
        private const float HysteresisMm = 15;

        private readonly Calibration _calibration;
        private readonly int[] _lead = new int[Sensor.Count];
        private readonly int[] _samples = new int[Sensor.Count];
        private int _undecided;

        public WallDetector(Calibration calibration) => _calibration = calibration;

        public bool IsDecided => _undecided == 0;

        /// <summary>A sensor's samples keep disagreeing. The robot must not guess: a wrong wall stays in the map.</summary>
        public bool HasGivenUp { get; private set; }

        /// <summary>Bit 1 left, bit 2 ahead, bit 3 right.</summary>
        public int Walls { get; private set; }

        public void Restart()
        {
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                _lead[sensor] = _samples[sensor] = 0;
            }

            _undecided = (1 << Sensor.Count) - 1;
            Walls = 0;
            HasGivenUp = false;
        }

        public void See(int sensor, int mm)
        {
            if ((_undecided & (1 << sensor)) == 0)
            {
                return;
            }

            // A robot in the next cell reads at about the threshold, and without hysteresis such a reading would never settle.
            float hysteresis = FloatMath.Clamp(_lead[sensor] * HysteresisMm, HysteresisMm);
            float limit = _calibration.WallLimit(sensor) + hysteresis;
            _lead[sensor] += mm < limit ? 1 : -1;
            if (_lead[sensor] == Margin || _lead[sensor] == -Margin)
            {
                _undecided &= ~(1 << sensor);
                Walls |= _lead[sensor] > 0 ? 2 << sensor : 0;
            }
            else if (++_samples[sensor] >= MaxSamples)
            {
                HasGivenUp = true;
            }
        }
    }
}
