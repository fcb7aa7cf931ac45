using System.Net;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Journal;
using Bfdn.Hosting.Mqtt;
using Bfdn.Tests.Compatibility;
using Bfdn.Tests.Support;
using Bfdn.Tests.Watching;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Service;

/// <summary>One mission after another.</summary>
[TestClass]
public sealed class NewMissionTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly BrokerAddress _broker = new("127.0.0.1", Mosquitto.FreePort());

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public async Task A_new_mission_has_the_same_options_and_keeps_the_old_ones_files()
    {
        _scratch.Write("map.1.txt", "someone else's");
        await using var serve =
            Serve("--strategy", "cte", "--record", _scratch.PathOf("mission.jsonl"), "--map", _scratch.PathOf("map.txt"));
        Assert.AreEqual(0, (await FleetAsync("a b\nb c\n")).Exit);
        var late = await FleetAsync("a b\nb c\nc d\n");
        Assert.AreEqual((1, false), (late.Exit, late.Json.GetProperty("complete").GetBoolean()));
        Assert.Contains("was complete before this fleet came", late.Error);

        var oldMap = await File.ReadAllTextAsync(_scratch.PathOf("map.txt"));
        var started = await ToolRun.Of("new-mission", "--http", serve.Url);
        Assert.MatchesRegex(@"kept in .*state\.2\.db, .*mission\.2\.jsonl, .*map\.2\.txt", started.Out);
        Assert.AreEqual(4, (await FleetAsync("a b\nb c\nc d\n")).Json.GetProperty("visited").GetInt32());
        Assert.AreEqual(0, (await serve.StopAsync()).Exit);

        using MissionJournal old = new(_scratch.PathOf("state.2.db")), present = new(_scratch.PathOf("state.db"));
        Assert.AreNotEqual(old.Mission!.Options.MissionId, present.Mission!.Options.MissionId);
        Assert.AreEqual(old.Mission.Options with { MissionId = 0 }, present.Mission.Options with { MissionId = 0 });
        Assert.AreEqual(oldMap, await File.ReadAllTextAsync(_scratch.PathOf("map.2.txt")));
        Assert.AreNotEqual(oldMap, await File.ReadAllTextAsync(_scratch.PathOf("map.txt")));
        Assert.AreEqual("someone else's", await File.ReadAllTextAsync(_scratch.PathOf("map.1.txt")));
        foreach (var (recording, nodes) in new[] { ("mission.2.jsonl", 3), ("mission.jsonl", 4) })
        {
            var last = Recorded.Moments(_scratch.PathOf(recording)).Last();
            Assert.AreEqual((true, Phases.Complete, nodes), (last.End, last.Phase, last.Map.Nodes.Count));
        }
    }

    [TestMethod]
    public async Task With_the_root_as_a_cell_a_new_mission_starts_from_the_parked_robots()
    {
        var world = RandomWorlds.Maze(8, 8, seed: 3);
        await using var serve = Serve("--depot", "cell", "--strategy", "cte");
        await using var fleet = new RunningFleet(new MissionSetup(world, 3), _broker, stepMs: 20);
        await serve.UntilAsync(snapshot => snapshot.Robots.Count(robot => robot.Node > 0) == 3);
        Assert.AreEqual(0, (await ToolRun.Of("recall", "--http", serve.Url)).Exit);
        await serve.UntilAsync(snapshot => snapshot.Robots.All(robot => robot.State == "parked"));

        var started = await ToolRun.Of("new-mission", "--json", "--http", serve.Url);
        Assert.AreEqual(3, started.Json.GetProperty("robots").GetInt32(), started.Error);
        await fleet.CompletesAsync();
        var end = await serve.UntilAsync(snapshot => snapshot.Phase == Phases.Complete);
        Assert.AreEqual(world.NodeCount, end.Visited);
        Assert.HasCount(3, fleet.Fleet.Robots.Select(robot => robot.Body.Node).Distinct());
    }

    [TestMethod]
    public async Task With_robots_in_the_maze_a_new_mission_must_be_forced()
    {
        await using var serve = Serve();
        await using var fleet = new RunningFleet(new MissionSetup(Trees.Path(4), 1), _broker, stepMs: 60_000);
        await serve.UntilAsync(snapshot => snapshot.Moves == 1);
        (await ToolRun.Of("new-mission", "--http", serve.Url)).AssertRefused(fleet.Fleet.Robots[0].Name, "Recall them first", "--force");
        Assert.AreEqual(HttpStatusCode.Conflict, await serve.PostAsync("new-mission"));
        Assert.IsFalse(File.Exists(_scratch.PathOf("state.1.db")));

        var forced = (await ToolRun.Of("new-mission", "--force", "--json", "--http", serve.Url)).Json;
        Assert.AreEqual(0, forced.GetProperty("robots").GetInt32());
        Assert.IsTrue(File.Exists(forced.GetProperty("kept").GetProperty("journal").GetString()));
    }

    [TestMethod]
    public async Task A_new_mission_that_cannot_be_stored_is_refused_and_the_old_one_goes_on()
    {
        Directory.CreateDirectory(_scratch.PathOf("state.db-next"));
        await using var serve = Serve();
        await serve.ListeningAsync();
        (await ToolRun.Of("new-mission", "--http", serve.Url)).AssertRefused("cannot write");
        Assert.AreEqual(0, (await FleetAsync("a b\n")).Exit);
    }

    [TestMethod]
    [DataRow("served")]
    [DataRow("tags")]
    public async Task Yesterdays_finished_journal_is_no_success_for_todays_robots(string junctions)
    {
        await using (var yesterday = Serve("--junctions", junctions))
        {
            Assert.AreEqual(0, (await FleetAsync("a b\nb c\n")).Exit);
        }

        await using (var reopened = Serve("--until-complete"))
        {
            await reopened.ListeningAsync();
            Assert.AreEqual(0, (await reopened.StopAsync()).Exit);
        }

        await using var today = Serve();
        var fleet = await FleetAsync("a b\nb c\nc d\n");
        Assert.AreEqual(1, fleet.Exit, fleet.Error);
        Assert.Contains("was complete before this fleet came", fleet.Error);
        Assert.Contains("\"lateRobot\":\"emu-", await today.GetAsync("api/1/status"));
    }

    [TestMethod]
    public async Task A_planner_that_runs_until_complete_fails_if_a_robot_comes_to_a_finished_journal()
    {
        await using (var yesterday = Serve())
        {
            Assert.AreEqual(0, (await FleetAsync("a b\n")).Exit);
        }

        var fleet = FleetAsync("a b\nb c\n");
        await using var today = Serve("--until-complete");
        Assert.AreEqual(1, (await fleet).Exit);
        var stopped = await today.StopAsync();
        Assert.AreEqual(1, stopped.Exit);
        Assert.MatchesRegex("robot emu-.* came to a mission that was complete", stopped.Error);
        Assert.MatchesRegex("Came late +robot emu-", stopped.Out);
    }

    [TestMethod]
    [DataRow("half-way", "is not explored again. If the maze has changed")]
    [DataRow("finished", "has already ended")]
    public async Task A_planner_that_resumes_says_how_to_start_anew(string stage, string words)
    {
        var journal = SampleFiles.UnpackJournal("bfdn-free", stage, _scratch);
        using var serve = Child.Bfdn(["serve", "--state", journal, "--listen", "mqtt://127.0.0.1:0", "--http", "http://127.0.0.1:0"]);
        await serve.SaysAsync("HTTP is at");
        Assert.MatchesRegex($"{words}.*new-mission", serve.Log);
    }

    [TestMethod]
    public async Task A_planner_that_has_stopped_does_not_call_its_mission_running()
    {
        await using var serve = Serve();
        await serve.ListeningAsync();
        Assert.StartsWith("The mission 'default' is running.", (await ToolRun.Of("status", "--http", serve.Url)).Out);
        Assert.Contains("The planner has stopped before the end of the mission 'default'.", (await serve.StopAsync()).Out);
    }

    private RunningTool Serve(params string[] more) =>
        new(["serve", "--state", _scratch.PathOf("state.db"), "--listen", $"{_broker}", "--log", "none", .. more]);

    private Task<ToolRun> FleetAsync(string edges) => ToolRun.Of(
        "fleet", _scratch.Write("world.edges", edges), "--broker", $"{_broker}", "--robots", "1", "--step-ms", "0", "--log", "none",
        "--json").WaitAsync(Eventually.Limit);
}
