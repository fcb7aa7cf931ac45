namespace Bfdn.Robot.Motion
{
    /// <summary>Decides when a robot that is under way must stop and give up its position.</summary>
    internal sealed class FaultMonitor
    {
        // Time for an operator to lift whatever is in the way.
        private const int ObstacleTimeoutMs = 30000;

        // A turn may take this much longer than a whole one at cruising speed.
        private const int TurnGraceMs = 6000;

        // A robot is lost when this many sigmas of its offset reach the line of the walls.
        private const float LostSigmas = 1.75f;

        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose;
        private readonly Drivetrain _wheels;
        private readonly Perception _senses;
        private readonly int _turnLimitMs;
        private readonly float _clearanceMm;

        // In a turn, the time that it has taken. In a drive, the time for which an obstacle has stood in the way.
        private int _waitedMs;

        public FaultMonitor(Calibration calibration, StepTimer timer, PoseEstimator pose, Drivetrain wheels, Perception senses)
        {
            _timer = timer;
            _pose = pose;
            _wheels = wheels;
            _senses = senses;
            _turnLimitMs = TurnGraceMs + (int)(2000 * FloatMath.QuarterTurn * calibration.TrackMm / calibration.CruiseMmPerS);
            _clearanceMm = calibration.ClearanceMm;
        }

        public void BeginPhase() => _waitedMs = 0;

        /// <summary>Call it in each step, with the time for which the motors can have run. During a hold no time runs out.</summary>
        public Fault Check(MotionPhase phase, int elapsedMs, bool hold)
        {
            bool turning = phase <= MotionPhase.Arc;
            _waitedMs = !hold && (turning || (phase == MotionPhase.Drive && _senses.Front.IsBlocked)) ? _waitedMs + elapsedMs : 0;
            if (_senses.HasLostSensor)
            {
                return Fault.SilentSensor;
            }

            if (_timer.IsTooSlow)
            {
                return Fault.SlowSteps;
            }

            if (_wheels.IsStalled)
            {
                return Fault.Stall;
            }

            if (turning)
            {
                return _waitedMs > _turnLimitMs ? Fault.SpinTimeout : Fault.None;
            }

            if (_waitedMs > ObstacleTimeoutMs)
            {
                return Fault.Obstacle;
            }

            if (_senses.Slip.IsSlipping)
            {
                return Fault.Slip;
            }

            // A sound robot that is far off its line, and sure of it, steers back. A noisy one may not be so lucky next time.
            if ((_pose.IsNoisy ? FloatMath.Abs(_pose.Offset) : 0) + (LostSigmas * _pose.OffsetSigma) > _clearanceMm)
            {
                return Fault.Lost;
            }

            return _senses.StandingWalls.HasGivenUp ? Fault.UnclearWall : Fault.None;
        }
    }
}
