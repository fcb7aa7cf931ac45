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
        var (start, maze) = (new Cell(1, 1), new GridMaze(3, 3));
        maze.Open(start, side);
        var noise = new Noise(1, turn);
        var chassis = new Chassis(new Floor(maze), start, noise);
        var driver = Surveyed(chassis, noise);
        Assert.AreEqual(15 ^ (1 << turn), driver.Walls);

        driver.Move(turn);
        Finish(driver, chassis, noise);
        Assert.AreEqual((side, 0b1110), (chassis.Facing, driver.Walls));
        Assert.AreEqual(start.Step(side).X * Floor.CellMm, chassis.X, 10);
        Assert.AreEqual(start.Step(side).Y * Floor.CellMm, chassis.Y, 10);
    }

    [TestMethod]
    public void Walls_keep_a_robot_centred_whose_wheels_would_take_it_into_them()
    {
        // Calibrated 3% apart, it would veer 3.7° a cell.
        var noise = new Noise(0, 1);
        var chassis = new Chassis(new Floor(Corridor(16)), new Cell(0, 0), noise);
        var driver = Surveyed(chassis, noise, new Calibration { LeftTicksPerMm = 20.6f, RightTicksPerMm = 21.2f });
        for (var cell = 1; cell < 16; cell++)
        {
            driver.Move(2);
            Finish(driver, chassis, noise);
        }

        Assert.AreEqual(0, chassis.X, 3);
        Assert.AreEqual(15 * Floor.CellMm, chassis.Y, 5);
        Assert.IsGreaterThan(20, chassis.LeastClearanceMm);
    }

    [TestMethod]
    public void The_deadman_brakes_only_when_the_loop_has_stopped()
    {
        var chassis = new Chassis(new Floor(Corridor(2)), new Cell(0, 0), new Noise(0, 1));
        var deadman = new Deadman(chassis);
        for (var step = 0; step < 5; step++)
        {
            deadman.SetDuty(0.5f, 0.5f);
            deadman.Watch(150);
            Assert.IsTrue(chassis.IsPowered);
        }

        deadman.Watch(50);
        Assert.IsFalse(chassis.IsPowered);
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

    private static MotionController Surveyed(Chassis chassis, Noise noise, Calibration? calibration = null)
    {
        var driver = new MotionController(chassis, calibration ?? new Calibration());
        driver.Scan();
        Finish(driver, chassis, noise);
        return driver;
    }

    private static void Finish(MotionController driver, Chassis chassis, Noise noise)
    {
        for (var steps = 0; driver.IsBusy && steps < 1000; steps++)
        {
            var ms = noise.StepMs();
            chassis.Advance(ms);
            driver.Step(ms, hold: false);
        }

        Assert.AreEqual((false, Fault.None), (driver.IsBusy, driver.Fault));
    }
}
