using Bfdn.Emulator.Physical;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Board;

/// <summary>The control loop against what the board's runtime does to it: collections, blocking calls and slow steps.</summary>
[TestClass]
public sealed class RuntimeTests
{
    private static readonly World Maze = Mazes.WithLoops(8, 8, 6, 1);

    [TestMethod]
    [DataRow("yes")]
    [DataRow("no")]
    public void The_heap_fills_only_if_the_robot_does_not_collect(string collect)
    {
        var rig = new FloorRig(Maze, seed: 2, settings: $"collect_garbage = {collect}");
        rig.Press(2500);
        rig.AssertCompletes(Maze);
        Assert.AreEqual(collect == "no", rig.Board.ForcedCollections > 0);
        Assert.AreEqual(collect == "no", rig.Health.FreeHeapBytes == 0);

        // A collection takes 200 ms or more, so none came while the motors ran. With this seed no transfer sticks either.
        Assert.AreEqual(collect == "no", rig.Body.Timer.WorstMs >= 200, $"the worst step took {rig.Body.Timer.WorstMs} ms");
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void The_watchdog_stops_a_robot_whose_runtime_hangs(bool bypassed)
    {
        var rig = new FloorRig(Maze, build: new RobotBuild { Wiring = bypassed ? WiringFaults.NoWatchdog : WiringFaults.None });
        rig.Press(2500);
        rig.Until(() => rig.Loop.Explorer.HasMove && double.Hypot(rig.Chassis.X, rig.Chassis.Y) > 60);
        rig.Board.Advance(rig.Board.UntilNextStepMs);
        rig.Chassis.Advance(240);
        Assert.AreEqual(bypassed, rig.Chassis.IsPowered);
    }

    [TestMethod]
    public void A_transfer_that_sticks_once_in_every_few_cells_costs_only_time()
    {
        var rig = new FloorRig(Maze);
        var reads = 0;
        rig.AlterRange = (_, mm) => ++reads % 500 == 0 ? rig.StickBus() : mm;
        rig.Press(2500);
        rig.AssertCompletes(Maze);
        Assert.IsGreaterThan(1000, rig.Body.Timer.WorstMs);
    }

    [TestMethod]
    public void A_bus_that_stays_stuck_brakes_the_robot_at_once_and_strands_it()
    {
        var rig = new FloorRig(Maze);
        rig.Press(2500);
        rig.Until(() => rig.Loop.Explorer.HasMove && double.Hypot(rig.Chassis.X, rig.Chassis.Y) > 60);
        rig.AlterRange = (_, _) => rig.StickBus();
        rig.Until(() => !rig.IsDriving, 200);
        rig.Until(() => rig.Fault != Fault.None, 5000);
        rig.AssertStranded(Fault.SilentSensor);
        Assert.IsGreaterThan(0, rig.Chassis.LeastClearanceMm);
    }

    [TestMethod]
    [DataRow(35)]
    [DataRow(65)]
    [DataRow(100)]
    public void The_robot_times_its_steps_and_drives_safely_at_them(int controlMs)
    {
        var maze = Mazes.WithLoops(6, 6, 4, controlMs);
        var rig = new FloorRig(maze, controlMs: controlMs);
        rig.Press(2500);
        rig.AssertCompletes(maze);
        Assert.IsInRange(controlMs - 2, controlMs + 15, rig.Body.Timer.MeanMs);
        Assert.IsInRange(controlMs + 50, controlMs + 110, rig.Body.Timer.WorstMs);
    }

    [TestMethod]
    [DataRow(160)]
    [DataRow(1000)]
    public void Steps_that_are_too_slow_stop_the_robot_before_it_leaves_the_root(int controlMs)
    {
        var rig = new FloorRig(Maze, controlMs: controlMs);
        rig.Press(30 * controlMs);
        rig.Until(() => rig.Fault != Fault.None);
        rig.AssertStranded(Fault.SlowSteps);
        Assert.ContainsSingle(rig.Visited);
        Assert.IsGreaterThan(0, rig.Chassis.LeastClearanceMm);
    }

    [TestMethod]
    public void A_spin_that_makes_next_to_no_headway_ends_with_a_fault()
    {
        // Motors that can barely turn do not stall.
        var rig = new FloorRig(Maze, build: new RobotBuild { TopSpeedMmPerS = 5 });
        rig.Press(2500);
        rig.Until(() => rig.Fault != Fault.None, 12_000);
        rig.AssertStranded(Fault.SpinTimeout);
    }

    [TestMethod]
    public void A_sag_is_not_a_low_battery_and_a_pack_that_recovers_a_little_stays_low()
    {
        var rig = new FloorRig(Maze);
        bool LowAfter(double volts, int ms)
        {
            rig.Board.BatteryVolts = volts;
            rig.Wait(ms);
            return rig.Health.IsBatteryLow;
        }

        Assert.IsFalse(LowAfter(7.6, 5000));
        Assert.AreEqual(7600, rig.Health.BatteryMillivolts, 20);
        Assert.IsFalse(LowAfter(6.2, 2000));
        Assert.IsTrue(LowAfter(6.9, 30_000));
        Assert.IsTrue(LowAfter(7.2, 30_000));
        Assert.IsFalse(LowAfter(0, 2000));
    }

    [TestMethod]
    public void Without_a_divider_in_its_settings_a_robot_ignores_the_pin()
    {
        var platform = new FakePlatform { Files = { ["bfdn.ini"] = "broker_host = h" } };
        var health = new HealthMonitor(platform, new SettingsStore(platform));
        health.Step(20, standing: true);
        Assert.AreEqual((0, false), (health.BatteryMillivolts, health.IsBatteryLow));
    }
}
