namespace Bfdn.Protocol
{
    /// <summary>
    /// Port 1 is the edge by which a node was first entered, so it leads to the parent everywhere but at the root. Off a
    /// grid the others follow it round the node. On a grid they are ahead, left and right: PARTITION hands out the highest
    /// first, and a fleet that turns before it goes straight on finishes real mazes about 4% sooner.
    /// </summary>
    public static class Ports
    {
        /// <summary>No port.</summary>
        public const int None = 0;

        /// <summary>The port to the parent.</summary>
        public const int Parent = 1;

        /// <summary>The ports of a grid cell, walls included.</summary>
        public const int GridDegree = 4;

        /// <summary>The most ports that a node can have.</summary>
        public const int MaxDegree = 65535;

        /// <summary>The deepest stack that the protocol carries.</summary>
        public const int MaxDepth = 16777215;

        /// <summary>⌈log₂ Δ⌉: the bits that one port takes in a stack.</summary>
        public static int Bits(int degree)
        {
            int bits = 0;
            while ((1 << bits) < degree)
            {
                bits++;
            }

            return bits;
        }

        /// <summary>How many sides clockwise from port 1 a port lies.</summary>
        public static int Offset(int port, bool onGrid) => onGrid && (port == 2 || port == 3) ? 4 - port : port - 1;

        /// <summary>The port that lies so many sides clockwise from port 1.</summary>
        public static int AtOffset(int offset, bool onGrid) => onGrid && (offset == 1 || offset == 2) ? 4 - offset : offset + 1;

        /// <summary>The steps clockwise from one side of a node to another.</summary>
        public static int Turn(int fromSide, int toSide, int degree) =>
            toSide >= fromSide ? toSide - fromSide : toSide - fromSide + degree;

        /// <summary>Turns a cell's walls by offset into its walls by port, and back.</summary>
        public static int SwapWallOrder(int walls) => (walls & 9) | ((walls & 2) << 1) | ((walls & 4) >> 1);
    }
}
