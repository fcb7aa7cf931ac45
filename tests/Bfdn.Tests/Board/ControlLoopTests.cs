using Bfdn.Emulator;
using Bfdn.Emulator.Physical;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class ControlLoopTests
{
    private static readonly World Maze = WorldLoader.Parse("""
        o---o---o---o
        |           |
        o   o---o   o
        |   |       |
        o   o   o   o
        |       |   |
        o   o---o   o
        | S |       |
        o---o---o---o
        """);

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_robot_started_by_its_button_explores_and_comes_home(bool tags)
    {
        var rig = new FloorRig(Maze, tags).UnderWay();
        rig.AssertCompletes(Maze);
        if (!tags)
        {
            Fleet.AssertExactMap(rig.Planner, Maze);
        }
    }

    [TestMethod]
    public void A_root_that_is_open_behind_the_robot_is_mapped_so()
    {
        var world = World.FromGrid(Maze.Grid!, new Cell(2, 2));
        var rig = new FloorRig(world);
        rig.Press(2500);
        rig.AssertCompletes(world);
        Fleet.AssertExactMap(rig.Planner, world);
    }

    [TestMethod]
    public void A_robot_that_boots_waits_and_a_short_press_does_not_start_it()
    {
        var rig = new FloorRig(Maze);
        rig.Press(1000);
        rig.AssertStranded(Fault.None);
    }

    [TestMethod]
    public void A_robot_that_reboots_in_the_maze_waits_until_the_operator_has_carried_it_back()
    {
        var rig = new FloorRig(Maze).UnderWay();
        rig.Until(() => rig.Visited.Count == 5);
        rig.Reboot(2);
        rig.AssertStranded(Fault.None);

        rig.PutAtRoot(Maze);
        rig.Planner.CarryBack(FloorRig.Name);
        rig.AssertCompletes(Maze);
        Fleet.AssertExactMap(rig.Planner, Maze);
    }

    [TestMethod]
    public void The_button_stops_the_motors_at_once_and_holding_it_does_not_restart_them()
    {
        var rig = new FloorRig(Maze).UnderWay();
        rig.Press(1);
        Assert.IsFalse(rig.IsDriving);
        rig.Wait(40);
        rig.Press(10_000);
        rig.AssertStranded(Fault.StopButton);

        rig.PutAtRoot(Maze);
        rig.Press(2500);
        rig.AssertCompletes(Maze);
    }

    [TestMethod]
    public void A_pause_stops_the_robot_between_cells_and_it_goes_on_afterwards()
    {
        var rig = new FloorRig(Maze).UnderWay();
        rig.Announce(MissionPhase.Paused);
        rig.Step();
        for (var ms = 0; ms < 60_000; ms += rig.Step())
        {
            Assert.IsFalse(rig.IsDriving);
        }

        Assert.IsLessThan(100, rig.Chassis.Y);
        rig.Announce(MissionPhase.Running);
        rig.AssertCompletes(Maze);
    }

    [TestMethod]
    public void A_robot_paused_between_cells_keeps_its_link_and_gets_it_back_after_an_outage()
    {
        var rig = new FloorRig(Maze).UnderWay();
        var dials = 0;
        rig.Link.Dialled = () => dials++;
        rig.Announce(MissionPhase.Paused);
        rig.Wait(60_000);
        Assert.AreEqual(0, dials);

        rig.Link.Close();
        rig.Until(() => rig.Link.IsOpen, 2000);
        rig.Announce(MissionPhase.Running);
        rig.AssertCompletes(Maze);
    }

    [TestMethod]
    public void An_exception_stops_the_motors()
    {
        var rig = new FloorRig(Maze).UnderWay();
        rig.AlterRange = (_, _) => throw new IOException("the bus hung");
        rig.Until(() => !rig.IsDriving, 100);
        rig.AssertStranded(Fault.Exception);
        Assert.ContainsSingle(line => line.Contains("the bus hung"), rig.Panel.Lines);
    }

    [TestMethod]
    public void Jammed_wheels_stop_the_motors()
    {
        var rig = new FloorRig(Maze).UnderWay();
        rig.Chassis.WheelsJammed = true;
        rig.Until(() => rig.Fault != Fault.None, 900);
        rig.AssertStranded(Fault.Stall);
    }

    [TestMethod]
    public void An_encoder_that_counts_backwards_is_a_stall_and_not_a_runaway()
    {
        var rig = new FloorRig(Maze, settings: "left_ticks_per_mm = -20.9");
        rig.Press(2500);
        rig.Until(() => rig.IsDriving);
        rig.Until(() => rig.Fault != Fault.None, 900);
        rig.AssertStranded(Fault.Stall);
    }

    [TestMethod]
    [DataRow(Sensor.Left)]
    [DataRow(Sensor.Front)]
    [DataRow(Sensor.Right)]
    public void A_silent_sensor_stops_the_motors(int silent)
    {
        var rig = new FloorRig(Maze).UnderWay();
        rig.AlterRange = (sensor, mm) => sensor == silent ? Sensor.NoSample : mm;
        rig.Until(() => rig.Fault != Fault.None, 450);
        rig.AssertStranded(Fault.SilentSensor);
    }

    [TestMethod]
    public void A_wall_that_comes_and_goes_is_not_guessed()
    {
        var rig = new FloorRig(Maze).UnderWay();
        var samples = 0;
        rig.AlterRange = (sensor, mm) => sensor != Sensor.Right ? mm : samples++ % 2 == 0 ? 54 : 234;
        rig.Until(() => rig.Fault != Fault.None);
        rig.AssertStranded(Fault.UnclearWall);
        Assert.AreEqual(1, rig.Planner.Map.Count);
    }

    [TestMethod]
    public void A_robot_next_door_that_reads_half_way_between_wall_and_gap_does_not_strand_this_one()
    {
        var rig = new FloorRig(Maze).UnderWay();
        var samples = 0;
        rig.AlterRange = (sensor, mm) => sensor != Sensor.Right ? mm : samples++ % 2 == 0 ? 109 : 119;
        rig.Until(() => rig.Planner.Map.Count > 1 || rig.Fault != Fault.None);
        Assert.AreEqual(Fault.None, rig.Fault);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void The_robot_stops_short_of_an_obstacle_and_goes_on_only_if_it_is_taken_away(bool takenAway)
    {
        // The near edge of a robot that stands in the second cell.
        double edge = Geometry.Reference.CellMm - Geometry.Reference.RadiusMm;
        var rig = new FloorRig(Maze);
        rig.Press(2500);
        rig.Until(() => rig.Loop.Explorer.HasMove);
        rig.AlterRange = (sensor, mm) => sensor == Sensor.Front ? (int)(edge - rig.Chassis.Y - RobotBuild.Reference.FrontAheadMm) : mm;
        rig.Wait(10_000);
        Assert.IsFalse(rig.IsDriving);
        Assert.IsInRange(15, 50, edge - rig.Chassis.Y - Geometry.Reference.RadiusMm);
        if (takenAway)
        {
            rig.AlterRange = (_, mm) => mm;
            rig.AssertCompletes(Maze);
        }
        else
        {
            rig.Until(() => rig.Fault != Fault.None);
            rig.AssertStranded(Fault.Obstacle);
        }
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(4)]
    public void A_wall_that_only_stops_the_wheels_is_backed_away_from(int stepsOfLeftSlip)
    {
        var rig = new FloorRig(Maze);
        rig.Press(2500);
        rig.Until(() => rig.Loop.Explorer.HasMove);
        rig.Until(() => rig.Chassis.Y > 30);

        rig.Chassis.WheelsJammed = true;
        for (var step = 0; step < stepsOfLeftSlip; step++)
        {
            rig.LeftSlipTicks += 25;
            rig.Step();
        }

        rig.Until(() => rig.Body.WasBlocked, 2000);
        rig.Chassis.WheelsJammed = false;
        rig.Until(() => !rig.Body.IsBusy);
        Assert.AreEqual(0, rig.Chassis.Y, 15);
        Assert.AreEqual(0b0100, rig.Body.Here.Walls & 0b0100);
    }

    [TestMethod]
    public void The_robot_outlasts_a_broker_outage_and_never_dials_while_it_rolls()
    {
        var rig = new FloorRig(Maze).UnderWay();
        var dials = 0;
        rig.Link.Dialled = () => dials += rig.IsDriving ? 1000 : 1;
        rig.Link.BrokerUp = false;
        rig.Wait(60_000);
        rig.Link.BrokerUp = true;
        rig.AssertCompletes(Maze);
        Assert.IsInRange(5, 15, dials);
    }

    [TestMethod]
    public void A_write_that_the_tag_loses_is_noticed_and_made_again()
    {
        var rig = new FloorRig(Maze, tags: true);
        var pages = 0;
        rig.Tags.LosesPage = _ => ++pages % 7 == 0;
        rig.UnderWay().AssertCompletes(Maze);
    }

    [TestMethod]
    public void A_torn_write_strands_the_robot_and_leaves_no_record()
    {
        var rig = new FloorRig(Maze, tags: true).UnderWay();
        rig.Tags.LosesPage = offset => offset % 16 >= 8;
        rig.Until(() => rig.Fault != Fault.None);
        rig.AssertStranded(Fault.Tag);
        var tag = rig.Tags.At(new Cell(0, 1));
        Assert.AreNotEqual(0, tag[0]);
        Assert.AreEqual(TagRecord.Unclaimed, TagRecord.Find(tag, Ports.GridDegree, rig.Planner.Options.MissionId));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void A_missing_tag_strands_the_robot_in_that_cell_and_the_light_says_why(int y)
    {
        var rig = new FloorRig(Maze, tags: true);
        rig.Tags.IsMissing = cell => cell == new Cell(0, y);
        rig.Press(2500);
        rig.Until(() => rig.Fault != Fault.None);
        rig.AssertStranded(Fault.Tag);
        Assert.AreEqual(new Cell(0, y), rig.Chassis.Cell);

        var flashes = 0;
        for (var ms = 0; ms < StatusLight.PeriodMs; ms += ControlLoop.PeriodMs)
        {
            var wasLit = rig.Panel.Lit;
            rig.Loop.Step(ControlLoop.PeriodMs);
            flashes += rig.Panel.Lit && !wasLit ? 1 : 0;
        }

        Assert.AreEqual((int)Fault.Tag, flashes);
    }
}
