using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Floors;
using Bfdn.MuJoCo;
using Bfdn.Planner;
using Bfdn.Robot.Board;
using Bfdn.Robot.Diagnostics;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.OnFloor;

/// <summary>The motion code on mechanics that it was not tuned on, and proof that those mechanics can slip, tip and touch.</summary>
[TestClass]
public class MuJoCoTests
{
    private const double TicksPerMm = 20.89;

    private static readonly World Maze = WorldLoader.Parse("""
        o---o---o---o---o---o
        |               |   |
        o   o---o---o   o   o
        |   |               |
        o   o   o   o---o   o
        |   |       |       |
        o   o---o   o   o---o
        | S |       |       |
        o---o---o---o---o---o
        """);

    [TestInitialize]
    public void RequireMuJoCo() => Repository.Require(Engine.IsInstalled, Engine.WhyMissing);

    [TestMethod]
    [DataRow(35)]
    [DataRow(65)]
    public void Four_robots_explore_a_maze_untouched(int controlMs)
    {
        var setup = new MissionSetup(Maze, 4)
        {
            Planner = new MissionOptions { Strategy = "frontier" },
            Floor = new FloorSettings(Noise: 1, controlMs),
        };
        using var physics = new MuJoCoPhysics(Maze.Grid!, setup.Robots);
        var mission = new FloorMission(setup, physics);
        var result = mission.Run();
        Assert.IsNull(result.Problem);
        Assert.IsEmpty(result.RobotsLost);
        Assert.IsEmpty(result.RobotsOffFloor);
        Assert.IsGreaterThan(10, result.Driving!.LeastClearanceMm);
        Fleet.AssertExactMap(mission.Planner, Maze);
    }

    [TestMethod]
    [DataRow("corridor")]
    [DataRow("bend")]
    [DataRow("open")]
    [DataRow("staircase")]
    public void Other_kinds_of_floor_are_explored_untouched(string kind)
    {
        var (outcome, result) = new FloorTrial(3) { Kind = kind, Size = 0, Robots = 2, InMuJoCo = true }.Run();
        Assert.AreEqual(TrialOutcome.Complete, outcome, result.Problem);
        Assert.IsGreaterThan(10, result.Driving!.LeastClearanceMm);
    }

    [TestMethod]
    public void An_arc_keeps_its_pace_and_its_clearance_on_tyres_that_slip()
    {
        var result = new FixedRoute("AARRLLRLRLA", Seed: 1) { InMuJoCo = true }.Drive();
        Assert.AreEqual(Fault.None, result.Fault);
        Assert.IsGreaterThan(10, result.LeastClearanceMm);
        Assert.IsLessThan(0.85, result.SecondsPerCell);
    }

    /// <summary>These robots' tyres scrub more in a spin to one side than in one to the other.</summary>
    [TestMethod]
    [DataRow(2, 35)]
    [DataRow(5, 65)]
    public void A_robot_calibrates_its_side_sensors_although_its_tyres_scrub(int seed, int controlMs)
    {
        var noise = new Noise(1, seed);
        using var robot = new MuJoCoChassis(CalibrationLayout.Maze(), noise, others: 0);
        robot.PutDown(CalibrationLayout.Start);
        var board = new BoardModel(robot, noise, controlMs, robot.Advance);
        board.Files[SettingsStore.DeployedFile] = PhysicalRobot.Deployed();
        var settings = new SettingsStore(board);
        var body = new WheeledBody(board, settings, null);
        body.Diagnose(calibrate: true);
        while (body.IsBusy)
        {
            body.Advance(board.BeginStep(), hold: false);
        }

        Assert.AreEqual(Finding.None, body.Finding);
        Assert.IsFalse(robot.HasTouched);
        Assert.Contains("left_wall_mm", settings.Changes);

        // A sensor's own offset is up to 3 mm, and its cone adds one.
        Assert.AreEqual(55, settings.Current.Calibration.LeftWallMm, 5);
        Assert.AreEqual(55, settings.Current.Calibration.RightWallMm, 5);
    }

    [TestMethod]
    [DataRow(0.3f, 0, 0.5)]
    [DataRow(1f, 5, 20)]
    public void Tyres_grip_at_a_gentle_start_and_spin_at_a_hard_one(float duty, double leastSlipMm, double mostSlipMm)
    {
        using var robot = PutDown(new Cell(0, 0));
        Drive(robot, duty, 500);
        Assert.IsInRange(leastSlipMm, mostSlipMm, Math.Abs((robot.LeftTicks / TicksPerMm) - robot.Pose!.Value.Y));
    }

    [TestMethod]
    public void The_robot_rests_on_its_rear_skid_and_tips_on_to_the_front_one_when_it_brakes()
    {
        using var robot = PutDown(new Cell(0, 0));
        Assert.AreEqual(-0.5 / 45, robot.Pitch, 0.003);
        Drive(robot, 1, 400);
        Drive(robot, 0, 75);
        Assert.AreEqual(0.5 / 44, robot.Pitch, 0.003);
    }

    [TestMethod]
    public void A_wall_is_seen_and_stops_the_robot_while_its_wheels_spin_on()
    {
        using var robot = PutDown(new Cell(0, 3));
        Assert.AreEqual(84 - 30, robot.ReadRange(Sensor.Left), 2);
        Assert.AreEqual(84 - 38, robot.ReadRange(Sensor.Front), 2);
        Assert.IsGreaterThan(150, robot.ReadRange(Sensor.Right));
        Assert.IsFalse(robot.HasTouched);
        Drive(robot, 0.4f, 1000);
        Assert.IsTrue(robot.HasTouched);
        Assert.AreEqual((3 * 180) + 84 - 50, robot.Pose!.Value.Y, 1);
        Assert.IsGreaterThan(100, robot.LeftTicks / TicksPerMm);
    }

    [TestMethod]
    public void Another_robot_is_seen_and_is_solid_until_it_is_lifted()
    {
        using var physics = new MuJoCoPhysics(Maze.Grid!, 2);
        var behind = physics.AddRobot(new Noise(0, 1));
        var ahead = physics.AddRobot(new Noise(0, 2));
        void DriveBehind()
        {
            for (var step = 0; step < 200; step++)
            {
                behind.SetDuty(0.4f, 0.4f);
                physics.Advance(5);
            }
        }

        behind.PutDown(new Cell(0, 0));
        ahead.PutDown(new Cell(0, 1));
        physics.Advance(100);
        Assert.AreEqual(180 - 50 - 38, behind.ReadRange(Sensor.Front), 5);
        DriveBehind();
        Assert.IsTrue(behind.HasTouched);
        Assert.AreEqual(80, behind.Pose!.Value.Y, 3);
        ahead.Lift();
        DriveBehind();
        Assert.IsGreaterThan(200, behind.Pose!.Value.Y);
    }

    /// <summary>A robot without errors, which has had time to settle.</summary>
    private static MuJoCoChassis PutDown(Cell cell)
    {
        var robot = new MuJoCoChassis(Maze.Grid!, new Noise(0, 1), others: 0);
        robot.PutDown(cell);
        Drive(robot, 0, 300);
        return robot;
    }

    private static void Drive(MuJoCoChassis robot, float duty, int ms)
    {
        for (; ms > 0; ms -= 5)
        {
            robot.SetDuty(duty, duty);
            robot.Advance(5);
        }
    }
}
