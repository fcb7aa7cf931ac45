using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Bfdn.Emulator;
using Bfdn.Emulator.Physical;
using Bfdn.Robot.Esp32;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Board;

/// <summary>Holds the documents in hardware/ against the code.</summary>
[TestClass]
public sealed partial class HardwareTests
{
    private static readonly List<(int Gpio, string Name, string Direction)> Table =
    [
        .. PinRow().Matches(Read("pins.md")).Select(row =>
            (int.Parse(row.Groups[1].Value, CultureInfo.InvariantCulture), row.Groups[2].Value, row.Groups[3].Value)),
    ];

    [TestMethod]
    public void The_pin_table_has_the_firmwares_constants_and_no_pin_twice()
    {
        CollectionAssert.AreEquivalent(
            typeof(Pins).GetFields().Select(pin => ((int)pin.GetValue(null)!, pin.Name)).ToList(),
            Table.ConvertAll(row => (row.Gpio, row.Name)));
        CollectionAssert.AllItemsAreUnique(Table.ConvertAll(row => row.Gpio));
    }

    [TestMethod]
    public void Every_pin_is_one_that_an_ESP32_can_spare_for_that_use()
    {
        int[] strapping = [0, 2, 5, 12, 15], console = [1, 3], flash = [6, 7, 8, 9, 10, 11], psram = [16, 17];
        int[] absent = [20, 24, 28, 29, 30, 31, 37, 38];
        var usable = Enumerable.Range(0, 40).Except([.. strapping, .. console, .. flash, .. psram, .. absent]).ToList();
        Assert.IsNotEmpty(Table);

        // GPIO 2 must be low or open at reset, which the watchdog's input and its pull-down leave it.
        Assert.Contains((2, nameof(Pins.Watchdog), "out"), Table);
        Assert.IsInRange(32, 39, Pins.Battery, "Only ADC1 works while Wi-Fi is on.");
        foreach (var (gpio, name, direction) in Table.Where(row => row.Name != nameof(Pins.Watchdog)))
        {
            Assert.Contains(gpio, usable, name);
            Assert.IsTrue(gpio < 34 || direction == "in", $"{name}: GPIO {gpio} cannot drive, nor pull up");
        }
    }

    [TestMethod]
    public void The_wiring_diagram_joins_each_pin_to_the_terminal_in_the_table()
    {
        var labels = XDocument.Parse(Read("wiring.svg")).Descendants().Where(element => element.Name.LocalName == "text").ToList();
        var pins = labels.Where(label => label.Value.StartsWith("GPIO ", StringComparison.Ordinal)).ToList();
        CollectionAssert.AreEquivalent(Table.ConvertAll(row => $"GPIO {row.Gpio}"), pins.ConvertAll(pin => pin.Value));
        foreach (var pin in pins)
        {
            // The far end's label follows the pin's in the file.
            var terminal = labels[labels.IndexOf(pin) + 1].Value.Split(' ')[0];
            Assert.MatchesRegex($@"\n\| {pin.Value[5..]} \|[^|]*\|[^|]*\|[^|]* {terminal}\b", Read("pins.md"));
        }
    }

    [TestMethod]
    public void The_chassis_the_emulator_and_the_default_calibration_have_the_same_sizes()
    {
        double Size(string name) =>
            double.Parse(Regex.Match(Read("chassis.scad"), $@"\n{name} = (\d+);").Groups[1].Value, CultureInfo.InvariantCulture);

        var firmware = new Calibration();
        double[] drawn = [Size("radius"), Size("track"), Size("side_ahead"), Size("side_out"), Size("front_ahead"), Size("corridor")];
        double corridor = firmware.CellMm - firmware.WallMm;
        var (build, floor) = (RobotBuild.Reference, Geometry.Reference);
        CollectionAssert.AreEqual(
            drawn,
            new[] { floor.RadiusMm, build.TrackMm, build.SideAheadMm, build.LeftOutMm, build.FrontAheadMm, floor.CellMm - floor.WallMm });
        CollectionAssert.AreEqual(
            drawn,
            new[] { firmware.RadiusMm, firmware.TrackMm, firmware.SideAheadMm, (corridor / 2) - firmware.LeftWallMm,
                (corridor / 2) - firmware.FrontWallMm, corridor });
    }

    private static string Read(string file) => File.ReadAllText(Repository.PathOf($"hardware/{file}"));

    [GeneratedRegex(@"^\| (\d+) \| `(\w+)` \| ([^|]+) \|", RegexOptions.Multiline)]
    private static partial Regex PinRow();
}
