using System.Buffers.Binary;
using System.Text;

namespace Bfdn.Hosting.Flashing;

/// <summary>Reads a nanoFramework deployment image, which is its assemblies one after another, each aligned to four bytes.</summary>
internal static class FirmwareImage
{
    // Offsets in an assembly's header.
    private const int ChecksumAt = 20;
    private const int NameAt = 36;
    private const int StringsAt = 84;
    private const int SizeAt = 100;
    private const int HeaderSize = 104;

    /// <summary>The assemblies that have native code, each with the checksum that the runtime's part must have.</summary>
    public static List<(string Name, uint Checksum)> NativeParts(string path, ReadOnlySpan<byte> image)
    {
        List<(string, uint)> parts = [];
        for (int at = 0; at < image.Length || at == 0;)
        {
            var assembly = image[at..];
            int size = assembly.Length >= HeaderSize && assembly.StartsWith("NFMRK1"u8) ? ReadInt(assembly, SizeAt) : 0;
            if (size < HeaderSize || size > assembly.Length)
            {
                throw new InputException($"{path} is not a whole nanoFramework image: no assembly starts at byte {at}. Build it again.");
            }

            uint checksum = (uint)ReadInt(assembly, ChecksumAt);
            if (checksum != 0)
            {
                parts.Add((Name(assembly[..size]), checksum));
            }

            at += (size + 3) & ~3;
        }

        return parts;
    }

    private static int ReadInt(ReadOnlySpan<byte> assembly, int at) => BinaryPrimitives.ReadInt32LittleEndian(assembly[at..]);

    /// <summary>A name beyond the assembly's own strings is one that the runtime holds, as mscorlib's is.</summary>
    private static string Name(ReadOnlySpan<byte> assembly)
    {
        long at = (long)(uint)ReadInt(assembly, StringsAt) + BinaryPrimitives.ReadUInt16LittleEndian(assembly[NameAt..]);
        int length = at < assembly.Length ? assembly[(int)at..].IndexOf((byte)0) : -1;
        return length > 0 ? Encoding.ASCII.GetString(assembly.Slice((int)at, length)) : "a core library";
    }
}
