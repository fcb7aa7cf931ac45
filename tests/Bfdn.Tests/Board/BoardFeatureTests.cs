using Bfdn.Emulator.Physical;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Board;

/// <summary>What a whole board and the planner do together beyond the first form of the protocol.</summary>
[TestClass]
public sealed class BoardFeatureTests
{
    private const string Ring = """
        o---o---o---o
        |           |
        o   o---o   o
        |   |   |   |
        o   o   o   o
        | S         |
        o---o---o---o
        """;

    private static readonly World Maze = WorldLoader.Parse(Ring);

    [TestMethod]
    public void A_wall_that_is_put_in_a_known_gap_is_met_reported_and_mapped()
    {
        var rig = new FloorRig(Maze);
        rig.Press(2500);
        rig.Until(() => rig.Loop.Explorer.HasMove);
        var walled = WorldLoader.Parse(
            rig.Loop.Explorer.Turn == 2 ? Ring.Replace("o   o   o   o", "o---o   o   o") : Ring.Replace("| S  ", "| S |"));
        rig.Chassis.Floor = new Floor(walled.Grid!);
        rig.AssertCompletes(walled);
        Assert.Contains("a wall was in the way", rig.Panel.Lines);
        Fleet.AssertExactMap(rig.Planner, walled);
    }

    [TestMethod]
    public void The_planner_learns_the_firmwares_version_and_why_the_robot_stopped()
    {
        var rig = new FloorRig(Maze).UnderWay();
        Assert.AreEqual(typeof(ControlLoop).Assembly.GetName().Version!.ToString(3), rig.Session.Firmware);
        rig.Press(1);
        rig.AssertStranded(Fault.StopButton);
        Assert.AreEqual("the button was pressed", rig.Session.WhyStopped);

        rig.PutAtRoot(Maze);
        rig.Press(2500);
        rig.AssertCompletes(Maze);
        Assert.AreEqual(
            (null, 1, "the button was pressed"), (rig.Session.WhyStopped, rig.Session.Health!.FaultNumber, rig.Session.Health.LastFault));
    }

    [TestMethod]
    public void A_blink_flashes_the_light_for_a_while()
    {
        var rig = new FloorRig(Maze);
        int Flashes(int ms)
        {
            var flashes = 0;
            while (ms > 0)
            {
                var wasLit = rig.Panel.Lit;
                ms -= rig.Step();
                flashes += rig.Panel.Lit && !wasLit ? 1 : 0;
            }

            return flashes;
        }

        rig.Wait(2000);
        Assert.IsTrue(rig.Planner.Command(FloorRig.Name, RobotCommand.Blink));
        Assert.IsInRange(27, 31, Flashes(10_000));
        Assert.IsInRange(9, 11, Flashes(10_000));
    }

    [TestMethod]
    public void Battery_steps_and_heap_reach_the_planner_and_a_reboot_clears_them()
    {
        var rig = new FloorRig(Maze, controlMs: 50).UnderWay();
        rig.Wait(11_000);
        var health = rig.Session.Health!;
        Assert.AreEqual(7.8, health.BatteryVolts!.Value, 0.02);
        Assert.IsInRange(48, 70, health.MeanStepMs!.Value);
        Assert.IsInRange(health.MeanStepMs.Value, 160, health.WorstStepMs!.Value);
        Assert.AreEqual((3_900_000, false, null), (health.FreeHeapBytes, health.LowBattery, health.LastFault));

        rig.Reboot(2);
        rig.Until(() => rig.Session.BootId == 2);
        Assert.IsNull(rig.Session.Health);
    }

    [TestMethod]
    public void A_robot_with_a_low_battery_comes_home_and_the_mission_is_not_complete()
    {
        var maze = WorldLoader.Parse("o---o\n" + string.Concat(Enumerable.Repeat("|   |\no   o\n", 31)) + "| S |\no---o\n");
        var rig = new FloorRig(maze).UnderWay();
        rig.Board.BatteryVolts = 6.6;
        rig.Until(() => rig.Session.Robot.SentHome);
        Assert.IsGreaterThan(1, rig.Chassis.Cell.Y);
        rig.Wait(60_000);
        Assert.AreEqual((new Cell(0, 0), false), (rig.Chassis.Cell, rig.IsDriving));
        Assert.IsLessThan(32, rig.Visited.Count);
        Assert.AreNotEqual(MissionPhase.Complete, rig.Planner.Phase);
    }

