using System.Text.Json;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Recordings;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.OnFloor;

[TestClass]
public class FloorMissionTests
{
    private const string Maze = """
        o---o---o---o---o
        |           |   |
        o   o---o   o   o
        |   |           |
        o   o   o---o   o
        | S |       |   |
        o---o---o---o---o
        """;

    [TestMethod]
    [DataRow("frontier", 3)]
    [DataRow("bfdn", 2)]
    [DataRow("cte", 14)]
    public void A_swarm_explores_and_parks_untouched(string strategy, int robots)
    {
        var mission = new FloorMission(Setup(robots, strategy));
        var result = mission.Run();
        Assert.IsNull(result.Problem);
        Assert.IsEmpty(result.RobotsLost);
        Assert.IsGreaterThan(5, result.Driving!.LeastClearanceMm);
        Fleet.AssertExactMap(mission.Planner, mission.Setup.World);
    }

    [TestMethod]
    public void Sensors_see_another_robot_and_the_discs_are_solid()
    {
        var physics = new DiscPhysics(new Floor(WorldLoader.Parse(Maze).Grid!));
        var behind = physics.AddRobot(new Noise(0, 1));
        var ahead = physics.AddRobot(new Noise(0, 2));
        behind.PutDown(new Cell(0, 0));
        physics.Advance(100);
        Assert.IsGreaterThan(300, behind.ReadRange(1));
        ahead.PutDown(new Cell(0, 1));
        physics.Advance(100);
        Assert.AreEqual(180 - 50 - 38, behind.ReadRange(1), 3);
        for (var step = 0; step < 200; step++)
        {
            behind.SetDuty(0.5f, 0.5f);
            physics.Advance(5);
        }

        Assert.IsTrue(behind.HasTouched);
        Assert.AreEqual(80, behind.Pose!.Value.Y, 2);
    }

    [TestMethod]
    public void A_touch_makes_the_mission_incomplete()
    {
        // Even at this noise most robots stop with a fault first.
        var wild = Setup(2) with { Floor = new FloorSettings(Noise: 10, ControlMs: 35) };
        var result = Enumerable.Range(1, 30)
            .Select(seed => new FloorMission(wild with { Planner = wild.Planner with { Seed = seed } }).Run())
            .First(each => each.Driving!.LeastClearanceMm == 0);
        Assert.Contains("touched", result.Problem!);
    }

    [TestMethod]
    public void A_robot_is_put_down_three_seconds_after_its_invitation()
    {
        var mission = new FloorMission(Setup(2));
        while (mission.Robots[1].Hold != HoldReason.Invited)
        {
            mission.Step();
        }

        var invitedAt = mission.NowMs;
        while (mission.Robots[1].Pose is null)
        {
            mission.Step();
        }

        Assert.AreEqual(3000, mission.NowMs - invitedAt, FloorMission.StepMs);
    }

    [TestMethod]
    public void It_completes_through_a_bad_link_misreads_stalls_a_restart_and_a_recall()
    {
        var result = new FloorMission(Setup(3) with
        {
            Planner = new MissionOptions { Strategy = "frontier" },
            Link = new LinkFaults(0.1, 0.1, 0.05),
            Misread = 0.02,
            Stall = 0.1,
            Events = [new(9, EventKind.RestartPlanner), new(25, EventKind.Recall), new(60, EventKind.Resume)],
        }).Run();
        Assert.IsNull(result.Problem);
        Assert.IsGreaterThan(0, result.Misreads);
    }

    [TestMethod]
    [DataRow(EventKind.Kill)]
    [DataRow(EventKind.Reboot)]
    public void A_robot_lost_in_the_only_corridor_blocks_the_mission_until_it_is_lifted_out(EventKind fault)
    {
        var blocked = new FloorMission(Setup(2) with { Events = [new(5, fault, 0)] }).Run();
        Assert.Contains("robot 1 at 0,", blocked.Problem!);
        Assert.IsNotNull(blocked.Blockage);
        Assert.IsNull(new FloorMission(Setup(2) with { Events = [new(5, fault, 0), new(30, EventKind.CarryBack, 0)] }).Run().Problem);
    }

