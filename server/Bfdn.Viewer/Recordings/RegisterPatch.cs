namespace Bfdn.Viewer.Recordings;

/// <summary>A change to a robot's memory, as the one run of bytes that covers it. Bytes past the end of a register are zero.</summary>
internal static class RegisterPatch
{
    public static (int Offset, byte[] Bytes) Between(byte[] was, byte[] now)
    {
        int start = was.AsSpan().CommonPrefixLength(now);
        int end = Math.Max(was.Length, now.Length);
        while (end > start && At(was, end - 1) == At(now, end - 1))
        {
            end--;
        }

        byte[] bytes = new byte[end - start];
        now.AsSpan(start, Math.Min(end, now.Length) - start).CopyTo(bytes);
        return (start, bytes);
    }

    public static byte[] Apply(byte[] was, int offset, byte[] bytes)
    {
        byte[] now = new byte[Math.Max(was.Length, offset + bytes.Length)];
        was.CopyTo(now, 0);
        bytes.CopyTo(now, offset);
        Array.Resize(ref now, now.AsSpan().LastIndexOfAnyExcept((byte)0) + 1);
        return now;
    }

    private static byte At(byte[] register, int index) => index < register.Length ? register[index] : (byte)0;
}
