using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Floors;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Board;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.OnFloor;

/// <summary>A robot knows where it is on floors with few landmarks, or says that it does not.</summary>
[TestClass]
public sealed class PoseTests
{
    [TestMethod]
    public void Every_kind_of_floor_is_explored_at_every_size_with_10_mm_to_spare()
    {
        foreach (var trial in Enumerable.Range(0, 60).Select(number => new FloorTrial(number)))
        {
            // A wide floor without posts may have nothing in range, and there a robot is right to stop.
            var (outcome, result) = trial.Run();
            var mayStop = trial.Kind == FloorKinds.WithoutPosts && outcome == TrialOutcome.Fault;
            Assert.IsTrue(outcome == TrialOutcome.Complete || mayStop, $"{trial}: {result.Problem}");
            Assert.IsGreaterThan(10, result.Driving!.LeastClearanceMm, trial.ToString());
        }
    }

    [TestMethod]
    public void A_corridor_of_32_cells_is_counted_right()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            Assert.IsNull(Run(FloorKinds.Corridor(32), robots: 1, seed).Problem, $"seed {seed}");
        }
    }

    /// <summary>The wheels' scale is uncertain by about 1.5%, which is half a cell in 33.</summary>
    [TestMethod]
    [DataRow(24, false)]
    [DataRow(80, true)]
    public void The_count_is_in_doubt_at_the_end_of_a_corridor_in_which_the_wheels_could_be_a_cell_out(int cells, bool doubts)
    {
        var robot = Scanned(FloorKinds.Open(1, cells), new Noise(1, 1));
        while ((robot.Body.Here.Walls & (1 << Turns.Ahead)) == 0)
        {
            Assert.IsFalse(robot.Body.Here.DoubtsCount);
            DriveOn(robot, Turns.Ahead);
        }

        Assert.AreEqual((doubts, new Cell(0, cells - 1)), (robot.Body.Here.DoubtsCount, robot.Chassis.Cell));
    }

    [TestMethod]
    public void A_robot_learns_its_wheels_from_the_end_of_a_corridor_and_is_right_on_the_way_back()
    {
        // The settings are 1.2% out, which is 43 mm in this corridor.
        var robot = Scanned(FloorKinds.Open(1, 21), new Noise(0, 1), "left_ticks_per_mm = 20.65\nright_ticks_per_mm = 20.65");
        double ErrorAfter(int first, int cells, int end)
        {
            for (var move = 0; move < cells; move++)
            {
                robot.Body.Move(move == 0 ? first : Turns.Ahead);
                robot.Finish();
            }

            return Math.Abs(robot.Chassis.Y - (end * 180));
        }

        Assert.IsGreaterThan(20, ErrorAfter(Turns.Ahead, 18, end: 18));
        Assert.IsLessThan(5, ErrorAfter(Turns.Ahead, 2, end: 20));
        Assert.IsLessThan(8, ErrorAfter(Turns.Back, 18, end: 2));
    }

    [TestMethod]
    public void Spin_after_spin_does_not_walk_a_robot_from_the_centre()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var robot = Scanned(new GridMaze(1, 1), new Noise(1, seed));
            for (var look = 0; look < 60; look++)
            {
                robot.Body.Look();
                robot.Finish();
            }

            Assert.AreEqual(Fault.None, robot.Body.Fault);
            Assert.IsGreaterThan(20, robot.Chassis.LeastClearanceMm);
        }
    }

    [TestMethod]
    public void With_nothing_in_range_a_robot_stops_before_it_could_stray_into_the_next_lane()
    {
        var floor = new Floor(FloorKinds.Open(21, 21), Emulator.Geometry.Reference with { HasLonePosts = false });
        var robot = PhysicalRobot.Build(floor, new Cell(10, 5), new Noise(1, 1), controlMs: 35);
        robot.Body.Scan();
        robot.Finish();
        for (var move = 0; move < 10 && robot.Body.Fault == Fault.None; move++)
        {
            robot.Body.DriveOn(Turns.Ahead, KnownGaps.None, RunOn.None);
            robot.Finish();
        }

        Assert.AreEqual(Fault.Lost, robot.Body.Fault);
        Assert.AreEqual(10 * 180, robot.Chassis.X, 40);
    }

    /// <summary>A glitch or a noisy sample starts the count again, so the time is that of the median robot.</summary>
    [TestMethod]
    public void Wheels_that_turn_while_the_distances_stand_still_are_a_fault_within_half_a_second()
    {
        var inTime = Enumerable.Range(0, 11).Count(seed =>
        {
            var rig = new FloorRig(FloorKinds.Corridor(4), seed: seed, controlMs: 35);
            rig.Press(2500);
            rig.Until(() => rig.Chassis.Y > 400);

            // The sensors go on seeing the place where the robot is caught, with their noise.
            var caughtAtMm = rig.Chassis.Y;
            rig.AlterRange = (sensor, mm) => sensor == Sensor.Front ? mm + (int)(rig.Chassis.Y - caughtAtMm) : mm;
            rig.Wait(500);
            return rig.Fault == Fault.Slip;
        });
        Assert.IsGreaterThan(5, inTime);
    }

    [TestMethod]
    public void A_wheel_that_is_braked_again_and_again_and_never_turns_is_stalled()
    {
        var wheel = new WheelController(20.9f, new Calibration(), new StepTimer());
        for (var step = 0; step < 30; step++)
        {
            wheel.Drive(step % 5 == 0 ? 0 : 100);
            wheel.Measure(0, 0.035f);
        }

        Assert.IsTrue(wheel.IsStalled);
    }

    [TestMethod]
    public void Each_fault_has_a_pattern_of_flashes_of_its_own() =>
        CollectionAssert.AllItemsAreUnique(Array.ConvertAll(Enum.GetValues<Fault>(), StatusLight.Of));

    [TestMethod]
    public void Robots_with_thrice_the_errors_finish_or_stop_and_touch_nothing()
    {
        var results = Enumerable.Range(0, 10).Select(seed => Run(Mazes.WithLoops(6, 6, 6, seed), robots: 2, seed, noise: 3));
        Assert.IsGreaterThan(0, results.Min(result => result.Driving!.LeastClearanceMm));
    }

    private static Emulator.LockStep.MissionResult Run(World world, int robots, int seed, double noise = 1) =>
        new FloorMission(new MissionSetup(world, robots)
        {
            Planner = new MissionOptions { Seed = seed },
            Floor = new FloorSettings(noise, 35),
        }).Run();

    private static PhysicalRobot Scanned(GridMaze maze, Noise noise, string settings = "")
    {
        var robot = PhysicalRobot.Build(new Floor(maze), default, noise, controlMs: 35, settings: settings);
        robot.Body.Scan(amongRobots: true);
        robot.Finish();
        return robot;
    }

    private static void DriveOn(PhysicalRobot robot, int turn)
    {
        robot.Body.DriveOn(turn, KnownGaps.None, RunOn.Straight);
        robot.Finish();
        Assert.AreEqual(Fault.None, robot.Body.Fault);
    }
}
