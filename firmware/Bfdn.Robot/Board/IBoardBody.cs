using Bfdn.Protocol;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>What carries the robot from cell to cell: its own wheels, or the emulator.</summary>
    internal interface IBoardBody
    {
        RobotTraits Traits { get; }

        /// <summary>Filled by the time that a scan or a move ends without a fault.</summary>
        Surroundings Here { get; }

        bool IsBusy { get; }

        /// <summary>Nothing moves, so the control loop may block.</summary>
        bool IsStanding { get; }

        /// <summary>The wheels have work to do, which can outlast <see cref="IsBusy"/>.</summary>
        bool IsUnderWay { get; }

        /// <summary>It is able, and set, to <see cref="DriveOn"/>.</summary>
        bool CanDriveOn { get; }

        /// <summary>It is busy with a move from <see cref="DriveOn"/>, and has room for the one after it.</summary>
        bool CanTakeNextMove { get; }

        Fault Fault { get; }

        /// <summary>The last move met a wall. The body stands and faces as it did before, and <see cref="Here"/> has that wall.</summary>
        bool WasBlocked { get; }

        /// <summary>The outcome of the last <see cref="Diagnose"/>, in words.</summary>
        string Diagnosis { get; }

        /// <summary>The control steps in which the body moved.</summary>
        StepTimer Timer { get; }

        /// <summary>Null for a body with no control steps of its own.</summary>
        BlackBox? Box { get; }

        /// <summary>Looks round where the robot was put down, and clears the fault.</summary>
        /// <param name="amongRobots">Other robots may stand next door, and moves will come with their gaps.</param>
        void Scan(bool amongRobots = false);

        /// <summary>Reads the walls again, without leaving the cell.</summary>
        void Look();

        /// <summary>Writes a changed tag, turns, and goes one cell.</summary>
        void Move(int turn, KnownGaps gaps = KnownGaps.None);

        /// <summary>Turns and goes one cell. It is done once it is inside it and has read the walls, even if it still rolls.</summary>
        void DriveOn(int turn, KnownGaps gaps, RunOn runOn);

        /// <summary>
        /// True once for each move that has ended with the next one in hand, when the body has wholly left the cell where it began.
        /// Such a move reads no walls, and the body stays busy.
        /// </summary>
        bool TakePassedCell();

        /// <summary>No move is coming for now, so it must go back into its own cell.</summary>
        void EndRunOn();

        /// <summary>Runs a self-test, and then a calibration if asked. If something is wrong it ends with a fault.</summary>
        void Diagnose(bool calibrate);

        void Halt(Fault fault);

        void Advance(int elapsedMs, bool hold);

        /// <summary>Sees every message for the robot. Returns true for one that says the body has been put at the root.</summary>
        bool Receive(byte[] payload);
    }
}
