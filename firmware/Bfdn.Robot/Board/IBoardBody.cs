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

        Fault Fault { get; }

        /// <summary>Looks round where the robot was put down, and clears the fault.</summary>
        void Scan();

        /// <summary>Writes a changed tag, turns, and goes one cell.</summary>
        void Move(int turn);

        void Halt(Fault fault);

        void Advance(int elapsedMs, bool hold);

        /// <summary>Sees every message for the robot. Returns true for one that says the body has been put at the root.</summary>
        bool Receive(byte[] payload);
    }
}
