using Bfdn.Emulator;
using Bfdn.Emulator.Physical;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class MotionTests
{
    [TestMethod]
    public void The_floor_has_the_classic_sizes_and_a_post_at_each_corner()
    {
        var floor = new Floor(Corridor(2));
        Assert.AreEqual(84, floor.Cast(0, 0, 0), 1e-9);
        Assert.AreEqual(264, floor.Cast(0, 0, Math.PI / 2), 1e-9);
        Assert.AreEqual(54, floor.Clearance(-30, 90), 1e-9);

        var open = new Floor(Mazes.WithLoops(3, 3, 4, 1).Grid!);
        Assert.AreEqual(84 * Math.Sqrt(2), open.Clearance(180, 180), 1e-9);
    }

    [TestMethod]
    [DataRow(0, Compass.South)]
    [DataRow(1, Compass.West)]
    [DataRow(2, Compass.North)]
    [DataRow(3, Compass.East)]
    public void A_turn_leads_to_the_centre_of_that_neighbour(int turn, int side)
    {
        var start = new Cell(1, 1);
        var maze = new GridMaze(3, 3);
        maze.Open(start, side);
        var robot = Scanned(maze, start, new Noise(1, turn));
        Assert.AreEqual(15 ^ (1 << turn), robot.Body.Here.Walls);

        Move(robot, turn);
        Assert.AreEqual((side, 0b1110, false), (robot.Chassis.Facing, robot.Body.Here.Walls, robot.Body.WasBlocked));
        Assert.AreEqual(start.Step(side).X * Geometry.Reference.CellMm, robot.Chassis.X, 10);
        Assert.AreEqual(start.Step(side).Y * Geometry.Reference.CellMm, robot.Chassis.Y, 10);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void A_robot_sent_at_a_wall_ends_as_it_began_and_reports_the_wall(int turn)
    {
        var start = new Cell(1, 1);
        var maze = new GridMaze(3, 3);
        maze.Open(start, (turn + 3) & 3);
        var walled = new Floor(maze);

        // The wall comes only after the robot has seen a gap there.
        var open = new GridMaze(3, 3);
        open.Open(start, (turn + 3) & 3);
        open.Open(start, (turn + 2) & 3);
        var robot = Scanned(open, start, new Noise(1, turn));
        var walls = robot.Body.Here.Walls;
        robot.Chassis.Floor = walled;

        Move(robot, turn);
        Assert.IsTrue(robot.Body.WasBlocked);
        Assert.AreEqual((Compass.North, walls | (1 << turn)), (robot.Chassis.Facing, robot.Body.Here.Walls));
        Assert.AreNotEqual(walls, robot.Body.Here.Walls);
        Assert.IsLessThan(10, double.Hypot(robot.Chassis.X - Geometry.Reference.CellMm, robot.Chassis.Y - Geometry.Reference.CellMm));

        Move(robot, (turn + 1) & 3);
        Assert.AreEqual((false, start.Step((turn + 3) & 3)), (robot.Body.WasBlocked, robot.Chassis.Cell));
        Assert.IsGreaterThan(15, robot.Chassis.LeastClearanceMm);
    }

    [TestMethod]
    public void Another_look_finds_a_wall_that_has_come_behind_the_robot()
    {
        var robot = Scanned(Corridor(2), new Cell(0, 1), new Noise(1, 1));
        Assert.AreEqual(0b1110, robot.Body.Here.Walls);
        robot.Chassis.Floor = new Floor(new GridMaze(1, 2));
        robot.Body.Look();
        robot.Finish();
        Assert.AreEqual((0b1111, Compass.North), (robot.Body.Here.Walls, robot.Chassis.Facing));
    }

    [TestMethod]
    public void Walls_keep_a_robot_centred_whose_wheels_would_take_it_into_them()
    {
        // Calibrated 3% apart, it would veer 3.7° a cell.
        var robot = Scanned(Corridor(16), new Cell(0, 0), new Noise(0, 1), "left_ticks_per_mm = 20.6\nright_ticks_per_mm = 21.2");
        for (var cell = 1; cell < 16; cell++)
        {
            Move(robot, 2);
        }

        Assert.AreEqual(0, robot.Chassis.X, 3);
        Assert.AreEqual(15 * Geometry.Reference.CellMm, robot.Chassis.Y, 5);
        Assert.IsGreaterThan(20, robot.Chassis.LeastClearanceMm);
    }

    [TestMethod]
    public void The_bench_prints_the_wall_readings_to_set_and_drives_only_while_the_button_is_down()
    {
        var (chassis, panel) = (new Chassis(new Floor(Corridor(1)), new Cell(0, 0), new Noise(0, 1)), new FakePanel());
        var bench = new Bench(chassis, panel);
        for (var ms = 0; ms < 1000; ms += 20)
        {
            chassis.Advance(20);
            bench.Step(20);
        }

        Assert.AreEqual("ticks 0 0  ticks/s 0 0  mm 54 46 54", Assert.ContainsSingle(panel.Lines));
        foreach (var down in new[] { true, false })
        {
            panel.Down = down;
            bench.Step(20);
            Assert.AreEqual(down, chassis.IsPowered);
        }
    }

    private static GridMaze Corridor(int cells)
    {
        var maze = new GridMaze(1, cells);
        for (var y = 1; y < cells; y++)
        {
            maze.Open(new Cell(0, y), Compass.South);
        }

        return maze;
    }

    private static PhysicalRobot Scanned(GridMaze maze, Cell start, Noise noise, string settings = "")
    {
        var robot = PhysicalRobot.Build(new Floor(maze), start, noise, PhysicalBody.DefaultControlMs, settings: settings);
        robot.Body.Scan();
        robot.Finish();
        return robot;
    }

    private static void Move(PhysicalRobot robot, int turn)
    {
        robot.Body.Move(turn);
        robot.Finish();
        Assert.AreEqual((false, Fault.None), (robot.Body.IsBusy, robot.Body.Fault));
    }
}
