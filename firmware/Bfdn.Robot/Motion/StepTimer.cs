namespace Bfdn.Robot.Motion
{
    /// <summary>Times the control steps in which the motors run, and says how fast and how firmly they allow the robot to drive.</summary>
    internal sealed class StepTimer
    {
        /// <summary>The slowest mean step at which the robot drives.</summary>
        public const int LimitMs = 140;

        // The mean follows about this many steps, so that one late step is no fault.
        private const int Window = 16;

        // A side sensor sees a post for about 38 mm, and it takes three samples to believe it, of which one may be late or wild.
        private const float MostMmPerStep = 8;

        // From a reading to its effect: the motors' lag, the step's own work, and the step for which its duty holds.
        private const float MotorLagMs = 50;
        private const float DelaySteps = 1.75f;
        private const float TunedDelayMs = 110;

        private int _count;

        public float MeanMs { get; private set; }

        public int WorstMs { get; private set; }

        public bool IsTooSlow { get; private set; }

        public float SpeedLimitMmPerS { get; private set; } = float.MaxValue;

        /// <summary>From 0 to 1: the share of their gain at which the feedback loops stay stable.</summary>
        public float GainScale { get; private set; } = 1;

        public void Restart()
        {
            _count = WorstMs = 0;
            IsTooSlow = false;
        }

        public void Add(int elapsedMs)
        {
            WorstMs = elapsedMs > WorstMs ? elapsedMs : WorstMs;
            _count += _count < Window ? 1 : 0;
            float mean = MeanMs + ((MotorWatchdog.Limit(elapsedMs) - MeanMs) / _count);
            MeanMs = mean;
            IsTooSlow = _count == Window && mean > LimitMs;
            SpeedLimitMmPerS = MostMmPerStep * 1000 / (mean + 1);
            float gainScale = TunedDelayMs / (MotorLagMs + (DelaySteps * mean));
            GainScale = gainScale < 1 ? gainScale : 1;
        }
    }
}
