namespace Bfdn.Protocol
{
    /// <summary>
    /// Ports are numbered from 1, going round a node from the edge by which it was first entered. So port 1 leads to the
    /// parent everywhere but at the root, and on a grid the ports are back, left, ahead and right.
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

        /// <summary>The steps clockwise from one port to another. On a grid, from the way in: 0 back, 1 left, 2 ahead, 3 right.</summary>
        public static int Turn(int from, int to, int degree) => to >= from ? to - from : to - from + degree;
    }
}
