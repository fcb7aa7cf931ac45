namespace Bfdn.Protocol
{
    /// <summary>
    /// The finished ports of a node as they travel: one bit a port, port 1 lowest. Absent ports count as finished, and so
    /// does every port beyond the last byte. The clear bits are therefore the children that may still need work.
    /// </summary>
    public static class FinishedPorts
    {
        public static int Size(int degree) => (degree + 7) >> 3;

        public static bool Contains(byte[] bytes, int at, int length, int port) =>
            (port - 1) >> 3 >= length || (bytes[at + ((port - 1) >> 3)] & (1 << ((port - 1) & 7))) != 0;

        /// <summary>Copies the bits of <paramref name="degree"/> ports in their shortest form, and returns its length.</summary>
        public static int Pack(byte[] from, int fromAt, int degree, byte[] to, int toAt)
        {
            int length = 0;
            for (int i = 0; i < Size(degree); i++)
            {
                int ports = degree - (i << 3);
                int bits = (from[fromAt + i] | (ports < 8 ? 0xFF << ports : 0)) & 0xFF;
                to[toAt + i] = (byte)bits;
                if (bits != 0xFF)
                {
                    length = i + 1;
                }
            }

            return length;
        }
    }
}
