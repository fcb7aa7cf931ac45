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
        private const float LostSigmas = 1.7f;

        // A blocked step, or a late one in an arc, can leave a robot far off its line yet sure of where. It has this long to return.
        private const int RecoveryMs = 2000;

        // At this angle it is on its way back, as at the end of an arc.
        private const float ReturningRadians = 0.15f;

        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose;
        private readonly Drivetrain _wheels;
        private readonly Perception _senses;
        private readonly int _turnLimitMs;
        private readonly float _clearanceMm;

        // In a turn, the time that it has taken. In a drive, the time for which an obstacle has stood in the way.
        private int _waitedMs;
        private int _recoveryMs;

        public FaultMonitor(Calibration calibration, StepTimer timer, PoseEstimator pose, Drivetrain wheels, Perception senses)
        {
            _timer = timer;
            _pose = pose;
            _wheels = wheels;
            _senses = senses;
            _turnLimitMs = TurnGraceMs + (int)(2000 * FloatMath.QuarterTurn * calibration.TrackMm / calibration.CruiseMmPerS);
            _clearanceMm = calibration.ClearanceMm;
        }

        private bool IsRecovering => _recoveryMs > 0 || (_pose.Offset > 0 ? -_pose.Heading : _pose.Heading) > ReturningRadians;

        public void BeginPhase() => _waitedMs = 0;

        /// <summary>Call it in each step, with the time for which the motors can have run. During a hold no time runs out.</summary>
        public Fault Check(MotionPhase phase, int elapsedMs, bool hold)
        {
            bool turning = phase <= MotionPhase.Arc;
            _waitedMs = !hold && (turning || (phase == MotionPhase.Drive && _senses.Front.IsBlocked)) ? _waitedMs + elapsedMs : 0;
            bool isThrownOff = elapsedMs == MotorWatchdog.TimeoutMs
                || (phase == MotionPhase.Arc && elapsedMs > _timer.MeanMs + StepTimer.LateMs);
            _recoveryMs = isThrownOff ? RecoveryMs : _recoveryMs > 0 ? _recoveryMs - elapsedMs : 0;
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

            float roomMm = _clearanceMm - (LostSigmas * _pose.OffsetSigma);
            if (roomMm < 0 || (_pose.Offset * _pose.Offset > roomMm * roomMm && !IsRecovering))
            {
                return Fault.Lost;
            }

            return _senses.StandingWalls.HasGivenUp ? Fault.UnclearWall : Fault.None;
        }
    }
}
