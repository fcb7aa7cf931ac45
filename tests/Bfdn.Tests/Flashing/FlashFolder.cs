using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using Bfdn.Hosting.Flashing;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Flashing;

/// <summary>A folder with good settings, and an image that needs one library in the runtime beside mscorlib.</summary>
internal sealed class FlashFolder : IDisposable
{
    public const uint CoreChecksum = 0x1549C856;
    public const uint NetChecksum = 0x8EFB9944;

    public FlashFolder()
    {
        Files.Write("bfdn.ini", "broker_host = h");
        Files.Write("wifi.json", NetworkFile.Write("lab", "made-up-wifi"));
        WriteImage(NetChecksum);
    }

    public Scratch Files { get; } = new();

    public FirmwareImage Image => new(Files.PathOf("image.bin"));

    /// <summary>No test may reach the real service, whatever goes wrong in it. Nothing listens on this port.</summary>
    [ModuleInitializer]
    public static void KeepOffTheNetwork() => Environment.SetEnvironmentVariable(RuntimeFeed.Variable, "http://127.0.0.1:1/");

    public void WriteImage(uint netChecksum) => File.WriteAllBytes(
        Files.PathOf("image.bin"), [.. Assembly("", CoreChecksum), .. Assembly("System.Net", netChecksum), .. Assembly("Managed", 0)]);

    public (SettingsFile Settings, NetworkFile Network) Open(params string[] answers)
    {
        var left = new Queue<string>(answers);
        return new DeployFolder(Files.Folder, (_, _) => left.TryDequeue(out var answer) ? answer : null, TextWriter.Null).Open();
    }

    public Task<ToolRun> CheckAsync(params string[] more) =>
        ToolRun.Of(["flash", "--check", "--folder", Files.Folder, "--image", Files.PathOf("image.bin"), .. more]);

    public void Dispose() => Files.Dispose();

    private static byte[] Assembly(string name, uint checksum)
    {
        var bytes = new byte[128];
        "NFMRK1"u8.CopyTo(bytes);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(20), checksum);
        bytes[84] = 104;
        bytes[100] = 128;
        Encoding.ASCII.GetBytes(name).CopyTo(bytes, 104);
        return bytes;
    }
}
