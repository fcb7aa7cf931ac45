namespace Bfdn.Protocol
{
    /// <summary>A port stack as bits: ports packed side by side, lowest bit first, each as its number less one.</summary>
    public static class PackedPorts
    {
        /// <summary>The bytes that <paramref name="count"/> ports take at <paramref name="width"/> bits each.</summary>
        public static int Size(int count, int width) => ((count * width) + 7) >> 3;

        public static int Get(byte[] bytes, int firstBit, int width, int index)
        {
            int bit = firstBit + (index * width);
            int window = 0;
            for (int at = bit >> 3, shift = 0; shift < (bit & 7) + width; at++, shift += 8)
            {
                window |= bytes[at] << shift;
            }

            return ((window >> (bit & 7)) & ((1 << width) - 1)) + 1;
        }

        public static void Set(byte[] bytes, int firstBit, int width, int index, int port)
        {
            int bit = firstBit + (index * width);
            int mask = ((1 << width) - 1) << (bit & 7);
            int value = (port - 1) << (bit & 7);
            for (int at = bit >> 3; mask != 0; at++, mask >>= 8, value >>= 8)
            {
                bytes[at] = (byte)((bytes[at] & ~mask) | (value & mask));
            }
        }
    }
}
