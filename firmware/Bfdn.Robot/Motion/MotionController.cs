namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Turns a move into a spin on the spot, a drive to the centre of the next cell and a look at its walls.
    /// Call <see cref="Step"/> every 20 to 50 ms. Speeds fall with the distance left, so a step that comes 100 ms late
    /// overshoots little, and what it does overshoot is measured and made up on the next move.
    /// </summary>
    internal sealed class MotionController
    {
        private const int SensorTimeoutMs = 300;

        // Time for an operator to lift whatever is in the way.
        private const int ObstacleTimeoutMs = 30000;

        // A sample is about this old when it is read: half its exposure and half a step.
        private const float SampleAgeS = 0.03f;

        private const float CreepMmPerS = 25;
        private const float ApproachPerS = 4;
        private const float ArrivedMm = 2;
        private const float AlignedRadians = 0.04f;

        // The robot aims at the centre line this far ahead, and turns to that aim within about this distance.
        private const float AimMm = 110;
        private const float SteerMm = 35;
        private const float MaxAimRadians = 0.25f;

        private readonly IChassis _chassis;
        private readonly Calibration _calibration;
        private readonly PoseEstimator _pose = new PoseEstimator();
        private readonly WheelController _left;
        private readonly WheelController _right;
        private readonly SideWallCorrector _leftCorrector;
        private readonly SideWallCorrector _rightCorrector;
        private readonly FrontWallCorrector _frontCorrector;
        private readonly WallDetector _wallDetector;
        private readonly int[] _silentMs = new int[Sensor.Count];
        private Phase _phase;
        private Phase _afterSpin;
        private bool _backUnseen;
        private int _blockedMs;

        public MotionController(IChassis chassis, Calibration calibration)
        {
            _chassis = chassis;
            _calibration = calibration;
            _left = new WheelController(calibration.LeftTicksPerMm, calibration);
            _right = new WheelController(calibration.RightTicksPerMm, calibration);
            _leftCorrector = new SideWallCorrector(Sensor.Left, calibration, _pose);
            _rightCorrector = new SideWallCorrector(Sensor.Right, calibration, _pose);
            _frontCorrector = new FrontWallCorrector(calibration, _pose);
            _wallDetector = new WallDetector(calibration);
        }

        private enum Phase
        {
            Rest,
            Spin,
            Drive,
            Look,
            LookBack,
        }

        public bool IsBusy => _phase != Phase.Rest;

        /// <summary>Once set, the motors stay off until the next <see cref="Scan"/>.</summary>
        public Fault Fault { get; private set; }

        /// <summary>The walls of the cell reached: bit 0 back, 1 left, 2 ahead, 3 right.</summary>
        public int Walls { get; private set; }

        /// <summary>Starts afresh where the robot was put down. No sensor looks back, so it turns to see, and turns back.</summary>
        public void Scan()
        {
            Stop(Fault.None);
            _left.Measure(_chassis.LeftTicks, 0);
            _right.Measure(_chassis.RightTicks, 0);
            _pose.Reset();
            _backUnseen = true;
            Enter(Phase.Look);
        }

        /// <summary>Turns (0 back, 1 left, 2 ahead, 3 right) and drives one cell.</summary>
        public void Move(int turn)
        {
            if (Fault == Fault.None)
            {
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

        /// <summary>While <paramref name="hold"/> is set the motors are braked, and the move goes on afterwards.</summary>
        public void Step(int elapsedMs, bool hold)
        {
            float left = _left.Measure(_chassis.LeftTicks, elapsedMs);
            float right = _right.Measure(_chassis.RightTicks, elapsedMs);
            _pose.Roll((left + right) / 2, (right - left) / _calibration.TrackMm);
            bool silent = Sense(elapsedMs, elapsedMs > 0 ? (left + right) * 500 / elapsedMs * SampleAgeS : 0);
            _blockedMs = _phase == Phase.Drive && _frontCorrector.IsBlocked && !hold ? _blockedMs + elapsedMs : 0;

            Fault fault = silent ? Fault.SilentSensor
                : _left.IsStalled || _right.IsStalled ? Fault.Stall
                : _blockedMs > ObstacleTimeoutMs ? Fault.Obstacle
                : _wallDetector.HasGivenUp ? Fault.UnclearWall
                : Fault.None;
            if (IsBusy && fault != Fault.None)
            {
                Stop(fault);
            }
            else if (hold || !Steer())
            {
                Roll(0, 0);
            }
        }

        /// <summary>Reads every sensor, and returns whether one has gone silent.</summary>
        private bool Sense(int elapsedMs, float lagMm)
        {
            bool silent = false;
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                int mm = _chassis.ReadRange(sensor);
                _silentMs[sensor] = mm == Sensor.NoSample && IsBusy ? _silentMs[sensor] + elapsedMs : 0;
                silent |= _silentMs[sensor] > SensorTimeoutMs;
                if (mm == Sensor.NoSample || _phase == Phase.Rest || _phase == Phase.Spin)
                {
                    continue;
                }

                if (_phase != Phase.Drive)
                {
                    _wallDetector.See(sensor, mm);
                }

                if (sensor == Sensor.Front)
                {
                    _frontCorrector.See(mm, lagMm);
                }
                else
                {
                    (sensor == Sensor.Left ? _leftCorrector : _rightCorrector).See(mm, lagMm);
                }
            }

            return silent;
        }

        /// <summary>Sets the wheels for the present phase, or moves on to the next. Returns whether it set them.</summary>
        private bool Steer()
        {
            switch (_phase)
            {
                case Phase.Spin when FloatMath.Abs(_pose.Heading) > AlignedRadians:
                    float rim = Approach(FloatMath.Abs(_pose.Heading) * _calibration.TrackMm / 2);
                    Roll(0, _pose.Heading > 0 ? -rim : rim);
                    return true;
                case Phase.Spin:
                    Enter(_afterSpin);
                    return false;
                case Phase.Drive when _pose.Along > -ArrivedMm:
                    Enter(Phase.Look);
                    return false;
                case Phase.Drive when !_frontCorrector.IsBlocked:
                    float speed = Approach(-_pose.Along);
                    float aim = FloatMath.Clamp(-_pose.Offset / AimMm, MaxAimRadians);
                    Roll(speed, speed * FloatMath.Clamp((aim - _pose.Heading) / SteerMm * _calibration.TrackMm / 2, 0.5f));
                    return true;
                case Phase.Look when _wallDetector.IsDecided:
                    Walls = _wallDetector.Walls;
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

        private void Spin(int turn, Phase next)
        {
            if (turn == 2)
            {
                Enter(next);
                return;
            }

            _pose.Turn(turn == 3 ? -1 : 1);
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
            _wallDetector.Restart();
            _frontCorrector.Restart();
            _leftCorrector.Restart();
            _rightCorrector.Restart();
            if (phase == Phase.Drive)
            {
                _pose.Advance(_calibration.CellMm);
            }
        }

        private float Approach(float remainingMm) => FloatMath.Min(_calibration.CruiseMmPerS, CreepMmPerS + (ApproachPerS * remainingMm));

        /// <summary>Both in mm/s: the forward speed, and how much faster than that the right wheel runs.</summary>
        private void Roll(float speed, float turn) => _chassis.SetDuty(_left.Drive(speed - turn), _right.Drive(speed + turn));
    }
}
