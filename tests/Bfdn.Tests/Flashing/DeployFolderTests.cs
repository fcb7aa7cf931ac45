using System.Text;
using Bfdn.Hosting.Mqtt;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Flashing;

[TestClass]
public sealed class DeployFolderTests : IDisposable
{
    private readonly FlashFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("bfdn.ini", null, "copy bfdn.sample.ini")]
    [DataRow("bfdn.ini", "broker_host = h\ntrack_mm = 1", "line 2: track_mm")]
    [DataRow("bfdn.ini", "broker_host = h\ncell_mm = 100", "too wide")]
    [DataRow("bfdn.ini", "cell_mm = 180\r\nbroker_host = h\r\nCell_mm = 250", "line 3: cell_mm is given twice, and line 1")]
    [DataRow("bfdn.ini", "broker_host = h\nbroker_password = secret-1\nbroker_password = secret-2", "given twice")]
    [DataRow("bfdn.ini", "broker_host = mqtts://h", "CACertificatesPath")]
    [DataRow("wifi.json", "{\n\"Password\": secret-1}", "wifi.json: line 2 is not JSON")]
    [DataRow("wifi.json", """{"Ssid": "lab"}""", "no \"WirelessClient\"")]
    [DataRow("wifi.json", """{"WirelessClient": {"Name": "lab"}}""", "\"Ssid\" must be")]
    [DataRow("wifi.json", """{"WirelessClient": {"Ssid": "a", "SSID": "b"}}""", "given twice")]
    [DataRow("wifi.json", """{"WirelessClient": {"Ssid": "YOUR-NETWORK"}}""", "still has the sample's network")]
    [DataRow("wifi.json", """{"WirelessClient": {"Ssid": "lab", "Password": 12345678}}""", "\"Password\" must be text")]
    [DataRow("wifi.json", """{"WirelessClient": {"Ssid": "lab", "Pass": "secret-1", "Authentication": "wpa2"}}""", "8 to 64")]
    [DataRow("wifi.json", """{"WirelessClient": {"Ssid": "lab", "Authentication": "WPA3"}}""", "one of WPA2")]
    [DataRow("wifi.json", """{"WirelessClient": {"Ssid": "lab"}, "CACertificatesPath": "gone.pem"}""", "gone.pem")]
    [DataRow("image.bin", "", "not a whole nanoFramework image")]
    public async Task Bad_files_are_refused_first_and_no_password_is_repeated(string file, string? text, string message)
    {
        _folder.Files.Write(file, text ?? "");
        if (text is null)
        {
            File.Delete(_folder.Files.PathOf(file));
        }

        var run = await _folder.CheckAsync();
        run.AssertRefused(message);
        Assert.DoesNotContain("secret", run.Error);
    }

    [TestMethod]
    [DataRow("utf-16", true)]
    [DataRow("utf-16", false)]
    [DataRow("utf-16BE", false)]
    [DataRow("utf-8", true)]
    [DataRow("latin1", false)]
    public void Settings_are_read_in_any_encoding(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            _folder.Files.PathOf("bfdn.ini"),
            [.. marked ? encoding.Preamble : [], .. encoding.GetBytes("broker_host = h\rbroker_user = jörg\rcell_mm = 200  # groß\r")]);
        Assert.AreEqual("broker_user = jörg, cell_mm = 200", string.Join(", ", _folder.Open().Settings.Shown.Skip(3)));
    }

    [TestMethod]
    public async Task A_check_shows_the_settings_as_read_and_its_doubts_but_no_password()
    {
        _folder.Files.Write("bfdn.ini", "broker_host = localhost:1884\nbroker_password = \"secret-1\"\nmission = a\nmission = a");
        var run = await _folder.CheckAsync("--port", "COM5");
        Assert.Contains(
            "  broker_host = localhost\n  broker_port = 1884\n  broker_tls = no\n  broker_password = (not shown)\n  mission = a\n"
            + "Wi-Fi:    lab\nPort:     COM5\n",
            run.Out);
        Assert.Contains("localhost is the robot itself", run.Error);
        Assert.Contains("quotes round it", run.Error);
        Assert.DoesNotContain("secret-1", run.Out + run.Error);
        Assert.DoesNotContain("made-up-wifi", run.Out + run.Error);
        Assert.AreEqual(2, run.Exit);
        Assert.Contains("cannot get a runtime from 127.0.0.1", run.Error);
    }

    [TestMethod]
    public void Missing_files_are_asked_for_and_the_password_that_is_made_up_signs_in()
    {
        File.Delete(_folder.Files.PathOf("bfdn.ini"));
        File.Delete(_folder.Files.PathOf("wifi.json"));
        Assert.Contains("four numbers", Assert.ThrowsExactly<InputException>(() => _folder.Open("a \"b\"", "", "10.0.0", "")).Message);
        Assert.IsFalse(File.Exists(_folder.Files.PathOf("bfdn.ini")));

        _folder.Open("10.0.0.2:1884", "");
        var (settings, network) = _folder.Open();
        Assert.AreEqual(("a \"b\"", "10.0.0.2", 1884), (network.Ssid, settings.Host, settings.Port));
        var password = Robot.Board.Settings.Parse(File.ReadAllText(_folder.Files.PathOf("bfdn.ini"))).BrokerPassword!;
        Assert.IsTrue(Accounts.Parse(File.ReadAllText(_folder.Files.PathOf("accounts.txt")), "").Admits("robot", password, "r1"));
    }

    [TestMethod]
    public void The_samples_pass_once_the_network_is_filled_in()
    {
        static string Sample(string name) => File.ReadAllText(Repository.PathOf($"firmware/Bfdn.Robot.Esp32/deploy/{name}"));

        _folder.Files.Write("bfdn.ini", Sample("bfdn.sample.ini"));
        _folder.Files.Write("wifi.json", Sample("wifi.sample.json").Replace("YOUR-", "OUR-OWN-", StringComparison.Ordinal));
        var (settings, network) = _folder.Open();
        Assert.IsEmpty(settings.Notes.Concat(network.Notes));
    }
}
