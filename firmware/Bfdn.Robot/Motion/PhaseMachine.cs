namespace Bfdn.Robot.Motion
{
    /// <summary>Holds the <see cref="MotionPhase"/>. Changing it here also moves the pose's frame and resets the senses.</summary>
    internal sealed class PhaseMachine
    {
        public MotionPhase Phase;

        /// <summary>What follows the spin or the arc.</summary>
        public MotionPhase AfterTurn;

        /// <summary>Of the spin or the arc: 1 to the left, -1 to the right.</summary>
        public int Direction;

        private const float CrookedRadians = 0.17f;

        private readonly PoseEstimator _pose;
        private readonly Perception _senses;
        private readonly FaultMonitor _faults;
        private readonly short[] _trace;

        public PhaseMachine(PoseEstimator pose, Perception senses, FaultMonitor faults, short[] trace)
        {
            _pose = pose;
            _senses = senses;
            _faults = faults;
            _trace = trace;
        }

        public bool IsTurning => Phase == MotionPhase.Spin || Phase == MotionPhase.Arc;

        /// <summary>Looks at the walls, after a small spin if the robot has arrived so crooked that a beam could clip a post.</summary>
        public void SquareUp()
        {
            Direction = _pose.Heading > 0 ? -1 : 1;
            AfterTurn = MotionPhase.Look;
            Enter(FloatMath.Abs(_pose.Heading) > CrookedRadians ? MotionPhase.Spin : MotionPhase.Look);
        }

        /// <summary>Begins one of the <see cref="Turns"/>, as a spin or an arc. A drive that follows is to the next cell.</summary>
        public void Turn(int turn, MotionPhase next, MotionPhase how = MotionPhase.Spin)
        {
            AfterTurn = next;
            if (turn == Turns.Ahead)
            {
                EndTurn();
                return;
            }

            // An error in the track grows with every turn the same way until a wall shows it, so a reversal unwinds it.
            Direction = turn == Turns.Right || (turn == Turns.Back && _pose.IsWoundLeft) ? -1 : 1;
            _pose.Turn(Direction);
            if (turn == Turns.Back)
            {
                _pose.Turn(Direction);
            }

            Enter(how);
        }

        public void EndTurn()
        {
            if (AfterTurn == MotionPhase.Drive)
            {
                _pose.Advance(1);
            }

            Enter(AfterTurn);
        }

        /// <summary>Reverses into the cell where the drive began.</summary>
        public void BackOff()
        {
            _pose.Advance(-1);
            Enter(MotionPhase.Reverse);
        }

        public void Enter(MotionPhase phase)
        {
            Phase = phase;
            _trace[Trace.State] = (short)(_pose.Facing + (4 * (int)phase));
            _trace[Trace.CellX] = (short)_pose.CellX;
            _trace[Trace.CellY] = (short)_pose.CellY;
            _faults.BeginPhase();
            _senses.Begin(phase);
        }
    }
}
