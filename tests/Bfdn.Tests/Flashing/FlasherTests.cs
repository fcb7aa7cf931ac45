using System.Text;
using Bfdn.Hosting.Flashing;

namespace Bfdn.Tests.Flashing;

[TestClass]
public sealed class FlasherTests : IDisposable
{
    private const string Pem = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n";

    private readonly FlashFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task A_board_gets_its_runtime_network_plain_settings_and_image_on_the_port_that_was_named()
    {
        File.WriteAllText(
            _folder.Files.PathOf("bfdn.ini"), "broker_host = \"mqtt://h:1884\" # ours\rbroker_password = pässword", Encoding.Unicode);
        _folder.Files.Write("wifi.json", """{ "serialport": "COM9", "WirelessClient": { "Ssid": "lab", }, } // ours""");
        var board = new NanoffStandIn();
        var flasher = new Flasher(board.RunAsync, NanoffStandIn.Port, TextWriter.Null);
        Assert.IsNull(await flasher.FlashAsync(Deployment()));
        Assert.AreEqual("esp-a4cf12b3c8d0", flasher.RobotName);
        Assert.AreEqual("ESP32_PSRAM_REV3-1.2.3.4", board.Runtime);
        Assert.AreEqual("""{"WirelessClient":{"Ssid":"lab","ConfigurationOption":"AutoConnect"}}""", board.Network!.ToJsonString());
        Assert.AreEqual("broker_host = h\nbroker_port = 1884\nbroker_tls = no\nbroker_password = pässword\n", board.Files["I:\\bfdn.ini"]);
        Assert.AreEqual(_folder.Image.FullPath, board.Image);
    }

    [TestMethod]
    public async Task A_runtime_that_would_refuse_the_image_is_caught_and_the_library_named()
    {
        var board = new NanoffStandIn { NetChecksum = 0x6DFA71D6 };
        Assert.Contains("needs System.Net with checksum 0x8EFB9944.", (await FlashAsync(board))!);
        Assert.IsNull(board.Image);
    }

    [TestMethod]
    public async Task A_chip_that_could_not_start_the_runtime_is_not_written_to()
    {
        var board = new NanoffStandIn { Revision = "v1.0" };
        Assert.Contains("--target ESP32_PSRAM_REV0", (await FlashAsync(board))!);
        Assert.IsNull(board.Runtime);
    }

    [TestMethod]
    [DataRow("write", "Writing the settings failed: nanoff did not write the file.")]
    [DataRow("exception", "Writing the settings failed: nanoff did not write the file.")]
    [DataRow("deploy", "Deploying the firmware failed: nanoff exited with 210.")]
    public async Task A_failure_that_nanoff_may_call_a_success_is_a_failure(string fails, string message) =>
        Assert.AreEqual(message, await FlashAsync(new NanoffStandIn { Fails = fails }));

    [TestMethod]
    [DataRow(Pem, Pem + "\0")]
    [DataRow("0 a DER file", "0 a DER file")]
    public async Task A_PEM_certificate_gets_its_terminator(string file, string deployed)
    {
        _folder.Files.Write("ca", file);
        _folder.Files.Write("wifi.json", """{ "WirelessClient": { "Ssid": "lab" }, "CACertificatesPath": "ca" }""");
        var board = new NanoffStandIn();
        await FlashAsync(board);
        Assert.AreEqual(deployed, Encoding.ASCII.GetString(Convert.FromBase64String((string)board.Network!["CACertificates"]!)));
        Assert.IsNull(board.Network["CACertificatesPath"]);
    }

    [TestMethod]
    public void The_only_USB_port_is_taken_and_several_are_listed()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Inconclusive("Windows lists its ports in the registry.");
        }

        string? Problem() => SerialPorts.FindProblem(SerialPorts.Likely(_folder.Files.Folder));

        _folder.Files.Write("ttyS0", "");
        _folder.Files.Write("cu.Bluetooth-Incoming-Port", "");
        Assert.StartsWith("no board", Problem());
        var first = _folder.Files.Write("cu.usbserial-0001", "");
        Assert.IsNull(Problem());
        var second = _folder.Files.Write("ttyUSB0", "");
        Assert.Contains($"{first}, {second}", Problem()!);
    }

    private Deployment Deployment()
    {
        var (settings, network) = _folder.Open();
        _folder.Files.Write("ESP32_PSRAM_REV3-1.2.3.4.zip", "");
        return new Deployment(settings, network, _folder.Image, new Runtime(Flasher.DefaultTarget, "1.2.3.4", _folder.Files.Folder));
    }

    private Task<string?> FlashAsync(NanoffStandIn board) =>
        new Flasher(board.RunAsync, NanoffStandIn.Port, TextWriter.Null).FlashAsync(Deployment());
}
