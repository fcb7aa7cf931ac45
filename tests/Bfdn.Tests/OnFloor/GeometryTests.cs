using System.Text.Json;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Robot.Board;
using Bfdn.Robot.Diagnostics;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.OnFloor;

/// <summary>--settings: a user's own robots in a maze of their own size.</summary>
[TestClass]
public sealed class GeometryTests
{
    private const string Maze = """
        +---+---+---+
        |           |
        +   +---+   +
        |   |       |
        +   +   +---+
        |   |       |
        +---+---+---+
        """;

    private const string OtherRobot = """
        cell_mm = 250
        wall_mm = 9
        radius_mm = 65
        track_mm = 112
        left_ticks_per_mm = -9.5
        right_ticks_per_mm = 9.5
        top_speed_mm_per_s = 700
        """;

    [TestMethod]
    [DataRow("", 180, 12, 50)]
    [DataRow("broker_host = 192.0.2.1\ncell_mm = 250", 250, 12, 50)]
    [DataRow("cell_mm = 300\nbattery_divider = 8\nbattery_low_volts = 10.5", 300, 12, 50)]
    [DataRow(OtherRobot, 250, 9, 65)]
    public async Task The_settings_size_the_floor_and_the_result_names_them(string settings, int cellMm, int wallMm, int radiusMm)
    {
        using var scratch = new Scratch();
        var run = await Run(scratch, settings, "--floor", "--strategy", "frontier", "--json", "--poses", scratch.PathOf("poses.jsonl"));

        Assert.AreEqual(0, run.Exit, run.Error);
        int Field(string name) => run.Json.GetProperty(name).GetInt32();
        Assert.AreEqual((cellMm, wallMm, radiusMm), (Field("cellMm"), Field("wallMm"), Field("radiusMm")));
        double room = ((cellMm - wallMm) / 2.0) - radiusMm;
        Assert.IsInRange(room - 30, room, run.Json.GetProperty("leastClearanceMm").GetDouble());
        double furthest = File.ReadLines(scratch.PathOf("poses.jsonl"))
            .SelectMany(line => JsonSerializer.Deserialize<JsonElement>(line).GetProperty("robots").EnumerateArray())
            .Where(pose => pose.ValueKind != JsonValueKind.Null).Max(pose => pose[0].GetDouble());
        Assert.AreEqual(2.5 * cellMm, furthest, 30);
    }

    [TestMethod]
    public async Task A_physical_body_takes_the_settings_too()
    {
        using var scratch = new Scratch();
        var run = await Run(scratch, OtherRobot, "--body", "physical", "--robots", "1");

        Assert.AreEqual(0, run.Exit, run.Error);
        Assert.Contains("cells of 250 mm, walls of 9 mm, robots of 65 mm radius", run.Out);
    }

    [TestMethod]
    [DataRow("cell_mm = 90", "too wide to turn in its cell")]
    [DataRow("radius_mm = 90", "too wide to turn in its cell")]
    [DataRow("cell_mm = 460", "beyond the sensors' range")]
    [DataRow("radius_mm = 30", "track_mm = 84 puts the wheels outside")]
    [DataRow("side_ahead_mm = 80", "puts the side sensors outside")]
    [DataRow("cell_mm = 250\nleft_wall_mm = 54", "left_wall_mm = 54 puts that sensor outside")]
    [DataRow("front_wall_mm = 180", "front_wall_mm = 180 puts that sensor outside")]
    [DataRow("\ncell = 250", "line 2")]
    public async Task Settings_that_cannot_work_are_refused_by_the_emulator_and_by_a_robot(string settings, string cause)
    {
        using var scratch = new Scratch();
        (await Run(scratch, settings, "--floor")).AssertRefused("bfdn.ini", cause);

        var robot = PhysicalRobot.Build(CalibrationLayout.Floor(), CalibrationLayout.Start, new Noise(0, 1), 35);
        Assert.Contains(cause, Assert.ThrowsExactly<ArgumentException>(() => robot.Settings.Change(settings)).Message);
        Assert.AreEqual("", robot.Settings.Changes);
    }

    [TestMethod]
    [DataRow("cell_mm = 250")]
    [DataRow("cell_mm = 300")]
    [DataRow(OtherRobot)]
    public void A_robot_calibrates_itself_in_a_layout_of_its_own_cells(string text)
    {
        var settings = RobotSettings.Parse(text);
        for (int seed = 0; seed < 5; seed++)
        {
            var robot = PhysicalRobot.Build(CalibrationLayout.Maze(), CalibrationLayout.Start, new Noise(1, seed), 35, settings);
            robot.Settings.Change("left_ticks_per_mm = 100\ntrack_mm = 50");
            robot.Body.Diagnose(calibrate: true);
            robot.Finish();

            Assert.AreEqual(Finding.None, robot.Body.Finding, $"seed {seed}");
            Assert.IsGreaterThan(0, robot.Chassis.LeastClearanceMm);
            Assert.AreEqual(1, robot.Settings.Current.Calibration.LeftTicksPerMm / settings.Sizes.LeftTicksPerMm, 0.03, $"seed {seed}");
            Assert.AreEqual(1, robot.Settings.Current.Calibration.TrackMm / settings.Sizes.TrackMm, 0.04, $"seed {seed}");
        }
    }

    [TestMethod]
    public async Task A_tight_cell_is_tried_with_a_warning()
    {
        using var scratch = new Scratch();
        var run = await Run(scratch, "cell_mm = 130", "--floor", "--json");

        Assert.Contains("warning", run.Error);
        Assert.Contains("9 mm to each wall", run.Error);
        Assert.AreEqual(130, run.Json.GetProperty("cellMm").GetInt32());
    }

    [TestMethod]
    public async Task A_robot_has_the_memory_that_its_file_gives_it()
    {
        using var scratch = new Scratch();
        var run = await Run(scratch, "max_depth_cells = 3", "--floor", "--robots", "1", "--json");

        Assert.AreEqual(4 + (3 * 2), run.Json.GetProperty("robotMemoryBits").GetInt32());
    }

    [TestMethod]
    public async Task Settings_with_nothing_to_size_are_refused()
    {
        using var scratch = new Scratch();
        (await Run(scratch, "cell_mm = 250")).AssertRefused("--settings needs --body physical or --floor");
        (await ToolRun.Of("run", "--floor", "--settings", scratch.PathOf("none.ini"))).AssertRefused("no settings file");
    }

    [TestMethod]
    public void A_default_follows_the_cell_wherever_its_line_stands_and_a_given_value_stays()
    {
        var sizes = Settings.Parse("broker_host = h\nleft_wall_mm = 95\ncell_mm = 250").Calibration;
        Assert.AreEqual((95, 81, 89), (sizes.LeftWallMm, sizes.FrontWallMm, sizes.RightWallMm));
        Assert.AreEqual(21.4, sizes.BeamMm, 0.1);
        Assert.AreEqual(24, RobotBuild.For(RobotSettings.Parse("left_wall_mm = 95\ncell_mm = 250")).LeftOutMm);
    }

    private static Task<ToolRun> Run(Scratch scratch, string settings, params string[] args) => ToolRun.Of(
        ["run", scratch.Write("maze.txt", Maze), "--settings", scratch.Write("bfdn.ini", settings), .. args]);
}
