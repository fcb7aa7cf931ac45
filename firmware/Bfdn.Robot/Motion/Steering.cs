namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// The feedback laws that set the wheels from the pose: along the centre line, on the spot, and round an arc. None follows a
    /// timetable, so what a late step overshoots is measured and made up.
    /// </summary>
    internal sealed class Steering
    {
        // Above this speed it brakes before it spins or backs up.
        private const float SlowMmPerS = 120;

        // The share of the control delay for which a braked robot rolls on.
        private const float RollOnShare = 0.65f;

        // The further time that it needs to stop for an obstacle, for each mm/s above cruising speed.
        private const float StoppingS = 0.3f;

        // At the first speed even a late step does not pass a post unseen. At the second it shows a wall's end to within 15 mm.
        private const float PostMmPerS = 90;
        private const float EdgeMmPerS = 200;

        // It slows to those when its offset and three sigmas come to all of its clearance, and to this share of it.
        private const float CautiousShare = 0.7f;

        private const float ReversalMmPerS = 150;
        private const float OvershootMm = 10;
        private const float AlignedRadians = 0.04f;

        // A spin that overshoots by less is not turned back, which could go on for ever. Steering takes up the rest.
        private const float OvershootRadians = 0.1f;

        // While it spins, the robot rolls towards the centre at this rate, and no faster than this.
        private const float CentringPerS = 5;
        private const float CentringMmPerS = 70;

        // The robot aims at the centre line this far ahead, and turns to that aim within about this distance.
        private const float AimMm = 95;
        private const float SteerMm = 35;
        private const float MaxAimRadians = 0.25f;

        // At speed the steering distances grow to what the robot covers in this time, or it would weave.
        private const float SteerS = 0.12f;

        // A slower robot still steers as at this speed, or it would drive off crooked from a turn.
        private const float SteerMmPerS = 300;

        // Further off its aim, as after a turn that a late step carried too far, the robot turns on the spot before it drives on.
        private const float MaxErrorRadians = 0.25f;

        // With this much of an arc left, the robot follows the new centre line.
        private const float ArcEndRadians = 0.22f;

        // Every late step cuts the corner, so an arc is aimed a little wide.
        private const float ArcWidening = 1.3f;

        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose;
        private readonly Drivetrain _wheels;
        private readonly SpeedProfile _profile;
        private readonly float _halfTrackMm;
        private readonly float _heldPerMs;
        private readonly float _cruiseMmPerS;
        private readonly float _clearanceMm;

        public Steering(Calibration calibration, StepTimer timer, PoseEstimator pose, Drivetrain wheels)
        {
            _timer = timer;
            _pose = pose;
            _wheels = wheels;
            _profile = new SpeedProfile(calibration, timer);
            _halfTrackMm = calibration.TrackMm / 2;
            _heldPerMs = WheelController.HeldShare / 1000 / _halfTrackMm;
            _cruiseMmPerS = calibration.CruiseMmPerS;
            _clearanceMm = calibration.ClearanceMm;
        }

        /// <summary>It must brake before it spins or backs up.</summary>
        public bool IsFast => _wheels.Speed > SlowMmPerS;

        /// <summary>How far it would still roll if it braked now.</summary>
        public float RollOnMm => _wheels.Speed * _timer.DelayS * RollOnShare;

        /// <summary>The room that it needs to stop for an obstacle, beyond what it needs at cruising speed.</summary>
        public float FurtherStoppingMm => _wheels.Speed > _cruiseMmPerS ? (_wheels.Speed - _cruiseMmPerS) * StoppingS : 0;

        /// <summary>It is near enough to the centre, has not overshot it, and is sure enough of its place to cut the corner.</summary>
        public bool CanBeginArc
        {
            get
            {
                float remainingMm = -_pose.Along - RollOnMm;
                return remainingMm < _profile.ArcMm && remainingMm > 0 && 5 * _pose.AlongSigma < _clearanceMm;
            }
        }

        /// <summary>It is slow enough to spin, and will stay inside the cell as it does.</summary>
        public bool CanBeginReversal => _wheels.Speed < ReversalMmPerS && _pose.Along + RollOnMm < OvershootMm;

        /// <summary>Where the heading would end if it stopped turning now: the last duties still hold, and motors lag.</summary>
        private float ComingHeading => _wheels.IsBrisk
            ? _pose.Heading + (_wheels.TurnRate * WheelController.MotorLagS) + (_wheels.SetTurn * _timer.MeanMs * _heldPerMs)
            : _pose.Heading;

        /// <summary>Follows the centre line. Returns false if the robot must brake.</summary>
        /// <param name="remainingMm">To where it must be able to stop.</param>
        /// <param name="mayTurn">The next move may be a turn.</param>
        /// <param name="isBlocked">Something is in the way. It may be a wall that the robot faces because it is crooked.</param>
        /// <param name="readsWalls">The walls of the cell ahead have to be read on the way in.</param>
        public bool Forward(float remainingMm, bool mayTurn, bool isBlocked, bool readsWalls)
        {
            Drivetrain wheels = _wheels;
            float offset = _pose.Offset;
            float stretch = wheels.Speed > SteerMm / SteerS ? wheels.Speed * (SteerS / SteerMm) : 1;
            float aim = -offset / (AimMm * stretch);
            float error = (aim * aim < MaxAimRadians * MaxAimRadians ? aim : FloatMath.Clamp(aim, MaxAimRadians)) - ComingHeading;
            if (error > MaxErrorRadians || error < -MaxErrorRadians)
            {
                if (IsFast)
                {
                    return false;
                }

                Rotate(error, 0);
                return true;
            }

            if (isBlocked)
            {
                return false;
            }

            float gainScale = _timer.GainScale;
            float speed = wheels.IsBrisk ? _profile.DriveOn(remainingMm, wheels.SetSpeed, readsWalls) : _profile.Drive(remainingMm);
            float usedMm = (offset < 0 ? -offset : offset) + (3 * _pose.OffsetSigma);
            if (usedMm > _clearanceMm || _pose.IsHeadingUnsure)
            {
                speed = FloatMath.Min(speed, gainScale * PostMmPerS);
            }
            else if (usedMm > CautiousShare * _clearanceMm || _pose.IsNoisy)
            {
                speed = FloatMath.Min(speed, gainScale * EdgeMmPerS);
            }
            else if (mayTurn && 3 * _pose.AlongSigma > _clearanceMm)
            {
                speed = FloatMath.Min(speed, EdgeMmPerS);
            }

            float steerSpeed = speed > SteerMmPerS ? speed : SteerMmPerS;
            wheels.Roll(speed, steerSpeed * gainScale * error * _halfTrackMm / (SteerMm * stretch));
            return true;
        }

        public void Backward(float remainingMm) => _wheels.Roll(-_profile.Drive(remainingMm), 0);

        /// <summary>
        /// Turns on the spot to the left (1) or right (-1), and works back to the centre, from which spins would otherwise walk.
        /// A robot that <paramref name="leaves"/> the cell next works back to the centre line alone.
        /// Returns false, with the wheels not set, once it would end square if it braked.
        /// </summary>
        public bool Spin(int direction, bool leaves)
        {
            if (ComingHeading * direction > -AlignedRadians && _pose.Heading * direction < OvershootRadians)
            {
                return false;
            }

            float pastMm = (leaves ? 0 : _pose.Along * _pose.Cos) + (_pose.Offset * _pose.Sin) + RollOnMm;
            Rotate(-_pose.Heading, FloatMath.Clamp(-pastMm * CentringPerS * _timer.GainScale, CentringMmPerS));
            return true;
        }

        /// <summary>
        /// Turns to the left (1) or right (-1) at a rate that falls with the angle left, so that a late step near the end does
        /// little harm. The forward speed is the one that uses up the offset together with the angle, and is 0 from the centre.
        /// Returns false, with the wheels not set, once the rest is for <see cref="Forward"/>.
        /// </summary>
        public bool Arc(int direction)
        {
            float angle = -direction * ComingHeading;
            if (angle < ArcEndRadians)
            {
                // After a late step the wheels turn slower than that forecast has it, so the heading itself must be near too.
                if (-direction * _pose.Heading < 2.5f * ArcEndRadians)
                {
                    return false;
                }

                angle = ArcEndRadians;
            }

            float offsetMm = direction * (_pose.Offset + (RollOnMm * _pose.Sin));
            float perS = _profile.ArcPerS(offsetMm / angle);
            float speed = _profile.ArcSpeed(ArcWidening * perS * offsetMm / angle, _wheels.SetSpeed);
            float turn = _profile.ArcTurn(perS * angle * _halfTrackMm, FloatMath.Max(speed, _wheels.Speed), direction * _wheels.SetTurn);
            _wheels.Roll(speed, direction * turn);
            return true;
        }

        /// <summary>Turns towards an angle to the left.</summary>
        private void Rotate(float radians, float speed)
        {
            float angle = FloatMath.Abs(radians);
            float rim = _wheels.IsBrisk ? _profile.SpinBriskly(angle, FloatMath.Abs(_wheels.SetTurn)) : _profile.Spin(angle);
            _wheels.Roll(speed, radians > 0 ? rim : -rim);
        }
    }
}
