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

        private const int LateByMs = 15;

        private int _count;
        private int _worstMs;
        private float _meanMs;
        private float _gainScale = 1;

        public float MeanMs => _meanMs;

        /// <summary>A longer step is late.</summary>
        public int LateMs => (int)_meanMs + LateByMs;

        public int WorstMs => _worstMs;

        public bool IsTooSlow => _meanMs > LimitMs && _count == Window;

        public float SpeedLimitMmPerS => MostMmPerStep * 1000 / (_meanMs + 1);

        /// <summary>From 0 to 1: the share of their gain at which the feedback loops stay stable.</summary>
        public float GainScale => _gainScale;

        /// <summary>From a reading to its effect on the wheels.</summary>
        public float DelayS => (MotorLagMs + (DelaySteps * _meanMs)) / 1000;

        public void Restart() => _count = _worstMs = 0;

        public void Add(int elapsedMs)
        {
            _worstMs = elapsedMs > _worstMs ? elapsedMs : _worstMs;
            _count += _count < Window ? 1 : 0;
            _meanMs += (MotorWatchdog.Limit(elapsedMs) - _meanMs) / _count;
            float gainScale = TunedDelayMs / (MotorLagMs + (DelaySteps * _meanMs));
            _gainScale = gainScale < 1 ? gainScale : 1;
        }
    }
}
