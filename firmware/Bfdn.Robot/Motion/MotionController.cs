using Bfdn.Protocol;

namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Turns a move into a spin on the spot, a drive to the centre of the next cell and a look at its walls.
    /// What a late step overshoots is measured and made up. A robot that drives on reads the walls on its way in, and so is
    /// ready for its next move before it has stopped. If none comes, it comes to rest at the centre all the same.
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

        // With a run-on, the robot aims to stop this share of a cell past the centre, so it is still at speed when its grant comes.
        private const float RunOnCells = 0.55f;

        // Values of _next, beside the four turns.
        private const int Nothing = -1;
        private const int LookAgain = 4;

        private const float ArrivedMm = 2;
        private const float OvershootMm = 10;
        private const float CrookedRadians = 0.17f;

        // A stall this near to where the robot would touch a wall is taken for that wall.
        private const float ContactMm = 15;

        private readonly IChassis _chassis;
        private readonly Calibration _calibration;
        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose = new PoseEstimator();
        private readonly Drivetrain _wheels;
        private readonly SideWallCorrector _leftCorrector;
        private readonly SideWallCorrector _rightCorrector;
        private readonly FrontWallCorrector _frontCorrector;
        private readonly WallDetector _wallDetector;
        private readonly MovingWallDetector _movingDetector;
        private readonly int[] _silentMs = new int[Sensor.Count];
        private readonly int _spinLimitMs;
        private Phase _phase;
        private Phase _afterSpin;
        private int _turn;
        private int _spinDirection;
        private bool _backUnseen;
        private bool _cameFromBehind;
        private bool _sensorLost;
        private bool _amongRobots;
        private bool _drivesOn;
        private RunOn _runOn;

        // The walls were read on the way in, and the robot has yet to come to rest.
        private bool _hasReported;

        // What it is to do once it has reached the centre.
        private int _next = Nothing;
        private RunOn _nextRunOn;
        private KnownGaps _nextGaps;

        // Walls that the next look does not have to find, in the bits of Walls.
        private int _knownWalls;

        // In a spin, the time that it has taken. In a drive, the time for which an obstacle has stood in the way.
        private int _waitedMs;

        public MotionController(IChassis chassis, Calibration calibration, StepTimer timer)
        {
            _chassis = chassis;
            _calibration = calibration;
            _timer = timer;
            _wheels = new Drivetrain(chassis, calibration, timer, _pose);
            _leftCorrector = new SideWallCorrector(Sensor.Left, calibration, _pose);
            _rightCorrector = new SideWallCorrector(Sensor.Right, calibration, _pose);
            _frontCorrector = new FrontWallCorrector(calibration, _pose);
            _wallDetector = new WallDetector(calibration);
            _movingDetector = new MovingWallDetector(calibration, _pose);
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

        /// <summary>It has yet to finish what it was told. It can be done and still <see cref="IsUnderWay"/>.</summary>
        public bool IsBusy => _phase != Phase.Rest && (!_hasReported || _next != Nothing);

        public bool CanDriveOn => _calibration.DriveOnMmPerS > 0;

        public bool IsUnderWay => _phase != Phase.Rest;

        /// <summary><see cref="Walls"/> were read twice alike.</summary>
        public bool HasReadTwice { get; private set; }

        /// <summary>It has kept its speed, and may reach into the cell beyond until it is back at the centre of its own.</summary>
        public bool IsRunningOn { get; private set; }

        /// <summary>The motors are braked and the wheels have stopped, so the control loop may block.</summary>
        public bool IsStanding { get; private set; }

        /// <summary>Once set, the motors stay off until the next <see cref="Scan"/>.</summary>
        public Fault Fault { get; private set; }

        /// <summary>The last move met a wall. The robot stands and faces as it did before, and <see cref="Walls"/> has that wall.</summary>
        public bool WasBlocked { get; private set; }

        /// <summary>The walls of the cell reached: bit 0 back, 1 left, 2 ahead, 3 right.</summary>
        public int Walls { get; private set; }

        /// <summary>The sides that it does not steer by when it looks round without having driven in.</summary>
        private KnownGaps GapsIfUntold => _amongRobots ? KnownGaps.Left | KnownGaps.Ahead | KnownGaps.Right : KnownGaps.None;

        /// <summary>Starts afresh where the robot was put down, and looks at all four walls.</summary>
        /// <param name="amongRobots">
        /// Another robot may stand next door, so it steers by nothing until a move names the gaps. It may also be sent to and fro
        /// for long where no wall shows its heading, and takes more care of that.
        /// </param>
        public void Scan(bool amongRobots = false)
        {
            _amongRobots = amongRobots;
            _leftCorrector.Opposite = amongRobots ? _rightCorrector : null;
            _rightCorrector.Opposite = amongRobots ? _leftCorrector : null;
            Stop(Fault.None);
            _wheels.Restart();
            _pose.Reset();
            SetGaps(GapsIfUntold);
            _timer.Restart();
            _sensorLost = _cameFromBehind = _drivesOn = IsRunningOn = false;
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
                if (_hasReported)
                {
                    Defer(LookAgain);
                }
                else
                {
                    BeginLook();
                }
            }
        }

        /// <summary>Makes one of the <see cref="Turns"/> and drives one cell.</summary>
        public void Move(int turn, KnownGaps gaps = KnownGaps.None)
        {
            _drivesOn = false;
            TakeMove(turn, gaps, RunOn.None);
        }

        /// <summary>The same, at speed, and done as soon as the robot is wholly inside that cell and has read its walls.</summary>
        public void DriveOn(int turn, KnownGaps gaps, RunOn runOn)
        {
            _drivesOn = true;
            TakeMove(turn, gaps, runOn);
        }

        /// <summary>No move is coming for now, so the robot makes for the centre of its cell.</summary>
        public void EndRunOn() => _runOn = RunOn.None;

        /// <summary>Brakes and gives up the move.</summary>
        public void Stop(Fault fault)
        {
            Fault = fault;
            _phase = Phase.Rest;
            _hasReported = false;
            _next = Nothing;
            _wheels.Brake();
        }

        /// <summary>The calibration, corrected by what the walls have shown of the wheels and the track since the scan.</summary>
        public Calibration Refined() => _pose.Refine(_calibration);

        /// <summary>While <paramref name="hold"/> is set the motors are braked, and the move goes on afterwards.</summary>
        public void Step(int elapsedMs, bool hold)
        {
            int activeMs = MotorWatchdog.Limit(elapsedMs);
            float rolledMm = _wheels.Measure(activeMs, _drivesOn);
            if (_phase != Phase.Rest && _wheels.WasDriven)
            {
                _timer.Add(elapsedMs);
            }

            // Spins and rests use no readings, and each reading costs bus time and garbage.
            float lagMm = elapsedMs > 0 ? rolledMm * 1000 / elapsedMs * SampleAgeS : 0;
            bool blind = _phase > Phase.Spin && !Sense(activeMs, lagMm);
            bool waiting = _phase == Phase.Spin || (_phase == Phase.Drive && _frontCorrector.IsBlocked);
            _waitedMs = waiting && !hold ? _waitedMs + activeMs : 0;
            if (_phase == Phase.Drive && !_hasReported && HasMetWall())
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
                _wheels.Brake();
            }

            IsStanding = _wheels.IsStanding;
        }

        private void TakeMove(int turn, KnownGaps gaps, RunOn runOn)
        {
            if (Fault != Fault.None)
            {
                return;
            }

            WasBlocked = false;
            _knownWalls = 0;
            _cameFromBehind = true;
            _nextRunOn = runOn;
            _nextGaps = gaps;
            if (!_hasReported)
            {
                BeginMove(turn);
            }
            else if (turn == Turns.Ahead && _phase == Phase.Drive && (Walls & (1 << Turns.Ahead)) == 0)
            {
                AdoptMove(turn);
                _hasReported = IsRunningOn = false;
                _pose.Advance(_calibration.CellMm);
                _movingDetector.Restart();
                _leftCorrector.BeginCell();
                _rightCorrector.BeginCell();
            }
            else
            {
                Defer(turn);
            }
        }

        private void Defer(int next)
        {
            _next = next;
            _runOn = RunOn.None;
        }

        private void BeginMove(int turn)
        {
            AdoptMove(turn);
            Spin(turn, Phase.Drive);
        }

        private void AdoptMove(int turn)
        {
            _turn = turn;
            _runOn = _nextRunOn;
            SetGaps(_nextGaps);
        }

        private void SetGaps(KnownGaps gaps)
        {
            _frontCorrector.FacesGap = (gaps & KnownGaps.Ahead) != 0;
            _leftCorrector.SetGaps((gaps & KnownGaps.LeftAtStart) != 0, (gaps & KnownGaps.Left) != 0);
            _rightCorrector.SetGaps((gaps & KnownGaps.RightAtStart) != 0, (gaps & KnownGaps.Right) != 0);
        }

        private void BeginLook()
        {
            if (_drivesOn && _cameFromBehind)
            {
                SquareUp();
            }
            else
            {
                Enter(Phase.Look);
            }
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
                else if (_drivesOn && !_hasReported && _phase == Phase.Drive)
                {
                    _movingDetector.See(sensor, mm, lagMm);
                }

                if (sensor == Sensor.Front)
                {
                    _frontCorrector.See(mm, lagMm, _wheels.FurtherStoppingMm);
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

            if (_wheels.IsStalled)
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

        /// <summary>A wall that the front sensor cannot see shows as a stall, but only if the tyres do not spin.</summary>
        private bool HasMetWall() =>
            _frontCorrector.IsWallInTheWay
            || (_wheels.IsStalled && FloatMath.Abs(_pose.Along + _calibration.CellMm - _calibration.ClearanceMm) < ContactMm);

        private void BackOff()
        {
            WasBlocked = true;
            _cameFromBehind = false;
            _knownWalls = (Walls & (1 << Turns.Back)) | (1 << _turn);
            _pose.Advance(-_calibration.CellMm);
            SetGaps(GapsIfUntold);
            _wheels.ClearStall();
            Enter(Phase.Reverse);
        }

        /// <summary>Sets the wheels for the present phase, or moves on to the next. Returns whether it set them.</summary>
        private bool Steer()
        {
            switch (_phase)
            {
                case Phase.Spin when !_wheels.IsAligned(_spinDirection):
                    _wheels.Rotate(-_pose.Heading);
                    return true;
                case Phase.Spin:
                    Enter(_afterSpin);
                    _wheels.RestartRamp();
                    return _drivesOn && _phase == Phase.Drive && DriveThrough();
                case Phase.Drive when _drivesOn:
                    return DriveThrough();
                case Phase.Drive when _pose.Along < -ArrivedMm:
                    return Forward(-_pose.Along);
                case Phase.Drive when _pose.Along > OvershootMm:
                    Enter(Phase.Reverse);
                    return false;
                case Phase.Reverse when _pose.Along > ArrivedMm:
                    _wheels.Backward(_pose.Along);
                    return true;
                case Phase.Reverse when WasBlocked:
                    Spin(Turns.Undo(_turn), Phase.Look);
                    return false;
                case Phase.Drive:
                case Phase.Reverse:
                    ReachCentre();
                    return false;
                case Phase.Look when _wallDetector.IsDecided:
                    Walls = _wallDetector.Walls | _knownWalls;
                    HasReadTwice = false;
                    Spin(_backUnseen ? Turns.Left : Turns.Ahead, _backUnseen ? Phase.LookBack : Phase.Rest);
                    return false;
                case Phase.LookBack when _wallDetector.IsDecided:
                    // A quarter turn to the left has brought the back wall before the left sensor.
                    Walls |= (_wallDetector.Walls >> Turns.Left) & 1;
                    _backUnseen = false;
                    Spin(Turns.Right, Phase.Rest);
                    return false;
                default:
                    return false;
            }
        }

        /// <summary>Drives towards the furthest point at which the robot may stop, and reports the walls on the way.</summary>
        private bool DriveThrough()
        {
            if (_runOn == RunOn.InCorridor && _movingDetector.SeesSideGap)
            {
                _runOn = RunOn.None;
            }

            bool runsOn = _runOn != RunOn.None && _movingDetector.SeesWayAhead;
            if (!_hasReported && _pose.Along > -_calibration.ClearanceMm && _movingDetector.IsDecided)
            {
                Walls = _movingDetector.Walls;
                _hasReported = HasReadTwice = true;
                IsRunningOn = runsOn;
            }

            float remainingMm = (runsOn ? RunOnCells * _calibration.CellMm : 0) - _pose.Along;
            if (remainingMm > ArrivedMm + _wheels.RollOnMm)
            {
                return Forward(remainingMm);
            }

            _runOn = RunOn.None;
            if (_wheels.IsFast)
            {
                return false;
            }

            if (_pose.Along > OvershootMm)
            {
                Enter(Phase.Reverse);
            }
            else
            {
                ReachCentre();
            }

            _wheels.RestartRamp();
            return _phase == Phase.Spin && Steer();
        }

        private void ReachCentre()
        {
            int next = _hasReported ? _next : LookAgain;
            _hasReported = IsRunningOn = false;
            _next = Nothing;
            if (next == LookAgain)
            {
                SquareUp();
            }
            else if (next == Nothing)
            {
                Enter(Phase.Rest);
            }
            else
            {
                BeginMove(next);
            }
        }

        private bool Forward(float remainingMm)
        {
            if (_frontCorrector.IsBlocked)
            {
                return false;
            }

            _wheels.Forward(remainingMm, mayTurn: _runOn != RunOn.Straight);
            return true;
        }

        /// <summary>Looks at the walls, after a small spin if the robot has arrived so crooked that a beam could clip a post.</summary>
        private void SquareUp()
        {
            _spinDirection = _pose.Heading > 0 ? -1 : 1;
            _afterSpin = Phase.Look;
            Enter(FloatMath.Abs(_pose.Heading) > CrookedRadians ? Phase.Spin : Phase.Look);
        }

        private void Spin(int turn, Phase next)
        {
            if (turn == Turns.Ahead)
            {
                Enter(next);
                return;
            }

            // An error in the track grows with every turn the same way, and bare posts do not show it. So a reversal unwinds it.
            _spinDirection = turn == Turns.Right || (turn == Turns.Back && _amongRobots && _pose.IsWoundLeft) ? -1 : 1;
            if (turn == Turns.Back && _amongRobots)
            {
                _pose.TurnBack(_spinDirection);
            }
            else
            {
                _pose.Turn(_spinDirection);
                if (turn == Turns.Back)
                {
                    _pose.Turn(_spinDirection);
                }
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
            _movingDetector.Restart();
            _frontCorrector.Restart();
            _leftCorrector.Restart();
            _rightCorrector.Restart();
            if (phase == Phase.Drive)
            {
                _pose.Advance(_calibration.CellMm);
            }
        }
    }
}
