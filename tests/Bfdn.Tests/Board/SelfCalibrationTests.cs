using Bfdn.Emulator.Physical;
using Bfdn.Robot.Board;
using Bfdn.Robot.Diagnostics;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Board;

/// <summary>A seeded sample of the calibration benchmark, and the ways in which an operator starts a run.</summary>
[TestClass]
public sealed class SelfCalibrationTests
{
    private static readonly RobotBuild Odd = new()
    {
        LeftTicksPerMm = -41,
        RightTicksPerMm = 41,
        TrackMm = 78,
        TopSpeedMmPerS = 650,
        Deadband = 0.2,
        SensorOffsetsMm = [9, -7, -12],
    };

    [TestMethod]
    [DataRow(35)]
    [DataRow(65)]
    public void Robots_of_assorted_parts_calibrate_themselves_and_then_finish_a_maze_untouched(int controlMs)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var trial = CalibrationTrial.Run(seed + controlMs, WiringFaults.None, controlMs);
            Assert.AreEqual(Finding.None, trial.Robot.Body.Finding, $"seed {seed}");
            Fleet.Complete(trial.Mission(Mazes.WithLoops(6, 6, 5, seed)));
        }
    }

    [TestMethod]
    public void Each_wiring_mistake_is_named_without_touching_a_wall_and_nothing_is_saved()
    {
        foreach (var (seed, (wiring, finding)) in CalibrationTrial.Mistakes.Index())
        {
            var robot = CalibrationTrial.Run(seed, wiring, 35).Robot;
            Assert.AreEqual((finding, Fault.SelfTest, ""), (robot.Body.Finding, robot.Body.Fault, robot.Settings.Changes), $"{wiring}");
            Assert.IsGreaterThan(0, robot.Chassis.LeastClearanceMm);
            Assert.IsFalse(robot.Chassis.IsPowered);
        }
    }

    [TestMethod]
    public void Every_finding_has_its_own_words() =>
        CollectionAssert.AllItemsAreUnique(Enum.GetValues<Finding>().Select(Findings.Describe).ToList());

    [TestMethod]
    public void A_calibration_finds_the_robots_true_sizes()
    {
        var robot = PhysicalRobot.Build(CalibrationLayout.Floor(), CalibrationLayout.Start, new Noise(0, 1), 35, Odd);
        robot.Body.Diagnose(calibrate: true);
        robot.Finish();
        var found = new SettingsStore(robot.Board).Current.Calibration;
        Assert.AreEqual(-41, found.LeftTicksPerMm, 0.4);
        Assert.AreEqual(41, found.RightTicksPerMm, 0.4);
        Assert.AreEqual(78, found.TrackMm, 0.8);
        Assert.AreEqual(650, found.TopSpeedMmPerS, 30);
        Assert.AreEqual(20, found.DeadbandPercent, 1);
        Assert.AreEqual(54 + 9, found.LeftWallMm, 1.5);
        Assert.AreEqual(46 - 7, found.FrontWallMm, 1.5);
        Assert.AreEqual(54 - 12, found.RightWallMm, 1.5);
        Assert.AreEqual((CalibrationLayout.Start, 0), (robot.Chassis.Cell, robot.Chassis.Facing));
    }

    [TestMethod]
    public void The_button_starts_a_self_test_and_a_calibration_and_the_console_gives_the_outcome()
    {
        var maze = Mazes.WithLoops(3, 3, 1, 1);
        var rig = new FloorRig(maze, build: Odd);
        rig.Chassis.PutDown(CalibrationLayout.Floor(), CalibrationLayout.Start);
        rig.Press(7000);
        rig.Until(() => rig.Panel.Lines[^1].StartsWith("self-test: the wiring is right, but", StringComparison.Ordinal));
        rig.AssertStranded(Fault.SelfTest);

        rig.Press(11_000);
        rig.Until(() => rig.Panel.Lines[^1].StartsWith("calibration: saved, left_ticks_per_mm = -4", StringComparison.Ordinal));
        rig.AssertStranded(Fault.None);

        rig.Press(7000);
        rig.Until(() => rig.Panel.Lines[^1] == "self-test: nothing is wrong");

        rig.PutAtRoot(maze);
        rig.Visited.Clear();
        rig.Press(2500);
        rig.AssertCompletes(maze);
    }

    [TestMethod]
    public void Any_press_stops_a_calibration_and_nothing_is_saved()
    {
        var rig = new FloorRig(Mazes.WithLoops(3, 3, 1, 1));
        rig.Chassis.PutDown(CalibrationLayout.Floor(), CalibrationLayout.Start);
        rig.Press(11_000);
        rig.Until(() => rig.Chassis.Cell != CalibrationLayout.Start);
        rig.Press(1);
        rig.AssertStranded(Fault.StopButton);
        Assert.AreEqual("", rig.Settings.Changes);
    }

    [TestMethod]
    [DataRow(1, 1, "front distance sensor sees no wall")]
    [DataRow(1, 0, "left distance sensor sees no wall")]
    public void A_robot_that_does_not_face_into_the_dead_end_says_so_and_stays_still(int x, int y, string words)
    {
        var robot = PhysicalRobot.Build(CalibrationLayout.Floor(), new Cell(x, y), new Noise(1, 1), 35);
        robot.Body.Diagnose(calibrate: true);
        robot.Finish();
        Assert.Contains(words, robot.Body.Diagnosis);
        Assert.AreEqual((0, 0), (robot.Chassis.LeftTicks, robot.Chassis.RightTicks));
    }

    [TestMethod]
    public void A_closed_cell_serves_for_a_self_test_and_is_refused_for_a_calibration()
    {
        foreach (var (calibrate, finding) in new[] { (false, Finding.None), (true, Finding.WrongLayout) })
        {
            var robot = PhysicalRobot.Build(new Floor(new GridMaze(1, 1)), new Cell(0, 0), new Noise(1, 1), 35);
            robot.Body.Diagnose(calibrate);
            robot.Finish();
            Assert.AreEqual((false, finding), (robot.Body.IsBusy, robot.Body.Finding));
        }
    }
}
