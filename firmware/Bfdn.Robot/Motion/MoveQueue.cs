using Bfdn.Protocol;

namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// The move in hand and what comes after it. One move more is enough to drive at full speed, since the robot can stop
    /// within a cell. The rest of a route waits in the port stack.
    /// </summary>
    internal sealed class MoveQueue
    {
        /// <summary>Values of <see cref="Next"/>, beside the four <see cref="Turns"/>.</summary>
        public const int Nothing = -1, LookAgain = 4;

        /// <summary>With which the move in hand began.</summary>
        public int Turn;

        public RunOn RunOn;

        /// <summary>The cell of the move in hand has been reported or passed, although the robot has yet to come to rest.</summary>
        public bool IsDone;

        /// <summary>It has kept its speed, and may reach into the cell beyond until it is back at the centre of its own.</summary>
        public bool IsRunningOn;

        /// <summary>The robot reads walls as it drives, and does not stop in each cell.</summary>
        public bool DrivesOn;

        public int Next = Nothing;

        /// <summary>Moves that have ended with the next one in hand, and have yet to be passed on.</summary>
        public int PassedCells;

        private RunOn _nextRunOn;
        private KnownGaps _nextGaps;

        /// <summary>What comes next replaces the run-on of the move in hand.</summary>
        public void Add(int next, KnownGaps gaps = KnownGaps.None, RunOn runOn = RunOn.None)
        {
            Next = next;
            _nextGaps = gaps;
            _nextRunOn = runOn;
            RunOn = RunOn.None;
        }

        /// <summary>Makes the next move the one in hand, and returns its gaps.</summary>
        public KnownGaps Advance()
        {
            Turn = Next;
            RunOn = _nextRunOn;
            Clear();
            return _nextGaps;
        }

        public void Clear()
        {
            Next = Nothing;
            IsDone = IsRunningOn = false;
        }
    }
}
