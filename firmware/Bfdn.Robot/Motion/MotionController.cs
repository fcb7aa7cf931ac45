using Bfdn.Protocol;

namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Turns moves into phases: a turn, a drive to the centre of the next cell, a look at its walls. A robot that drives on reads
    /// the walls on its way in, and may be handed one more move while it makes the first. It then keeps its speed, or takes an arc.
    /// It always aims to stop within the moves that it has, and if no more come it comes to rest at the centre of the last cell.
    /// </summary>
    internal sealed class MotionController
    {
        // With a run-on, the robot aims to stop this share of a cell past the centre, so it is still at speed when its grant comes.
        private const float RunOnCells = 0.55f;

        // Values of _next, beside the four turns.
        private const int Nothing = -1;
        private const int LookAgain = 4;

        // A step that is this much longer than the mean is late.
        private const int LateMs = 15;

        private const float ArrivedMm = 2;
        private const float OvershootMm = 10;
        private const float OffCentreMm = 20;
        private const float CrookedRadians = 0.17f;

        // A stall this near to where the robot would touch a wall is taken for that wall.
        private const float ContactMm = 15;

        private readonly Calibration _calibration;
        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose;
        private readonly Drivetrain _wheels;
        private readonly Steering _steering;
        private readonly Perception _senses;
        private readonly FaultMonitor _faults;
        private readonly short[] _trace = new short[BoxPiece.RowValues];
        private readonly float _cellMm;
        private readonly float _clearanceMm;
        private MotionPhase _phase;
        private MotionPhase _afterSpin;
        private int _spinDirection;
        private bool _backUnseen;
        private bool _cameFromBehind;
        private bool _amongRobots;
        private bool _drivesOn;
        private bool _spinsBriskly;
        private bool _isBlind;

        // The move in hand. It is done once its cell is reported or passed, although the robot has yet to come to rest.
        private int _turn;
        private RunOn _runOn;
        private bool _isDone;

        // The robot has begun an arc before it was wholly inside the cell in which it turns.
        private bool _owesPass;
        private int _passedCells;

        // What it is to do after that.
        private int _next = Nothing;
        private RunOn _nextRunOn;
        private KnownGaps _nextGaps;

        // Walls that the next look does not have to find, in the bits of Walls.
        private int _knownWalls;

        public MotionController(IChassis chassis, Calibration calibration, StepTimer timer)
        {
            _calibration = calibration;
            _timer = timer;
            _cellMm = calibration.CellMm;
            _clearanceMm = calibration.ClearanceMm;
            _pose = new PoseEstimator(_cellMm);
            _wheels = new Drivetrain(chassis, calibration, timer, _pose, _trace);
            _steering = new Steering(calibration, timer, _pose, _wheels);
            _senses = new Perception(chassis, calibration, _pose, _trace);
            _faults = new FaultMonitor(calibration, timer, _pose, _wheels, _senses);
        }

        public PoseEstimator Pose => _pose;

        /// <summary>The row of <see cref="Trace"/> values that this and its parts write to.</summary>
        public short[] TraceRow => _trace;

        public MotionPhase Phase => _phase;

        /// <summary>It has yet to finish what it was told. It can be done and still <see cref="IsUnderWay"/>.</summary>
        public bool IsBusy => _phase != MotionPhase.Rest && (!_isDone || _next != Nothing);

        public bool CanDriveOn => _calibration.DriveOnMmPerS > 0;

        /// <summary>It is busy with a move, and can take the one after it from <see cref="DriveOn"/>.</summary>
        public bool CanTakeNextMove => _drivesOn && _next == Nothing && !_isDone && !WasBlocked
            && (_phase == MotionPhase.Drive || (IsTurning && _afterSpin == MotionPhase.Drive));

        public bool IsUnderWay => _phase != MotionPhase.Rest;

        /// <summary><see cref="Walls"/> were read twice alike.</summary>
        public bool HasReadTwice { get; private set; }

        /// <summary>It has kept its speed, and may reach into the cell beyond until it is back at the centre of its own.</summary>
        public bool IsRunningOn { get; private set; }

        /// <summary>The motors are braked and the wheels have stopped, so the control loop may block.</summary>
        public bool IsStanding { get; private set; }

        /// <summary>Once set, the motors stay off until the next <see cref="Scan"/>.</summary>
        public Fault Fault { get; private set; }

        /// <summary>
        /// The last move met a wall, and any move after it is dropped. The robot stands and faces as it did before, and
        /// <see cref="Walls"/> has that wall.
        /// </summary>
        public bool WasBlocked { get; private set; }

        /// <summary>The walls of the cell reached: bit 0 back, 1 left, 2 ahead, 3 right.</summary>
        public int Walls { get; private set; }

        private bool IsTurning => _phase == MotionPhase.Spin || _phase == MotionPhase.Arc;

        /// <summary>The sides that it does not steer by when it looks round without having driven in.</summary>
        private KnownGaps GapsIfUntold => _amongRobots ? KnownGaps.Left | KnownGaps.Ahead | KnownGaps.Right : KnownGaps.None;

        /// <summary>Starts afresh where the robot was put down, and looks at all four walls.</summary>
        /// <param name="amongRobots">Another robot may stand next door, so it steers by nothing until a move names the gaps.</param>
        /// <param name="calibrating">The wheels' size is to be measured.</param>
        public void Scan(bool amongRobots = false, bool calibrating = false)
        {
            _amongRobots = amongRobots;
            _spinsBriskly = amongRobots && CanDriveOn;
            Stop(Fault.None);
            _wheels.Restart();
            _pose.Reset(calibrating);
            _senses.SetGaps(GapsIfUntold);
            _timer.Restart();
            _senses.HasLostSensor = _cameFromBehind = _drivesOn = IsRunningOn = false;
            Look();
        }

        /// <summary>Reads the walls again. No sensor looks back, so the robot turns to see, unless it came in that way.</summary>
        public void Look()
        {
            if (Fault != Fault.None)
            {
                return;
            }

            WasBlocked = false;
            _backUnseen = !_cameFromBehind;
            _knownWalls = 0;
            if (_isDone)
            {
                _next = LookAgain;
                _runOn = RunOn.None;
            }
            else
            {
                SquareUp();
            }
        }

        /// <summary>Makes one of the <see cref="Turns"/> and drives one cell.</summary>
        public void Move(int turn, KnownGaps gaps = KnownGaps.None)
        {
            _drivesOn = false;
            TakeMove(turn, gaps, RunOn.None);
        }

        /// <summary>
        /// The same, at speed, and done as soon as the robot is wholly inside that cell and has read its walls. Call it when the
        /// robot is not busy, or when it <see cref="CanTakeNextMove"/>.
        /// </summary>
        public void DriveOn(int turn, KnownGaps gaps, RunOn runOn)
        {
            _drivesOn = true;
            TakeMove(turn, gaps, runOn);
        }

        /// <summary>
        /// True once for each move that has ended with the next one in hand, when the robot has wholly left the cell where it began.
        /// Such a move has no <see cref="Walls"/>, and the robot stays busy.
        /// </summary>
        public bool TakePassedCell()
        {
            if (_passedCells == 0)
            {
                return false;
            }

            _passedCells--;
            return true;
        }

        /// <summary>No move is coming for now, so the robot makes for the centre of its cell.</summary>
        public void EndRunOn() => _runOn = RunOn.None;

        /// <summary>Brakes and gives up its moves.</summary>
        public void Stop(Fault fault)
        {
            Fault = fault;
            _trace[Trace.State] = (short)_pose.Facing;
            _phase = MotionPhase.Rest;
            _isDone = _owesPass = false;
            _next = Nothing;
            _wheels.Brake();
        }

        /// <summary>The calibration, corrected by what the walls have shown of the wheels and the track since the scan.</summary>
        public Calibration Refined() => _pose.Refine(_calibration);

        /// <summary>While <paramref name="hold"/> is set the motors are braked, and the move goes on afterwards.</summary>
        public void Step(int elapsedMs, bool hold)
        {
            int activeMs = MotorWatchdog.Limit(elapsedMs);
            _wheels.Measure(activeMs, _drivesOn || (_spinsBriskly && _phase == MotionPhase.Spin));
            if (_phase == MotionPhase.Rest)
            {
                _wheels.Brake();
                IsStanding = _wheels.IsStanding;
                return;
            }

            if (_wheels.WasDriven)
            {
                _timer.Add(elapsedMs);
            }

            // After a late step the duties are too high for the way that is left, and a reading could block with them still set.
            bool steersFirst = elapsedMs > _timer.MeanMs + LateMs
                && _phase == MotionPhase.Drive && !hold && !_isBlind && _steering.IsFast;
            if (steersFirst && !Steer())
            {
                _wheels.Brake();
            }

            // Turns use no readings, and each reading costs bus time and garbage.
            _senses.ReadsOnTheMove = _drivesOn && (!_isDone || _next == Turns.Ahead);
            _isBlind = _phase > MotionPhase.Arc && !_senses.Sense(_phase, activeMs, _steering.FurtherStoppingMm);
            if ((_senses.Front.IsBlocked || _wheels.IsStalled) && _phase == MotionPhase.Drive && !_isDone && HasMetWall())
            {
                BackOff();
            }

            Fault fault = _faults.Check(_phase, activeMs, hold);
            if (fault != Fault.None)
            {
                Stop(fault);
            }
            else if (!steersFirst && (hold || _isBlind || !Steer()))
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
            _next = turn;
            _nextRunOn = runOn;
            _nextGaps = gaps;
            _trace[Trace.Grant] = (short)(1 + (2 * turn) + (8 * (int)runOn) + (32 * (int)gaps));
            _runOn = RunOn.None;
            if (_phase == MotionPhase.Rest)
            {
                BeginNextMove();
            }
        }

        private void BeginNextMove()
        {
            _turn = _next;
            _next = Nothing;
            _runOn = _nextRunOn;
            _isDone = IsRunningOn = false;
            _senses.SetGaps(_nextGaps);
            bool arcs = _drivesOn && SeesGap(_turn);
            Turn(_turn, MotionPhase.Drive, arcs ? MotionPhase.Arc : MotionPhase.Spin);
        }

        private bool SeesGap(int turn) => turn == Turns.Left ? _senses.Left.SeesGap : turn == Turns.Right && _senses.Right.SeesGap;

        /// <summary>A wall that the front sensor cannot see shows as a stall, but only if the tyres do not spin.</summary>
        private bool HasMetWall() =>
            _senses.Front.IsWallInTheWay || (_wheels.IsStalled && FloatMath.Abs(_pose.Along + _cellMm - _clearanceMm) < ContactMm);

        private void BackOff()
        {
            WasBlocked = true;
            _cameFromBehind = false;
            _next = Nothing;
            _knownWalls = (Walls & (1 << Turns.Back)) | (1 << _turn);
            _pose.Advance(-1);
            _senses.SetGaps(GapsIfUntold);
            _wheels.ClearStall();
            Enter(MotionPhase.Reverse);
        }

        /// <summary>Sets the wheels for the present phase, or moves on to the next. Returns whether it set them.</summary>
        private bool Steer()
        {
            switch (_phase)
            {
                case MotionPhase.Drive when _drivesOn:
                    return DriveThrough();
                case MotionPhase.Arc:
                    return FollowArc();
                case MotionPhase.Spin when _steering.Spin(_spinDirection, leaves: _afterSpin == MotionPhase.Drive):
                    return true;
                case MotionPhase.Spin:
                    EndTurn();
                    return _drivesOn && _phase == MotionPhase.Drive && DriveThrough();
                case MotionPhase.Drive when _pose.Along < -ArrivedMm:
                    return Forward(-_pose.Along, mayTurn: true);
                case MotionPhase.Drive when _pose.Along > OvershootMm:
                    Enter(MotionPhase.Reverse);
                    return false;
                case MotionPhase.Reverse when _pose.Along > ArrivedMm:
                    _steering.Backward(_pose.Along);
                    return true;
                case MotionPhase.Reverse when WasBlocked:
                    Turn(Turns.Undo(_turn), MotionPhase.Look);
                    return false;
                case MotionPhase.Drive:
                case MotionPhase.Reverse:
                    ReachCentre();
                    return false;
                default:
                    FinishLook();
                    return false;
            }
        }

        private void FinishLook()
        {
            if (!_senses.StandingWalls.IsDecided)
            {
                return;
            }

            if (_phase == MotionPhase.LookBack)
            {
                // A quarter turn to the left has brought the back wall before the left sensor.
                Walls |= (_senses.StandingWalls.Walls >> Turns.Left) & 1;
                _backUnseen = false;
                Turn(Turns.Right, MotionPhase.Rest);
            }
            else if (_cameFromBehind && FloatMath.Abs(_pose.Along) > OffCentreMm)
            {
                // The look has shown that this is not the centre.
                Enter(MotionPhase.Drive);
            }
            else
            {
                Walls = _senses.StandingWalls.Walls | _knownWalls;
                HasReadTwice = false;
                Turn(_backUnseen ? Turns.Left : Turns.Ahead, _backUnseen ? MotionPhase.LookBack : MotionPhase.Rest);
            }
        }

        private bool FollowArc()
        {
            bool goesOn = _steering.Arc(_spinDirection);
            if (_owesPass && (!goesOn || _pose.Offset * _spinDirection < _clearanceMm))
            {
                _owesPass = false;
                CountPass();
            }

            if (!goesOn)
            {
                EndTurn();
            }

            return goesOn || DriveThrough();
        }

        /// <summary>Drives towards the furthest point at which the robot may stop, and ends the move on the way.</summary>
        private bool DriveThrough()
        {
            MovingWallDetector walls = _senses.MovingWalls;
            if (_runOn == RunOn.InCorridor && walls.SeesSideGap)
            {
                _runOn = RunOn.None;
            }

            bool goesStraight = (_next == Turns.Ahead || _runOn != RunOn.None) && walls.SeesWayAhead;
            if (!_isDone && _pose.Along > -_clearanceMm)
            {
                EndMove(goesStraight);
            }

            if (_next != Nothing && CanBeginNextMove(goesStraight))
            {
                _owesPass = !_isDone;
                BeginNextMove();
                return Steer();
            }

            float remainingMm = (!goesStraight ? 0 : _next == Turns.Ahead ? _cellMm : RunOnCells * _cellMm) - _pose.Along;
            if (remainingMm > ArrivedMm + _steering.RollOnMm)
            {
                return Forward(remainingMm, mayTurn: _runOn != RunOn.Straight && _next != Turns.Ahead);
            }

            _runOn = RunOn.None;
            if (_steering.IsFast)
            {
                return false;
            }

            if (_pose.Along > OvershootMm)
            {
                Enter(MotionPhase.Reverse);
            }
            else
            {
                ReachCentre();
            }

            return IsTurning && Steer();
        }

        /// <summary>Whether it need not reach the centre first.</summary>
        private bool CanBeginNextMove(bool goesStraight) => _next switch
        {
            Turns.Ahead => _isDone && goesStraight,
            Turns.Back => _isDone && _steering.CanBeginReversal,
            _ => SeesGap(_next) && _steering.CanBeginArc,
        };

        /// <summary>The robot is wholly inside the cell.</summary>
        private void EndMove(bool runsOn)
        {
            if (_next != Nothing)
            {
                _isDone = true;
                CountPass();
            }
            else if (_senses.MovingWalls.IsDecided)
            {
                Walls = _senses.MovingWalls.Walls;
                _isDone = HasReadTwice = true;
                IsRunningOn = runsOn;
            }
        }

        private void CountPass()
        {
            Walls = 0;
            _passedCells++;
        }

        private void ReachCentre()
        {
            if (!_isDone && _next != Nothing)
            {
                EndMove(runsOn: false);
            }

            int next = _isDone ? _next : LookAgain;
            if (next != LookAgain && next != Nothing)
            {
                BeginNextMove();
                return;
            }

            _isDone = IsRunningOn = false;
            _next = Nothing;
            if (next == LookAgain)
            {
                SquareUp();
            }
            else
            {
                Enter(MotionPhase.Rest);
            }
        }

        private bool Forward(float remainingMm, bool mayTurn) =>
            _steering.Forward(remainingMm, mayTurn, _senses.Front.IsBlocked, readsWalls: _next == Nothing);

        /// <summary>Looks at the walls, after a small spin if the robot has arrived so crooked that a beam could clip a post.</summary>
        private void SquareUp()
        {
            _spinDirection = _pose.Heading > 0 ? -1 : 1;
            _afterSpin = MotionPhase.Look;
            Enter(FloatMath.Abs(_pose.Heading) > CrookedRadians ? MotionPhase.Spin : MotionPhase.Look);
        }

        private void Turn(int turn, MotionPhase next, MotionPhase how = MotionPhase.Spin)
        {
            _afterSpin = next;
            if (turn == Turns.Ahead)
            {
                EndTurn();
                return;
            }

            // An error in the track grows with every turn the same way until a wall shows it, so a reversal unwinds it.
            _spinDirection = turn == Turns.Right || (turn == Turns.Back && _pose.IsWoundLeft) ? -1 : 1;
            _pose.Turn(_spinDirection);
            if (turn == Turns.Back)
            {
                _pose.Turn(_spinDirection);
            }

            Enter(how);
        }

        private void EndTurn()
        {
            if (_afterSpin == MotionPhase.Drive)
            {
                _pose.Advance(1);
            }

            Enter(_afterSpin);
        }

        private void Enter(MotionPhase phase)
        {
            _phase = phase;
            _trace[Trace.State] = (short)(_pose.Facing + (4 * (int)phase));
            _trace[Trace.CellX] = (short)_pose.CellX;
            _trace[Trace.CellY] = (short)_pose.CellY;
            _faults.BeginPhase();
            _senses.Begin(phase);
        }
    }
}
