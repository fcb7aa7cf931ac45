using Bfdn.Protocol;

namespace Bfdn.Robot
{
    /// <summary>What the body senses in the node where it stands. The body owns it and fills it again at every node.</summary>
    public sealed class Surroundings
    {
        /// <summary>The node's sides: always four on a grid, elsewhere its edges.</summary>
        public int Degree { get; set; } = Ports.GridDegree;

        /// <summary>On a grid, the walls as the robot sees them: bit 0 behind, 1 left, 2 ahead, 3 right.</summary>
        public int Walls { get; set; }

        /// <summary>The walls were read twice alike, from separate samples. It counts only where the robot drives on.</summary>
        public bool WasReadTwice { get; set; }

        /// <summary>The body is using its <see cref="RunOn"/>. It clears this once it is back inside the cell, and slow.</summary>
        public bool IsRunningOn { get; set; }

        /// <summary>Since the last node the body has ended a straight run that may be a cell longer or shorter than it counted.</summary>
        public bool DoubtsCount { get; set; }

        /// <summary>Off a grid, the node's own number, from 0, for the side that the body came in by.</summary>
        public int Entry { get; set; }

        /// <summary>Off a grid, a number that only this node has.</summary>
        public int JunctionId { get; set; }

        /// <summary>The distance from the root, for a body that has <see cref="RobotTraits.KnowsDistance"/>.</summary>
        public int Distance { get; set; }

        /// <summary>The node's tag, <see cref="TagRecord.Size"/> bytes. The robot changes them in place.</summary>
        public byte[]? Tag { get; set; }

        /// <summary>
        /// The offset of the copy in <see cref="Tag"/> that the robot has changed, or −1. The body writes
        /// <see cref="TagRecord.CopySize"/> bytes from there to the tag before it moves.
        /// </summary>
        public int ChangedCopy { get; set; } = -1;
    }
}
