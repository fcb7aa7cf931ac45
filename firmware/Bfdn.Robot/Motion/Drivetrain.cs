namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// The two wheels as one: it moves the pose by what they have rolled, and sets them to follow the centre line, to back up or to
    /// spin. Each step calls <see cref="Measure"/> and then sets them once.
    /// </summary>
    internal sealed class Drivetrain
    {
        // Above this speed it brakes before it spins or backs up.
        private const float SlowMmPerS = 120;

        // The shares of the control delay for which a braked robot rolls on, and spins on.
        private const float RollOnShare = 0.65f;
        private const float SpinOnShare = 0.7f;

        // The further time that it needs to stop for an obstacle, for each mm/s above cruising speed.
        private const float StoppingS = 0.3f;

        // At this speed even a late step does not pass a post unseen.
        private const float PostMmPerS = 90;
        private const float BriskPostMmPerS = 200;

        // At this speed a late step still shows a wall's end to within 15 mm.
        private const float EdgeMmPerS = 200;

        private const float StandingMm = 0.5f;
        private const float AlignedRadians = 0.04f;

        // A spin that overshoots by less is not turned back, which could go on for ever. Steering takes up the rest.
        private const float OvershootRadians = 0.1f;

        // The robot aims at the centre line this far ahead, and turns to that aim within about this distance.
        private const float AimMm = 110;
        private const float SteerMm = 35;
        private const float MaxAimRadians = 0.25f;

        // At speed the steering distances grow to what the robot covers in this time, or it would weave.
        private const float SteerS = 0.14f;

        // Further off its aim, as after a spin that a late step carried too far, the robot turns on the spot before it drives on.
        private const float MaxErrorRadians = 0.2f;

        private readonly IChassis _chassis;
        private readonly Calibration _calibration;
        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose;
        private readonly WheelController _left;
        private readonly WheelController _right;
        private readonly SpeedProfile _profile;
        private bool _brisk;

        // What each wheel rolled in the last step.
        private float _leftMm;
        private float _rightMm;

        // While it is brisk, in mm/s: its forward speed, and the speed that was last set for a drive or for the tyres in a spin.
        private float _speed;
        private float _setSpeed;

        // Bit 0: the motors were driven by the last step. Bit 1: by the one before, whose duty held while the last one ran.
        private int _driven;

        public Drivetrain(IChassis chassis, Calibration calibration, StepTimer timer, PoseEstimator pose)
        {
            _chassis = chassis;
            _calibration = calibration;
            _timer = timer;
            _pose = pose;
            _left = new WheelController(calibration.LeftTicksPerMm, calibration, timer);
            _right = new WheelController(calibration.RightTicksPerMm, calibration, timer);
            _profile = new SpeedProfile(calibration, timer);
        }

        /// <summary>The motors ran during the last step.</summary>
        public bool WasDriven => _driven != 0;

        public bool IsStanding => _driven == 0 && FloatMath.Abs(_leftMm) + FloatMath.Abs(_rightMm) < StandingMm;

        public bool IsStalled => _left.IsStalled || _right.IsStalled;

        /// <summary>It must brake before it spins or backs up.</summary>
        public bool IsFast => _speed > SlowMmPerS;

        /// <summary>How far it would still roll if it braked now.</summary>
        public float RollOnMm => _speed * _timer.DelayS * RollOnShare;

        /// <summary>The room that it needs to stop for an obstacle, beyond what it needs at cruising speed.</summary>
        public float FurtherStoppingMm => _brisk ? FloatMath.Max(0, _speed - _calibration.CruiseMmPerS) * StoppingS : 0;

        /// <summary>Forgets what the wheels have rolled, as in a hand.</summary>
        public void Restart()
        {
            _left.Measure(_chassis.LeftTicks, 0);
            _right.Measure(_chassis.RightTicks, 0);
            _driven = 0;
        }

        /// <summary>Reads the encoders, moves the pose, and returns the millimetres rolled forward.</summary>
        /// <param name="elapsedMs">The time for which the motors can have run.</param>
        /// <param name="brisk">The robot drives on, with quick changes of speed, and does not creep up to each centre.</param>
        public float Measure(int elapsedMs, bool brisk)
        {
            _brisk = brisk;
            _leftMm = _left.Measure(_chassis.LeftTicks, elapsedMs, brisk);
            _rightMm = _right.Measure(_chassis.RightTicks, elapsedMs, brisk);
            _speed = (_left.Expected + _right.Expected) / 2;
            float mm = (_leftMm + _rightMm) / 2;
            _pose.Roll(mm, (_rightMm - _leftMm) / _calibration.TrackMm);
            return mm;
        }

        public void Brake() => Roll(0, 0);

        /// <summary>Forgets a stall, so that the wheels can be driven the other way.</summary>
        public void ClearStall()
        {
            _left.Drive(0);
            _right.Drive(0);
        }

        /// <summary>A drive that follows a spin, or a spin that follows a drive, speeds up from rest.</summary>
        public void RestartRamp() => _setSpeed = 0;

        /// <summary>Follows the centre line.</summary>
        /// <param name="remainingMm">To where it must be able to stop.</param>
        /// <param name="mayTurn">The next move may be a turn.</param>
        public void Forward(float remainingMm, bool mayTurn)
        {
            float stretch = _brisk ? FloatMath.Max(1, _speed * SteerS / SteerMm) : 1;
            float error = FloatMath.Clamp(-_pose.Offset / (AimMm * stretch), MaxAimRadians) - _pose.Heading;
            if (error > MaxErrorRadians || error < -MaxErrorRadians)
            {
                if (_brisk && IsFast)
                {
                    Brake();
                }
                else
                {
                    Rotate(error);
                }

                return;
            }

            float speed = _brisk ? _profile.DriveOn(remainingMm, _setSpeed) : _profile.Drive(remainingMm);
            if (_pose.IsOffsetUncertain)
            {
                speed = FloatMath.Min(speed, _timer.GainScale * (_brisk && !_pose.IsOffsetUnknown ? BriskPostMmPerS : PostMmPerS));
            }
            else if (mayTurn && _pose.IsAlongUncertain)
            {
                // One wall's end is then all that places it between the posts.
                speed = FloatMath.Min(speed, EdgeMmPerS);
            }

            Roll(speed, speed * FloatMath.Clamp(_timer.GainScale * error / (SteerMm * stretch) * _calibration.TrackMm / 2, 0.5f));
        }

        public void Backward(float remainingMm) => Roll(-_profile.Drive(remainingMm), 0);

        /// <summary>Turns on the spot, towards an angle to the left.</summary>
        public void Rotate(float radians)
        {
            float angle = FloatMath.Abs(radians);
            float rim = _brisk ? _profile.SpinBriskly(angle, _setSpeed) : _profile.Spin(angle);
            Roll(0, radians > 0 ? rim : -rim);
        }

        /// <summary>Whether a spin to the left (1) or right (-1) would end square if it braked now.</summary>
        public bool IsAligned(int direction)
        {
            float past = _pose.Heading * direction;
            float rate = (_right.Expected - _left.Expected) / _calibration.TrackMm * direction;
            float toCome = _brisk ? rate * _timer.DelayS * SpinOnShare : 0;
            return past + toCome > -AlignedRadians && past < OvershootRadians;
        }

        /// <summary>Both in mm/s: the forward speed, and how much faster than that the right wheel runs.</summary>
        private void Roll(float speed, float turn)
        {
            _driven = ((_driven << 1) & 2) | (speed != 0 || turn != 0 ? 1 : 0);
            _setSpeed = speed != 0 ? speed : FloatMath.Abs(turn);
            _chassis.SetDuty(_left.Drive(speed - turn), _right.Drive(speed + turn));
        }
    }
}
