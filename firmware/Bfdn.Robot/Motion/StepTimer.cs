namespace Bfdn.Robot.Motion
{
    /// <summary>Times the control steps in which the motors run, and says how fast and how firmly they allow the robot to drive.</summary>
    internal sealed class StepTimer
    {
        /// <summary>The slowest mean step at which the robot drives.</summary>
        public const int LimitMs = 140;

        /// <summary>From 0 to 1: the share of their gain at which the feedback loops stay stable.</summary>
        public float GainScale = 1;

        /// <summary>From a reading to its effect on the wheels.</summary>
        public float DelayS = MotorLagMs / 1000;

        public float MeanMs;

        public bool IsTooSlow;

        // The mean follows about this many steps, so that one late step is no fault.
        private const int Window = 16;

        // A side sensor sees a post for about 38 mm, and it takes three samples to believe it, of which one may be late or wild.
        private const float MostMmPerStep = 8;

        // From a reading to its effect: the motors' lag, the step's own work, and the step for which its duty holds.
        private const float MotorLagMs = 50;
        private const float DelaySteps = 1.75f;
        private const float TunedDelayMs = 110;

        private int _count;
        private int _worstMs;

        public int WorstMs => _worstMs;

        public float SpeedLimitMmPerS => MostMmPerStep * 1000 / (MeanMs + 1);

        public void Restart()
        {
            _count = _worstMs = 0;
            IsTooSlow = false;
        }

        public void Add(int elapsedMs)
        {
            if (elapsedMs > _worstMs)
            {
                _worstMs = elapsedMs;
            }

            int count = _count < Window ? ++_count : Window;
            float meanMs = MeanMs += ((elapsedMs < MotorWatchdog.TimeoutMs ? elapsedMs : MotorWatchdog.TimeoutMs) - MeanMs) / count;
            float delayMs = MotorLagMs + (DelaySteps * meanMs);
            DelayS = delayMs / 1000;
            GainScale = delayMs > TunedDelayMs ? TunedDelayMs / delayMs : 1;
            IsTooSlow = meanMs > LimitMs && count == Window;
        }
    }
}
