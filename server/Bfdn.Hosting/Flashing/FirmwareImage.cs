using System.Buffers.Binary;
using System.Text;

namespace Bfdn.Hosting.Flashing;

/// <summary>An assembly that has native code, with the checksum that the runtime's half of it must have.</summary>
internal sealed record NativePart(string Name, uint Checksum)
{
    public string Package =>
        Name == FirmwareImage.CoreLibrary ? "nanoFramework.CoreLibrary"
        : Name.StartsWith("nanoFramework.", StringComparison.Ordinal) ? Name
        : $"nanoFramework.{Name}";

    /// <summary>Both a runtime's native_assemblies.csv and nanoff's details of a device have checksums in this form.</summary>
    public bool IsIn(string listing) => listing.Contains($"0x{Checksum:X8}", StringComparison.OrdinalIgnoreCase);

    public override string ToString() => $"{Name} with checksum 0x{Checksum:X8}";
}

/// <summary>A nanoFramework deployment image, which is its assemblies one after another, each aligned to four bytes.</summary>
public sealed class FirmwareImage
{
    internal const string CoreLibrary = "mscorlib";

    // Offsets in an assembly's header.
    private const int ChecksumAt = 20;
    private const int NameAt = 36;
    private const int StringsAt = 84;
    private const int SizeAt = 100;
    private const int HeaderSize = 104;

    public FirmwareImage(string path)
    {
        byte[] image = File.Exists(path) ? File.ReadAllBytes(path) : throw new InputException($"there is no image {path}.");
        FullPath = Path.GetFullPath(path);
        Size = image.Length;
        NativeParts = ReadParts(path, image);
    }

    public string FullPath { get; }

    public int Size { get; }

    internal IReadOnlyList<NativePart> NativeParts { get; }

    /// <summary>The parts for which a runtime with this list of checksums would refuse the image.</summary>
    internal List<NativePart> MissingFrom(string listing) => [.. NativeParts.Where(part => !part.IsIn(listing))];

    private static List<NativePart> ReadParts(string path, ReadOnlySpan<byte> image)
    {
        List<NativePart> parts = [];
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
                parts.Add(new NativePart(Name(assembly[..size]), checksum));
            }

            at += (size + 3) & ~3;
        }

        return parts;
    }

    private static int ReadInt(ReadOnlySpan<byte> assembly, int at) => BinaryPrimitives.ReadInt32LittleEndian(assembly[at..]);

    /// <summary>A name beyond the assembly's strings is one that the runtime holds. Among native parts that is mscorlib's.</summary>
    private static string Name(ReadOnlySpan<byte> assembly)
    {
        long at = (long)(uint)ReadInt(assembly, StringsAt) + BinaryPrimitives.ReadUInt16LittleEndian(assembly[NameAt..]);
        int length = at < assembly.Length ? assembly[(int)at..].IndexOf((byte)0) : -1;
        return length > 0 ? Encoding.ASCII.GetString(assembly.Slice((int)at, length)) : CoreLibrary;
    }
}