    [TestMethod]
    public void A_robot_in_a_mission_refuses_to_test_itself_or_to_write_its_flash_on_the_move()
    {
        var rig = new FloorRig(Maze).UnderWay();
        foreach (var (index, command) in new[] { RobotCommand.Calibrate, RobotCommand.Configure }.Index())
        {
            rig.Planner.Command(FloorRig.Name, command, "track_mm=90");
            rig.Until(() => rig.Session.Health?.Outcomes == index + 1, 500);
            Assert.IsTrue(rig.Session.Health!.Failed);
            Assert.Contains("because the robot is busy", rig.Session.Health.Outcome!);
        }

        rig.AssertCompletes(Maze);
        Assert.AreEqual("", rig.Settings.Changes);
    }

    [TestMethod]
    public void Nor_does_it_write_its_flash_while_it_rolls_on_after_its_visit()
    {
        var rig = new FloorRig(Maze).UnderWay();
        rig.Until(() => !rig.Body.IsBusy);
        Assert.IsTrue(rig.IsDriving);

        // The planner's next move would make it busy again.
        rig.Loop.Explorer.Stalled = true;
        rig.Planner.Pause();
        rig.Planner.Command(FloorRig.Name, RobotCommand.Configure, "track_mm=90");
        rig.Until(() => rig.Session.Health?.Outcomes == 1, 500);
        Assert.AreEqual((true, ""), (rig.Session.Health!.Failed, rig.Settings.Changes));
    }

    [TestMethod]
    public void A_test_that_the_button_stops_is_reported_and_leaves_a_spare_a_spare()
    {
        var rig = new FloorRig(Maze);
        rig.Chassis.PutDown(CalibrationLayout.Floor(), CalibrationLayout.Start);
        rig.Until(() => rig.Planner.Find(FloorRig.Name)?.Health is not null, 2000);
        var joins = rig.Session.Joins;
        rig.Planner.Command(FloorRig.Name, RobotCommand.SelfTest);
        rig.Until(() => rig.IsDriving && rig.Session.Health!.Testing);
        rig.Press(1);
        rig.AssertStranded(Fault.StopButton);
        Assert.IsTrue(rig.Session.Health is { Testing: false, Failed: true, Outcome: "self-test: stopped: the button was pressed" });
        Assert.AreEqual((joins, Exchange.None), (rig.Session.Joins, rig.Session.Exchange));
    }

    /// <summary>The example in docs/protocol.md.</summary>
    [TestMethod]
    public void A_health_report_has_its_documented_bytes_and_may_grow()
    {
        const string Bytes = "14 44 33 22 11 01 00 01 F4 1A 23 00 82 00 60 82 3B 00 02 4F 02 6F 6B";
        Assert.Contains(Bytes, File.ReadAllText(Repository.PathOf("docs/protocol.md")));
        var report = new HealthReport
        {
            BootId = 0x11223344,
            Outcomes = 1,
            LowBattery = true,
            BatteryMillivolts = 6900,
            MeanStepMs = 35,
            WorstStepMs = 130,
            FreeHeapBytes = 3_900_000,
            FaultNumber = 2,
            Outcome = "ok",
        };
        var buffer = new byte[HealthReport.MaxSize];
        Assert.AreEqual(Bytes.Replace(" ", ""), Convert.ToHexString(buffer, 0, report.Write(buffer)));

        var grown = Convert.FromHexString(Bytes.Replace(" ", "") + "5A0100");
        var read = new HealthReport();
        Assert.IsTrue(read.Read(grown, grown.Length));
        Assert.AreEqual((6900, 130, "ok", null), (read.BatteryMillivolts, read.WorstStepMs, read.Outcome, read.LastFault));
        Assert.IsFalse(read.Read(grown, 18));
    }
}
