namespace Bfdn.DeviceTests
{
    /// <summary>Bytes as upper-case hexadecimal, which both test frameworks can compare and print.</summary>
    internal static class Bytes
    {
        private const string Digits = "0123456789ABCDEF";

        /// <summary>Skips whatever is not a digit.</summary>
        public static byte[] Parse(string hex)
        {
            byte[] bytes = new byte[hex.Length];
            int count = 0;
            for (int i = 0; i < hex.Length; i++)
            {
                int digit = Digits.IndexOf(hex[i]);
                if (digit >= 0)
                {
                    bytes[count / 2] = (byte)((bytes[count / 2] << 4) | digit);
                    count++;
                }
            }

            byte[] exact = new byte[count / 2];
            System.Array.Copy(bytes, exact, exact.Length);
            return exact;
        }

        public static string Format(byte[] bytes, int length)
        {
            string hex = "";
            for (int i = 0; i < length; i++)
            {
                hex += (i == 0 ? "" : " ") + Digits[bytes[i] >> 4] + Digits[bytes[i] & 15];
            }

            return hex;
        }
    }
}
