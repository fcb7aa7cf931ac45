using Bfdn.Protocol;

namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// The motion code as the body sees it. It takes looks and moves, and runs a control step: the wheels and the sensors update
    /// the <see cref="PoseEstimator"/>, the <see cref="FaultMonitor"/> checks, and the <see cref="Pilot"/> steers.
    /// </summary>
    internal sealed class MotionController
    {
        // A step that is this much longer than the mean is late.
        private const int LateMs = 15;

        // A stall this near to where the robot would touch a wall is taken for that wall.
        private const float ContactMm = 15;

        private readonly Calibration _calibration;
        private readonly StepTimer _timer;
        private readonly PoseEstimator _pose;
        private readonly Drivetrain _wheels;
        private readonly Steering _steering;
        private readonly Perception _senses;
        private readonly FaultMonitor _faults;
        private readonly PhaseMachine _phases;
        private readonly WallSurvey _survey;
        private readonly Pilot _pilot;
        private readonly MoveQueue _moves = new();
        private readonly short[] _trace = new short[BoxPiece.RowValues];

        // The sides that it does not steer by when it looks round without having driven in.
        private KnownGaps _gapsIfUntold;
        private bool _spinsBriskly;
        private bool _isBlind;

        public MotionController(IChassis chassis, Calibration calibration, StepTimer timer)
        {
            _calibration = calibration;
            _timer = timer;
            _pose = new PoseEstimator(calibration.CellMm);
            _wheels = new Drivetrain(chassis, calibration, timer, _pose, _trace);
            _steering = new Steering(calibration, timer, _pose, _wheels);
            _senses = new Perception(chassis, calibration, _pose, _trace);
            _faults = new FaultMonitor(calibration, timer, _pose, _wheels, _senses);
            _phases = new PhaseMachine(_pose, _senses, _faults, _trace);
            _survey = new WallSurvey(_pose, _senses.StandingWalls, _phases);
            _pilot = new Pilot(calibration, _pose, _steering, _senses, _phases, _moves, _survey);
        }

        public PoseEstimator Pose => _pose;

        /// <summary>The row of <see cref="Trace"/> values that this and its parts write to.</summary>
        public short[] TraceRow => _trace;

        public MotionPhase Phase => _phases.Phase;

        /// <summary>It has yet to finish what it was told. It can be done and still <see cref="IsUnderWay"/>.</summary>
        public bool IsBusy => _phases.Phase != MotionPhase.Rest && (!_moves.IsDone || _moves.Next != MoveQueue.Nothing);

        public bool CanDriveOn => _calibration.DriveOnMmPerS > 0;

        /// <summary>It is busy with a move, and can take the one after it from <see cref="DriveOn"/>.</summary>
        public bool CanTakeNextMove => _moves.Next == MoveQueue.Nothing && _moves.DrivesOn && !_moves.IsDone
            && (_phases.Phase == MotionPhase.Drive || (_phases.IsTurning && _phases.AfterTurn == MotionPhase.Drive));

        public bool IsUnderWay => _phases.Phase != MotionPhase.Rest;

        /// <summary><see cref="Walls"/> were read twice alike.</summary>
        public bool HasReadTwice => _survey.HasReadTwice;

        /// <summary>It has kept its speed, and may reach into the cell beyond until it is back at the centre of its own.</summary>
        public bool IsRunningOn => _moves.IsRunningOn;

        /// <summary>The motors are braked and the wheels have stopped, so the control loop may block.</summary>
        public bool IsStanding { get; private set; }

        /// <summary>Once set, the motors stay off until the next <see cref="Scan"/>.</summary>
        public Fault Fault { get; private set; }

        /// <summary>
        /// The last move met a wall, and any move after it is dropped. The robot stands and faces as it did before, and
        /// <see cref="Walls"/> has that wall.
        /// </summary>
        public bool WasBlocked => _survey.WasBlocked;

        /// <summary>The walls of the cell reached: bit 0 back, 1 left, 2 ahead, 3 right.</summary>
        public int Walls => _survey.Walls;

        /// <summary>Starts afresh where the robot was put down, and looks at all four walls.</summary>
        /// <param name="amongRobots">Another robot may stand next door, so it is wary of every side until a move names the gaps.</param>
        /// <param name="calibrating">The wheels' size is to be measured.</param>
        public void Scan(bool amongRobots = false, bool calibrating = false)
        {
            _gapsIfUntold = amongRobots ? KnownGaps.Left | KnownGaps.Ahead | KnownGaps.Right : KnownGaps.None;
            _spinsBriskly = amongRobots && CanDriveOn;
            Stop(Fault.None);
            _wheels.Restart();
            _pose.Reset(calibrating);
            _senses.SetGaps(_gapsIfUntold);
            _timer.Restart();
            _survey.PutDown();
            _senses.HasLostSensor = _moves.DrivesOn = false;
            Look();
        }

        /// <summary>Reads the walls again, without leaving the cell.</summary>
        public void Look()
        {
            if (Fault != Fault.None)
            {
                return;
            }

            _survey.BeginLook();
            if (_moves.IsDone)
            {
                _moves.Add(MoveQueue.LookAgain);
            }
            else
            {
                _phases.SquareUp();
            }
        }

        /// <summary>Makes one of the <see cref="Turns"/> and drives one cell.</summary>
        public void Move(int turn, KnownGaps gaps = KnownGaps.None) => TakeMove(turn, gaps, RunOn.None, drivesOn: false);

        /// <summary>
        /// The same, at speed, and done as soon as the robot is wholly inside that cell and has read its walls. Call it when the
        /// robot is not busy, or when it <see cref="CanTakeNextMove"/>.
        /// </summary>
        public void DriveOn(int turn, KnownGaps gaps, RunOn runOn) => TakeMove(turn, gaps, runOn, drivesOn: true);

        /// <summary>
        /// True once for each move that has ended with the next one in hand, when the robot has wholly left the cell where it began.
        /// Such a move has no <see cref="Walls"/>, and the robot stays busy.
        /// </summary>
        public bool TakePassedCell()
        {
            if (_moves.PassedCells == 0)
            {
                return false;
            }

            _moves.PassedCells--;
            return true;
        }

        /// <summary>No move is coming for now, so the robot makes for the centre of its cell.</summary>
        public void EndRunOn() => _moves.RunOn = RunOn.None;

        /// <summary>Brakes and gives up its moves.</summary>
        public void Stop(Fault fault)
        {
            Fault = fault;
            _phases.Enter(MotionPhase.Rest);
            _moves.Clear();
            _wheels.Brake();
        }

        /// <summary>The calibration, corrected by what the walls have shown of the wheels and the track since the scan.</summary>
        public Calibration Refined() => _pose.Refine(_calibration);

        /// <summary>While <paramref name="hold"/> is set the motors are braked, and the move goes on afterwards.</summary>
        public void Step(int elapsedMs, bool hold)
        {
            PhaseMachine phases = _phases;
            MoveQueue moves = _moves;
            int activeMs = MotorWatchdog.Limit(elapsedMs);
            _wheels.Measure(activeMs, moves.DrivesOn || (_spinsBriskly && phases.Phase == MotionPhase.Spin));
            if (phases.Phase == MotionPhase.Rest)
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
                && phases.Phase == MotionPhase.Drive && !hold && !_isBlind && _steering.IsFast;
            if (steersFirst && !_pilot.Steer())
            {
                _wheels.Brake();
            }

            // Turns use no readings, and each reading costs bus time and garbage.
            _senses.ReadsOnTheMove = moves.DrivesOn && (!moves.IsDone || moves.Next == Turns.Ahead);
            _isBlind = phases.Phase > MotionPhase.Arc && !_senses.Sense(phases.Phase, activeMs, _steering.FurtherStoppingMm);
            if ((_senses.Front.IsBlocked || _wheels.IsStalled) && phases.Phase == MotionPhase.Drive && !moves.IsDone && HasMetWall())
            {
                BackOff();
            }

            Fault fault = _faults.Check(phases.Phase, activeMs, hold);
            if (fault != Fault.None)
            {
                Stop(fault);
            }
            else if (!steersFirst && (hold || _isBlind || !_pilot.Steer()))
            {
                _wheels.Brake();
            }

            IsStanding = _wheels.IsStanding;
        }

        private void TakeMove(int turn, KnownGaps gaps, RunOn runOn, bool drivesOn)
        {
            if (Fault != Fault.None)
            {
                return;
            }

            _survey.BeginMove();
            _moves.DrivesOn = drivesOn;
            _moves.Add(turn, gaps, runOn);
            _trace[Trace.Grant] = (short)(1 + (2 * turn) + (8 * (int)runOn) + (32 * (int)gaps));
            if (_phases.Phase == MotionPhase.Rest)
            {
                _pilot.BeginNextMove();
            }
        }

        /// <summary>A wall that the front sensor cannot see shows as a stall, but only if the tyres do not spin.</summary>
        private bool HasMetWall() => _senses.Front.IsWallInTheWay
            || (_wheels.IsStalled && FloatMath.Abs(_pose.Along + _calibration.CellMm - _calibration.ClearanceMm) < ContactMm);

        private void BackOff()
        {
            _survey.Block(_moves.Turn);
            _moves.Clear();
            _senses.SetGaps(_gapsIfUntold);
            _wheels.ClearStall();
            _phases.BackOff();
        }
    }
}
