using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using Bfdn.Hosting.Flashing;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class FlashTests : IDisposable
{
    private const string Pem = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";
    private const string Matching = "Native Assemblies:\n  System.Net v100.2.0.14, checksum 0x8EFB9944\n";

    private static readonly string SampleNetwork = File.ReadAllText(Repository.PathOf("firmware/Bfdn.Robot.Esp32/deploy/wifi.sample.json"));

    private readonly Scratch _scratch = new();
    private readonly List<string> _calls = [];
    private string _network = "";

    public FlashTests()
    {
        _scratch.Write("bfdn.ini", "broker_host = h");
        _scratch.Write("wifi.json", "\uFEFF" + SampleNetwork.Replace("YOUR-NETWORK", "lab", StringComparison.Ordinal));
        File.WriteAllBytes(_scratch.PathOf("image.bin"), [.. Assembly("Managed", 0), .. Assembly("System.Net", 0x8EFB9944)]);
    }

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public async Task The_runtime_is_pinned_and_the_firmware_goes_last()
    {
        Assert.IsNull(await FlashAsync(Matching));
        Assert.AreEqual("--update --target ESP32_PSRAM_REV3 --fwversion 1.2.3.4 --serialport COM5", _calls[0]);
        Assert.AreEqual($"--nanodevice --deploy --image {_scratch.PathOf("image.bin")} --serialport COM5", _calls[^1]);
    }

    [TestMethod]
    public async Task A_runtime_that_would_refuse_the_image_is_caught_and_the_library_named()
    {
        Assert.Contains("System.Net with checksum 0x8EFB9944", (await FlashAsync("System.Net v100.2.0.12, checksum 0x6DFA71D6"))!);
        Assert.DoesNotContain(call => call.Contains("--deploy "), _calls);
    }

    [TestMethod]
    [DataRow("Error deploying content file bfdn.ini to I:\\bfdn.ini")]
    [DataRow("Exception deploying content file bfdn.ini to I:\\bfdn.ini")]
    public async Task A_write_that_nanoff_calls_a_success_is_a_failure(string said) =>
        Assert.AreEqual("Writing the settings failed: nanoff did not write the file.", await FlashAsync(Matching + said));

    [TestMethod]
    [DataRow(Pem, Pem + "\0")]
    [DataRow("0 a DER file", "0 a DER file")]
    public async Task A_PEM_certificate_gets_its_terminator(string file, string deployed)
    {
        _scratch.Write("ca", file);
        _scratch.Write("wifi.json", """{ "CACertificatesPath": "ca" }""");
        await FlashAsync(Matching);
        Assert.AreEqual(deployed, Encoding.ASCII.GetString(Convert.FromBase64String((string)JsonNode.Parse(_network)!["CACertificates"]!)));
        Assert.DoesNotContain("CACertificatesPath", _network);
    }

    [TestMethod]
    public Task A_sample_that_was_not_filled_in_is_refused() =>
        Bad_files_are_refused_before_the_board_is_touched("wifi.json", SampleNetwork, "still has the sample's network");

    [TestMethod]
    [DataRow("bfdn.ini", null, "Copy bfdn.sample.ini")]
    [DataRow("bfdn.ini", "broker_host = h\ntrack_mm = 1", "line 2: track_mm")]
    [DataRow("bfdn.ini", "broker_host = h\nbroker_tls = yes", "CACertificatesPath")]
    [DataRow("wifi.json", "{", "wifi.json is not like")]
    [DataRow("wifi.json", "{\"CACertificatesPath\": \"gone.pem\"}", "gone.pem")]
    [DataRow("image.bin", "", "not a whole nanoFramework image")]
    public async Task Bad_files_are_refused_before_the_board_is_touched(string file, string? text, string message)
    {
        _scratch.Write(file, text ?? "");
        if (text is null)
        {
            File.Delete(_scratch.PathOf(file));
        }

        var run = await ToolRun.Of(
            "flash", "--port", "none", "--runtime", "1.2.3.4", "--folder", _scratch.Folder, "--image", _scratch.PathOf("image.bin"));
        run.AssertRefused(message);
    }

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

    private Task<string?> FlashAsync(string nanoffSays)
    {
        Task<(int, string)> Nanoff(string[] arguments)
        {
            _calls.Add(string.Join(' ', arguments));
            _network = arguments[0] == "--networkdeployment" ? File.ReadAllText(arguments[1]) : _network;
            return Task.FromResult((0, nanoffSays));
        }

        var deployment = new Deployment(_scratch.Folder, _scratch.PathOf("image.bin"));
        return new Flasher(Nanoff, TextWriter.Null).FlashAsync(deployment, "COM5", Flasher.DefaultTarget, "1.2.3.4");
    }
}
