namespace Bfdn.Robot.Motion
{
    /// <summary>Puts together the four walls of a cell, from the looks and the spins that it takes to see them.</summary>
    internal sealed class WallSurvey
    {
        private const float OffCentreMm = 20;

        private readonly PoseEstimator _pose;
        private readonly WallDetector _detector;
        private readonly PhaseMachine _phases;
        private bool _backUnseen;
        private bool _cameFromBehind;

        // Walls that the next look does not have to find.
        private int _knownWalls;

        public WallSurvey(PoseEstimator pose, WallDetector detector, PhaseMachine phases)
        {
            _pose = pose;
            _detector = detector;
            _phases = phases;
        }

        /// <summary>Bit 0 back, 1 left, 2 ahead, 3 right.</summary>
        public int Walls { get; private set; }

        /// <summary>They were read twice alike.</summary>
        public bool HasReadTwice { get; private set; }

        /// <summary>The last move met a wall, which is among <see cref="Walls"/>.</summary>
        public bool WasBlocked { get; private set; }

        /// <summary>Nothing is known of any side.</summary>
        public void PutDown() => _cameFromBehind = false;

        /// <summary>No sensor looks back, so the robot will turn to see, unless it came in that way.</summary>
        public void BeginLook()
        {
            WasBlocked = false;
            _backUnseen = !_cameFromBehind;
            _knownWalls = 0;
        }

        public void BeginMove()
        {
            WasBlocked = false;
            _cameFromBehind = true;
            _knownWalls = 0;
        }

        /// <summary>The move that began with this turn has met a wall.</summary>
        public void Block(int turn)
        {
            WasBlocked = true;
            _cameFromBehind = false;
            _knownWalls = (Walls & (1 << Turns.Back)) | (1 << turn);
        }

        public void TakeReadOnTheMove(int walls)
        {
            Walls = walls;
            HasReadTwice = true;
        }

        /// <summary>The robot has driven into a cell without reading it.</summary>
        public void Pass() => Walls = 0;

        /// <summary>Call it in each step of a look. Once that is decided, it begins the next phase.</summary>
        public void Step()
        {
            if (!_detector.IsDecided)
            {
                return;
            }

            if (_phases.Phase == MotionPhase.LookBack)
            {
                // A quarter turn to the left has brought the back wall before the left sensor.
                Walls |= (_detector.Walls >> Turns.Left) & 1;
                _backUnseen = false;
                _phases.Turn(Turns.Right, MotionPhase.Rest);
            }
            else if (_cameFromBehind && FloatMath.Abs(_pose.Along) > OffCentreMm)
            {
                // The look has shown that this is not the centre.
                _phases.Enter(MotionPhase.Drive);
            }
            else
            {
                Walls = _detector.Walls | _knownWalls;
                HasReadTwice = false;
                _phases.Turn(_backUnseen ? Turns.Left : Turns.Ahead, _backUnseen ? MotionPhase.LookBack : MotionPhase.Rest);
            }
        }
    }
}
