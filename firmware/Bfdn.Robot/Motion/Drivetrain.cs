namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// The two wheels as one: it moves the pose by what they have rolled, and holds them to a speed and a rate of turn.
    /// Each step calls <see cref="Measure"/> and then sets them once.
    /// </summary>
    internal sealed class Drivetrain
    {
        /// <summary>The robot drives on, with quick changes of speed, and does not creep up to each centre.</summary>
        public bool IsBrisk;

        /// <summary>While it is brisk, what sound wheels do by now: mm/s forward, and radians a second to the left.</summary>
        public float Speed, TurnRate;

        /// <summary>What was last set, in mm/s: the forward speed, and how much faster than that the right wheel runs.</summary>
        public float SetSpeed, SetTurn;

        public bool IsStalled;

        private const float StandingMm = 0.5f;

        private readonly IChassis _chassis;
        private readonly PoseEstimator _pose;
        private readonly short[] _trace;
        private readonly WheelController _left;
        private readonly WheelController _right;
        private readonly float _trackMm;

        // What each wheel rolled in the last step.
        private float _leftMm;
        private float _rightMm;

        // Bit 0: the motors were driven by the last step. Bit 1: by the one before, whose duty held while the last one ran.
        private int _driven;

        public Drivetrain(IChassis chassis, Calibration calibration, StepTimer timer, PoseEstimator pose, short[] trace)
        {
            _trace = trace;
            _chassis = chassis;
            _pose = pose;
            _trackMm = calibration.TrackMm;
            _left = new WheelController(calibration.LeftTicksPerMm, calibration, timer);
            _right = new WheelController(calibration.RightTicksPerMm, calibration, timer);
        }

        /// <summary>The motors ran during the last step.</summary>
        public bool WasDriven => _driven != 0;

        public bool IsStanding => _driven == 0 && FloatMath.Abs(_leftMm) + FloatMath.Abs(_rightMm) < StandingMm;

        /// <summary>Forgets what the wheels have rolled, as in a hand.</summary>
        public void Restart()
        {
            _left.Measure(_chassis.LeftTicks, 0);
            _right.Measure(_chassis.RightTicks, 0);
            _driven = 0;
            ClearStall();
        }

        /// <summary>Reads the encoders and moves the pose.</summary>
        /// <param name="elapsedMs">The time for which the motors can have run.</param>
        /// <param name="brisk">See <see cref="IsBrisk"/>.</param>
        public void Measure(int elapsedMs, bool brisk)
        {
            IsBrisk = brisk;
            float elapsedS = elapsedMs / 1000f;
            float response = brisk ? WheelController.Response(elapsedS) : 0;
            int ticks = _chassis.LeftTicks;
            _trace[Trace.LeftTicks] = (short)ticks;
            float leftMm = _leftMm = _left.Measure(ticks, elapsedS, response);
            ticks = _chassis.RightTicks;
            _trace[Trace.RightTicks] = (short)ticks;
            float rightMm = _rightMm = _right.Measure(ticks, elapsedS, response);
            float left = _left.Expected;
            float right = _right.Expected;
            IsStalled = _left.IsStalled || _right.IsStalled;
            Speed = (left + right) / 2;
            TurnRate = (right - left) / _trackMm;
            _pose.Roll((leftMm + rightMm) / 2, (rightMm - leftMm) / _trackMm);
        }

        public void Brake() => Roll(0, 0);

        /// <summary>Forgets a stall, so that the wheels can be driven the other way.</summary>
        public void ClearStall()
        {
            _left.ClearStall();
            _right.ClearStall();
            IsStalled = false;
        }

        /// <summary>Sets <see cref="SetSpeed"/> and <see cref="SetTurn"/>.</summary>
        public void Roll(float speed, float turn)
        {
            _driven = ((_driven << 1) & 2) | (speed != 0 || turn != 0 ? 1 : 0);
            SetSpeed = speed;
            SetTurn = turn;
            float left = _left.Drive(speed - turn);
            float right = _right.Drive(speed + turn);
            _trace[Trace.LeftDuty] = (short)(left * 1000);
            _trace[Trace.RightDuty] = (short)(right * 1000);
            _chassis.SetDuty(left, right);
        }
    }
}