    [TestMethod]
    public async Task Run_gives_seconds_poses_and_a_recording_and_the_same_again()
    {
        using var scratch = new Scratch();
        var maze = scratch.Write("maze.txt", Maze);
        string[] args = ["run", maze, "--floor", "--robots", "2", "--json", "--poses", scratch.PathOf("poses")];
        var run = await ToolRun.Of([.. args, "--record", scratch.PathOf("recording")]);
        Assert.AreEqual(0, run.Exit, run.Error);
        var text = await File.ReadAllLinesAsync(scratch.PathOf("poses"), TestContext.CancellationToken);
        var lines = text.Select(line => JsonSerializer.Deserialize<JsonElement>(line)).ToList();
        CollectionAssert.AreEqual(
            lines.Select((_, index) => 50 * index).ToList(), lines.ConvertAll(line => line.GetProperty("t").GetInt32()));
        Assert.AreEqual(lines.Count * 0.05, run.Json.GetProperty("seconds").GetDouble(), 1.0);
        Assert.AreEqual(JsonValueKind.Null, lines[0].GetProperty("robots")[1].ValueKind);
        Assert.AreEqual(Math.PI / 2, lines[0].GetProperty("robots")[0][2].GetDouble(), 0.1);
        var parked =
            lines[^1].GetProperty("robots").EnumerateArray().Select(pose => (X: pose[0].GetDouble(), Y: pose[1].GetDouble())).ToList();
        CollectionAssert.AreEquivalent(new[] { (0, 0), (0, 1) }, parked.ConvertAll(at => ((int)(at.X / 180), (int)(at.Y / 180))));

        await using var recording = File.OpenRead(scratch.PathOf("recording"));
        var (header, end) = RecordingReader.Read(recording, "recording").Last();
        Assert.IsTrue(header is { Floor: true, Version: 2 });
        Assert.AreEqual(parked[0].Y, end.Robots[0].Y, 1.0);

        Assert.AreEqual(run.Out, (await ToolRun.Of(args)).Out);
        CollectionAssert.AreEqual(text, await File.ReadAllLinesAsync(scratch.PathOf("poses"), TestContext.CancellationToken));
        var compared = await ToolRun.Of("compare", maze, "--floor", "--robots", "2", "--strategy", "bfdn");
        Assert.Contains("Seconds on", compared.Out);
        Assert.Contains($" {run.Json.GetProperty("seconds").GetDouble():N0} ", compared.Out);
    }

    [TestMethod]
    [DataRow("--poses poses.jsonl", "--poses needs --floor")]
    [DataRow("--jam 1@5", "--jam needs --floor")]
    [DataRow("--stop-in-cells", "--stop-in-cells needs --floor")]
    [DataRow("--floor --positions positions.jsonl", "Use --poses")]
    [DataRow("--floor --depot unlimited", "--depot unlimited")]
    [DataRow("--floor --traffic free", "--traffic free")]
    [DataRow("--floor --body ideal", "--body ideal")]
    [DataRow("--floor --junctions tags", "no radio")]
    [DataRow("--floor --known-distance", "--known-distance")]
    [DataRow("--floor --transport mqtt", "--transport mqtt")]
    public async Task Options_that_contradict_the_floor_are_refused(string options, string cause) =>
        (await ToolRun.Of(["run", .. options.Split(' ')])).AssertRefused(cause);

    public TestContext TestContext { get; set; } = null!;

    private static MissionSetup Setup(int robots, string strategy = "frontier") =>
        new(WorldLoader.Parse(Maze), robots) { Planner = new MissionOptions { Strategy = strategy }, Floor = new FloorSettings(1, 35) };
}
