namespace Bfdn.Protocol
{
    /// <summary>
    /// The optional fields at the end of a message, by which the protocol grows. Each is a tag byte, a length byte and that
    /// many bytes. A reader passes over tags that it does not know, and stops at a field that is cut short.
    /// </summary>
    internal static class Fields
    {
        public const int Features = 'F';
        public const int Firmware = 'V';
        public const int StopReason = 'S';
        public const int Outcome = 'O';
        public const int Argument = 'A';

        public const int FeaturesSize = 4;

        /// <summary>Where the bytes of a field start, or −1. The byte before them is their length.</summary>
        public static int Find(byte[] from, int at, int length, int tag)
        {
            while (at + 2 <= length && at + 2 + from[at + 1] <= length)
            {
                if (from[at] == tag)
                {
                    return at + 2;
                }

                at += 2 + from[at + 1];
            }

            return -1;
        }

        /// <summary>Writes nothing if there are none, which leaves the message in its first form.</summary>
        public static int WriteFeatures(byte[] to, int at, RobotFeatures features) => features == RobotFeatures.None
            ? at
            : Wire.Write16(to, Wire.Write8(to, Wire.Write8(to, at, Features), 2), (int)features);

        /// <summary>A later version may send more than two bytes.</summary>
        public static RobotFeatures ReadFeatures(byte[] from, int at, int length)
        {
            at = Find(from, at, length, Features);
            return at >= 0 && from[at - 1] >= 2 ? (RobotFeatures)Wire.Read16(from, at) : RobotFeatures.None;
        }

        /// <summary>Writes the start of a text as ASCII, or nothing for null.</summary>
        public static int WriteText(byte[] to, int at, int tag, string? text, int longest)
        {
            if (text == null)
            {
                return at;
            }

            int length = text.Length < longest ? text.Length : longest;
            at = Wire.Write8(to, Wire.Write8(to, at, tag), length);
            for (int i = 0; i < length; i++)
            {
                to[at++] = (byte)Printable(text[i]);
            }

            return at;
        }

        /// <summary>The start of a text, or null. It goes into logs and terminals, so it holds printable ASCII alone.</summary>
        public static string? ReadText(byte[] from, int at, int length, int tag, int longest)
        {
            at = Find(from, at, length, tag);
            if (at < 0)
            {
                return null;
            }

            char[] text = new char[from[at - 1] < longest ? from[at - 1] : longest];
            for (int i = 0; i < text.Length; i++)
            {
                text[i] = Printable((char)from[at + i]);
            }

            return new string(text);
        }

        private static char Printable(char letter) => letter >= ' ' && letter <= '~' ? letter : '?';
    }
}
