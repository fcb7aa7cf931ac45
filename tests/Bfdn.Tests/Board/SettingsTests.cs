using System.Text.RegularExpressions;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed partial class SettingsTests
{
    [TestMethod]
    public void A_file_from_Notepad_is_read()
    {
        var settings = Settings.Parse(
            "\uFEFFbroker_host = 10.0.0.2\r\n# a comment\r\n\r\nbroker_tls=yes\r\nbroker_password = a#b=c\r\nbody = desk\r\n"
                + "left_ticks_per_mm = -20.25");
        Assert.AreEqual(
            ("10.0.0.2", 8883, "a#b=c", BodyKind.Desk), (settings.BrokerHost, settings.BrokerPort, settings.BrokerPassword, settings.Body));
        Assert.AreEqual(-20.25f, settings.Calibration.LeftTicksPerMm);
    }

    [TestMethod]
    [DataRow("track = 84", "line 2: not a known setting")]
    [DataRow("hunter2", "line 2: not a known setting, for it is not of the form key = value")]
    [DataRow("track_mm = 8,4", "line 2: track_mm must be a number with a point for its decimals, and no comma")]
    [DataRow("track_mm = 84 mm", "line 2: track_mm must be a number alone, with no unit, and a blank before a remark")]
    [DataRow("\r\n\rbody = legs", "line 4: body must be wheels|desk|bench")]
    [DataRow("broker_host = 192,168.4.2", "line 2: broker_host must be a host name or an IP address")]
    [DataRow("broker_host = \"h", "line 2: broker_host must be a host name or an IP address")]
    [DataRow("broker_host = 192.168.4.256", "line 2: broker_host must be an IP address of four numbers up to 255")]
    [DataRow("broker_host = 192.168.4", "line 2: broker_host must be an IP address of four numbers up to 255")]
    [DataRow("broker_host = http://h", "line 2: broker_host must be a host, with nothing but mqtt:// or mqtts:// before it")]
    [DataRow("broker_host = h:mqtt", "line 2: broker_host must be a host, with a port from 1 to 65535 after its colon")]
    [DataRow("broker_host = mqtt://me:pw@h", "line 2: broker_host must be without a user: see broker_user and broker_password")]
    [DataRow("broker_host = h:1\nbroker_port = 2", "line 2: broker_host must be without a port, or with that of broker_port")]
    [DataRow("broker_host = mqtts://h\nbroker_tls = no", "line 3: broker_tls must be yes, as the start of broker_host says")]
    [DataRow("track_mm = 8.4.1", "line 2: track_mm must be a number from 20 to 500")]
    [DataRow("deadband_percent =", "line 2: deadband_percent must be a number from 0 to 60")]
    [DataRow("broker_port = 1883.5", "line 2: broker_port must be a whole number")]
    [DataRow("left_ticks_per_mm = 0", "line 2: left_ticks_per_mm must be a number from 1 to 1000, with or without a minus sign")]
    [DataRow("body = legs", "line 2: body must be wheels|desk|bench")]
    [DataRow("format = 2", "line 2: format must be 1")]
    [DataRow("mission = a/#", "line 2: mission must be 1 to 32 letters, digits, '-' or '_'")]
    [DataRow("broker_host =", "broker_host is missing")]
    public void A_mistake_is_named_with_its_line(string line, string message) =>
        Assert.AreEqual(message, Assert.ThrowsExactly<ArgumentException>(() => Settings.Parse($"broker_host = h\n{line}")).Message);

    [TestMethod]
    [DataRow("broker_host = 192.168.4.2  # the laptop", "192.168.4.2", 1883, false)]
    [DataRow("; the lab\rBroker_Host = \"192.168.4.2\"\t; ours\rbroker_port = 1884 // spare", "192.168.4.2", 1884, false)]
    [DataRow("broker_host\u00A0=\u00A0\u201Clab.local\u201D", "lab.local", 1883, false)]
    [DataRow("broker_host = mqtt://192.168.4.2:1885/", "192.168.4.2", 1885, false)]
    [DataRow("broker_host = 'MQTTS://lab'", "lab", 8883, true)]
    [DataRow("broker_host = lab:8884\nbroker_tls = Yes", "lab", 8884, true)]
    [DataRow("broker_host = fd00::1", "fd00::1", 1883, false)]
    [DataRow("broker_host = mqtt://[fd00::1]:1884", "fd00::1", 1884, false)]
    public void The_broker_is_read_as_it_was_meant(string text, string host, int port, bool tls)
    {
        var settings = Settings.Parse(text);
        Assert.AreEqual((host, port, tls), (settings.BrokerHost, settings.BrokerPort, settings.BrokerTls));
    }

    [TestMethod]
    [DataRow("two words # and more")]
    [DataRow("\"in-quotes\"")]
    [DataRow("#starts-so")]
    public void A_password_is_the_whole_rest_of_its_line(string password) =>
        Assert.AreEqual(password, Settings.Parse($"broker_host = h\nbroker_password = {password} \n").BrokerPassword);

    [TestMethod]
    public void The_sample_file_has_every_size_at_its_default_and_each_sets_its_own_property()
    {
        var sample = File.ReadAllText(Repository.PathOf("firmware/Bfdn.Robot.Esp32/deploy/bfdn.sample.ini"));
        foreach (var property in typeof(Calibration).GetProperties())
        {
            var key = Capital().Replace(property.Name, "_$0").ToLowerInvariant();
            Assert.MatchesRegex($"\n(# )?{key} = ", sample);
            var byDefault = (float)property.GetValue(new Calibration())!;
            Assert.AreEqual(byDefault, property.GetValue(Settings.Parse(sample).Calibration), key);
            Assert.AreEqual(
                (int)byDefault + 1f, property.GetValue(Settings.Parse($"{sample}{key} = {(int)byDefault + 1}").Calibration), key);
        }

        Assert.IsNull(Settings.Parse(sample).BrokerPassword);
    }

    [TestMethod]
    public void The_name_comes_from_the_whole_MAC_address() =>
        Assert.AreEqual("esp-240ac400ff1b", Settings.RobotName([0x24, 0x0A, 0xC4, 0x00, 0xFF, 0x1B]));

    [GeneratedRegex("(?<!^)[A-Z]")]
    private static partial Regex Capital();
}
