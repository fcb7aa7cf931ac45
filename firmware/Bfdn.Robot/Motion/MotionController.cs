namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Turns a move into a spin on the spot, a drive to the centre of the next cell and a look at its walls.
    /// Speeds fall with the distance left and with the time that a step takes, so a late step overshoots little, and what
    /// it does overshoot is measured and made up.
    /// </summary>
    internal sealed class MotionController
    {
        private const int SensorTimeoutMs = 300;

        // Time for an operator to lift whatever is in the way.
        private const int ObstacleTimeoutMs = 30000;

        // A spin may take this much longer than a whole turn at cruising speed.
        private const int SpinGraceMs = 6000;

        // A sample is about this old when it is read: half its exposure, and half the time between samples.
        private const float SampleAgeS = 0.03f;

        private const float CreepMmPerS = 25;
        private const float SpinApproachPerS = 4;

        // If the runtime blocks at any point of the approach, the watchdog stops the robot short of the wall beyond.
        private const float DriveApproachPerS = 2.6f;

        // At this speed even a late step does not pass a post unseen.
        private const float PostMmPerS = 90;

        private const float ArrivedMm = 2;
        private const float OvershootMm = 10;
        private const float StandingMm = 0.5f;
        private const float AlignedRadians = 0.04f;
        private const float CrookedRadians = 0.17f;

        // A spin that overshoots by less is not turned back, which could go on for ever. Steering takes up the rest.
        private const float OvershootRadians = 0.1f;

        // A stall this near to where the robot would touch a wall is taken for that wall.
        private const float ContactMm = 15;

        // The robot aims at the centre line this far ahead, and turns to that aim within about this distance.
        private const float AimMm = 110;
        private const float SteerMm = 35;
        private const float MaxAimRadians = 0.25f;

        // Further off its aim, as after a spin that a late step carried too far, the robot turns on the spot before it drives on.
        private const float MaxErrorRadians = 0.2f;

        private readonly IChassis _chassis;
        private readonly Calibration _calibration;
        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose = new PoseEstimator();
        private readonly WheelController _left;
        private readonly WheelController _right;
        private readonly SideWallCorrector _leftCorrector;
        private readonly SideWallCorrector _rightCorrector;
        private readonly FrontWallCorrector _frontCorrector;
        private readonly WallDetector _wallDetector;
        private readonly int[] _silentMs = new int[Sensor.Count];
        private readonly int _spinLimitMs;
        private Phase _phase;
        private Phase _afterSpin;
        private int _turn;
        private int _spinDirection;
        private bool _backUnseen;
        private bool _cameFromBehind;
        private bool _sensorLost;

        // Walls that the next look does not have to find, in the bits of Walls.
        private int _knownWalls;

        // In a spin, the time that it has taken. In a drive, the time for which an obstacle has stood in the way.
        private int _waitedMs;

        // Bit 0: the motors were driven by the last step. Bit 1: by the one before, whose duty held while the last one ran.
        private int _driven;

        public MotionController(IChassis chassis, Calibration calibration, StepTimer timer)
        {
            _chassis = chassis;
            _calibration = calibration;
            _timer = timer;
            _left = new WheelController(calibration.LeftTicksPerMm, calibration, timer);
            _right = new WheelController(calibration.RightTicksPerMm, calibration, timer);
            _leftCorrector = new SideWallCorrector(Sensor.Left, calibration, _pose);
            _rightCorrector = new SideWallCorrector(Sensor.Right, calibration, _pose);
            _frontCorrector = new FrontWallCorrector(calibration, _pose);
            _wallDetector = new WallDetector(calibration);
            _spinLimitMs = SpinGraceMs + (int)(2000 * FloatMath.QuarterTurn * calibration.TrackMm / calibration.CruiseMmPerS);
        }

        private enum Phase
        {
            Rest,
            Spin,
            Drive,
            Reverse,
            Look,
            LookBack,
        }

        public bool IsBusy => _phase != Phase.Rest;

        /// <summary>The motors are braked and the wheels have stopped, so the control loop may block.</summary>
        public bool IsStanding { get; private set; }

        /// <summary>Once set, the motors stay off until the next <see cref="Scan"/>.</summary>
        public Fault Fault { get; private set; }

        /// <summary>The last move met a wall. The robot stands and faces as it did before, and <see cref="Walls"/> has that wall.</summary>
        public bool WasBlocked { get; private set; }

        /// <summary>The walls of the cell reached: bit 0 back, 1 left, 2 ahead, 3 right.</summary>
        public int Walls { get; private set; }

        /// <summary>Starts afresh where the robot was put down, and looks at all four walls.</summary>
        public void Scan()
        {
            Stop(Fault.None);
            _left.Measure(_chassis.LeftTicks, 0);
            _right.Measure(_chassis.RightTicks, 0);
            _pose.Reset();
            _timer.Restart();
            _driven = 0;
            _sensorLost = _cameFromBehind = false;
            Look();
        }

        /// <summary>Reads the walls again. No sensor looks back, so the robot turns to see, unless it came in that way.</summary>
        public void Look()
        {
            if (Fault == Fault.None)
            {
                WasBlocked = false;
                _backUnseen = !_cameFromBehind;
                _knownWalls = 0;
                Enter(Phase.Look);
            }
        }

        /// <summary>Turns (0 back, 1 left, 2 ahead, 3 right) and drives one cell.</summary>
        public void Move(int turn)
        {
            if (Fault == Fault.None)
            {
                WasBlocked = false;
                _knownWalls = 0;
                _cameFromBehind = true;
                _turn = turn;
                Spin(turn, Phase.Drive);
            }
        }

        /// <summary>Brakes and gives up the move.</summary>
        public void Stop(Fault fault)
        {
            Fault = fault;
            _phase = Phase.Rest;
            Roll(0, 0);
        }

        /// <summary>The calibration, corrected by what the walls have shown of the wheels and the track since the scan.</summary>
        public Calibration Refined() => _pose.Refine(_calibration);

        /// <summary>While <paramref name="hold"/> is set the motors are braked, and the move goes on afterwards.</summary>
        public void Step(int elapsedMs, bool hold)
        {
            int activeMs = MotorWatchdog.Limit(elapsedMs);
            float left = _left.Measure(_chassis.LeftTicks, activeMs);
            float right = _right.Measure(_chassis.RightTicks, activeMs);
            _pose.Roll((left + right) / 2, (right - left) / _calibration.TrackMm);
            if (_phase != Phase.Rest && _driven != 0)
            {
                _timer.Add(elapsedMs);
            }

            // Spins and rests use no readings, and each reading costs bus time and garbage.
            float lagMm = elapsedMs > 0 ? (left + right) * 500 / elapsedMs * SampleAgeS : 0;
            bool blind = _phase > Phase.Spin && !Sense(activeMs, lagMm);
            bool waiting = _phase == Phase.Spin || (_phase == Phase.Drive && _frontCorrector.IsBlocked);
            _waitedMs = waiting && !hold ? _waitedMs + activeMs : 0;
            if (_phase == Phase.Drive && HasMetWall())
            {
                BackOff();
            }

            Fault fault = _phase == Phase.Rest ? Fault.None : FindFault();
            if (fault != Fault.None)
            {
                Stop(fault);
            }
            else if (hold || blind || !Steer())
            {
                Roll(0, 0);
            }

            IsStanding = _driven == 0 && FloatMath.Abs(left) + FloatMath.Abs(right) < StandingMm;
        }

        /// <summary>Reads every sensor. Returns false at the first whose bus fails, since each try can block for a second.</summary>
        private bool Sense(int elapsedMs, float lagMm)
        {
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                int mm = _chassis.ReadRange(sensor);
                if (mm < 0)
                {
                    int silentMs = _silentMs[sensor] + elapsedMs;
                    _silentMs[sensor] = silentMs;
                    _sensorLost |= silentMs > SensorTimeoutMs;
                    if (mm == Sensor.BusError)
                    {
                        return false;
                    }

                    continue;
                }

                _silentMs[sensor] = 0;
                if (_phase >= Phase.Look)
                {
                    _wallDetector.See(sensor, mm);
                }

                if (sensor == Sensor.Front)
                {
                    _frontCorrector.See(mm, lagMm);
                }
                else if (_phase != Phase.Reverse)
                {
                    (sensor == Sensor.Left ? _leftCorrector : _rightCorrector).See(mm, lagMm);
                }
            }

            return true;
        }

        private Fault FindFault()
        {
            if (_sensorLost)
            {
                return Fault.SilentSensor;
            }

            if (_timer.IsTooSlow)
            {
                return Fault.SlowSteps;
            }

            if (_left.IsStalled || _right.IsStalled)
            {
                return Fault.Stall;
            }

            if (_phase == Phase.Spin)
            {
                return _waitedMs > _spinLimitMs ? Fault.SpinTimeout : Fault.None;
            }

            if (_waitedMs > ObstacleTimeoutMs)
            {
                return Fault.Obstacle;
            }

            return _wallDetector.HasGivenUp ? Fault.UnclearWall : Fault.None;
        }

        /// <summary>A wall that the front sensor cannot see still stops both wheels.</summary>
        private bool HasMetWall() =>
            _frontCorrector.IsWallInTheWay
            || (_left.IsStalled && FloatMath.Abs(_pose.Along + _calibration.CellMm - _calibration.ClearanceMm) < ContactMm);

        private void BackOff()
        {
            WasBlocked = true;
            _cameFromBehind = false;
            _knownWalls = (Walls & 1) | (1 << _turn);
            _pose.Advance(-_calibration.CellMm);
            _left.Drive(0);
            _right.Drive(0);
            Enter(Phase.Reverse);
        }

        /// <summary>Sets the wheels for the present phase, or moves on to the next. Returns whether it set them.</summary>
        private bool Steer()
        {
            switch (_phase)
            {
                case Phase.Spin when !IsAligned():
                    Rotate(-_pose.Heading);
                    return true;
                case Phase.Spin:
                    Enter(_afterSpin);
                    return false;
                case Phase.Drive when _pose.Along < -ArrivedMm:
                    return FollowCentreLine();
                case Phase.Drive when _pose.Along > OvershootMm:
                    Enter(Phase.Reverse);
                    return false;
                case Phase.Reverse when _pose.Along > ArrivedMm:
                    Roll(-Approach(DriveApproachPerS * _pose.Along), 0);
                    return true;
                case Phase.Reverse when WasBlocked:
                    Spin((4 - _turn) & 3, Phase.Look);
                    return false;
                case Phase.Drive:
                case Phase.Reverse:
                    SquareUp();
                    return false;
                case Phase.Look when _wallDetector.IsDecided:
                    Walls = _wallDetector.Walls | _knownWalls;
                    Spin(_backUnseen ? 1 : 2, _backUnseen ? Phase.LookBack : Phase.Rest);
                    return false;
                case Phase.LookBack when _wallDetector.IsDecided:
                    // A quarter turn to the left has brought the back wall before the left sensor.
                    Walls |= (_wallDetector.Walls >> 1) & 1;
                    _backUnseen = false;
                    Spin(3, Phase.Rest);
                    return false;
                default:
                    return false;
            }
        }

        private bool FollowCentreLine()
        {
            if (_frontCorrector.IsBlocked)
            {
                return false;
            }

            float error = FloatMath.Clamp(-_pose.Offset / AimMm, MaxAimRadians) - _pose.Heading;
            if (error > MaxErrorRadians || error < -MaxErrorRadians)
            {
                Rotate(error);
                return true;
            }

            float speed = Approach(DriveApproachPerS * -_pose.Along);
            if (_pose.IsOffsetUncertain)
            {
                speed = FloatMath.Min(speed, _timer.GainScale * PostMmPerS);
            }

            Roll(speed, speed * FloatMath.Clamp(_timer.GainScale * error / SteerMm * _calibration.TrackMm / 2, 0.5f));
            return true;
        }

        /// <summary>Turns on the spot, towards an angle to the left.</summary>
        private void Rotate(float radians)
        {
            float rim = Approach(SpinApproachPerS * FloatMath.Abs(radians) * _calibration.TrackMm / 2);
            Roll(0, radians > 0 ? rim : -rim);
        }

        /// <summary>Looks at the walls, after a small spin if the robot has arrived so crooked that a beam could clip a post.</summary>
        private void SquareUp()
        {
            _spinDirection = _pose.Heading > 0 ? -1 : 1;
            _afterSpin = Phase.Look;
            Enter(FloatMath.Abs(_pose.Heading) > CrookedRadians ? Phase.Spin : Phase.Look);
        }

        private bool IsAligned()
        {
            float past = _pose.Heading * _spinDirection;
            return past > -AlignedRadians && past < OvershootRadians;
        }

        private void Spin(int turn, Phase next)
        {
            if (turn == 2)
            {
                Enter(next);
                return;
            }

            _spinDirection = turn == 3 ? -1 : 1;
            _pose.Turn(_spinDirection);
            if (turn == 0)
            {
                _pose.Turn(1);
            }

            _afterSpin = next;
            Enter(Phase.Spin);
        }

        private void Enter(Phase phase)
        {
            _phase = phase;
            _waitedMs = 0;
            _silentMs[Sensor.Left] = _silentMs[Sensor.Front] = _silentMs[Sensor.Right] = 0;
            _wallDetector.Restart();
            _frontCorrector.Restart();
            _leftCorrector.Restart();
            _rightCorrector.Restart();
            if (phase == Phase.Drive)
            {
                _pose.Advance(_calibration.CellMm);
            }
        }

        /// <summary>The speed to set, given how much more than a creep the distance left allows.</summary>
        private float Approach(float spareMmPerS) => FloatMath.Min(
            FloatMath.Min(_calibration.CruiseMmPerS, _timer.SpeedLimitMmPerS), _timer.GainScale * (CreepMmPerS + spareMmPerS));

        /// <summary>Both in mm/s: the forward speed, and how much faster than that the right wheel runs.</summary>
        private void Roll(float speed, float turn)
        {
            _driven = ((_driven << 1) & 2) | (speed != 0 || turn != 0 ? 1 : 0);
            _chassis.SetDuty(_left.Drive(speed - turn), _right.Drive(speed + turn));
        }
    }
}
