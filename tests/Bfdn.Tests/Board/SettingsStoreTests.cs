using Bfdn.Robot.Board;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class SettingsStoreTests
{
    private readonly FakePlatform _flash = new() { Files = { ["bfdn.ini"] = "broker_host = h\ntrack_mm = 80" } };

    [TestMethod]
    public void A_change_outlasts_a_reboot_overrides_the_deployed_file_and_can_be_taken_back()
    {
        new SettingsStore(_flash).Change("track_mm = 90\nmission = lab");
        var store = new SettingsStore(_flash);
        Assert.AreEqual((90f, "lab"), (store.Current.Calibration.TrackMm, store.Current.Mission));

        store.Change("track_mm =");
        store = new SettingsStore(_flash);
        Assert.AreEqual((80f, "lab"), (store.Current.Calibration.TrackMm, store.Current.Mission));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    public void A_write_torn_at_any_byte_leaves_the_settings_before_it(int earlierWrites)
    {
        for (var write = 1; write <= earlierWrites; write++)
        {
            new SettingsStore(_flash).Change($"track_mm = {80 + write}");
        }

        var length = 0;
        _flash.Tear = text => length < text.Length ? text[..length] : text;
        while (Record(() => new SettingsStore(_flash).Change("track_mm = 99.5")) is InvalidOperationException)
        {
            Assert.AreEqual(80 + earlierWrites, new SettingsStore(_flash).Current.Calibration.TrackMm);
            length++;
        }

        Assert.IsGreaterThan(40, length);
        Assert.AreEqual(99.5f, new SettingsStore(_flash).Current.Calibration.TrackMm);
    }

    [TestMethod]
    public void A_changed_digit_fails_the_checksum()
    {
        new SettingsStore(_flash).Change("track_mm = 90");
        _flash.Files["changes1.ini"] = _flash.Files["changes1.ini"].Replace("= 90", "= 99");
        Assert.AreEqual(80, new SettingsStore(_flash).Current.Calibration.TrackMm);
    }

    /// <summary>Robots keep these files for good, so this text must always open.</summary>
    [TestMethod]
    public void Format_1_opens()
    {
        _flash.Files["changes1.ini"] = "format = 1\nsequence = 7\ntrack_mm = 90\nchecksum = 61949 2967\n";
        Assert.AreEqual(90, new SettingsStore(_flash).Current.Calibration.TrackMm);
    }

    [TestMethod]
    [DataRow("cell_mm = 200\ntrack_mm = 5", "line 2: track_mm must be a number from 20 to 500")]
    [DataRow("trak_mm = 90", "line 1: not a known setting")]
    [DataRow("track_mm =", "line 1: track_mm must be given a value, for it has no change to take back")]
    [DataRow("broker_host = elsewhere", "line 1: broker_host must be set by cable")]
    [DataRow("body = bench", "line 1: body must be set by cable")]
    public void A_bad_change_is_named_and_changes_nothing(string change, string message)
    {
        var store = new SettingsStore(_flash);
        Assert.AreEqual(message, Assert.ThrowsExactly<ArgumentException>(() => store.Change(change)).Message);
        Assert.AreEqual((180f, 1), (store.Current.Calibration.CellMm, _flash.Files.Count));
    }

    [TestMethod]
    public void A_board_without_its_settings_file_says_so() => Assert.Contains(
        "bfdn.ini is not on the board", Assert.ThrowsExactly<ArgumentException>(() => new SettingsStore(new FakePlatform())).Message);

    private static InvalidOperationException? Record(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (InvalidOperationException problem)
        {
            return problem;
        }
    }
}
