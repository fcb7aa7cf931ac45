namespace Bfdn.Protocol
{
    /// <summary>Little-endian numbers, and the header that requests and replies share.</summary>
    internal static class Wire
    {
        public const int Version = 1;

        /// <summary>Version and kind, boot id, request number.</summary>
        public const int HeaderSize = 7;

        public static int Read16(byte[] from, int at) => from[at] | (from[at + 1] << 8);

        public static int Read32(byte[] from, int at) => Read16(from, at) | (Read16(from, at + 2) << 16);

        public static int Write8(byte[] to, int at, int value)
        {
            to[at] = (byte)value;
            return at + 1;
        }

        public static int Write16(byte[] to, int at, int value)
        {
            to[at] = (byte)value;
            to[at + 1] = (byte)(value >> 8);
            return at + 2;
        }

        public static int Write32(byte[] to, int at, int value) => Write16(to, Write16(to, at, value), value >> 16);

        public static int WriteHeader(byte[] to, int kind, int bootId, int number) =>
            Write16(to, Write32(to, Write8(to, 0, (Version << 4) | kind), bootId), number);

        public static bool HasHeader(byte[] from, int length) => length >= HeaderSize && from[0] >> 4 == Version;
    }
}
