using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bfdn.Hosting.Mqtt;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Tests.Watching;

/// <summary>The page's last frame, the terminal and the JSON give one account of a mission.</summary>
[TestClass]
public sealed class SummaryTests
{
    [TestMethod]
    [DataRow("tree", "", "Paper's bound")]
    [DataRow("tree", "--junctions tags", "Rounds")]
    [DataRow("tree", "--max-depth 2", "memory")]
    [DataRow("tree", "--robots 1 --kill 1@5", "1 lost")]
    [DataRow("maze", "--depot cell", "parked")]
    [DataRow("maze", "--traffic single-lane --robots 2 --start 3,2 --kill 1@2", "Incomplete")]
    [DataRow("maze", "--floor --robots 2", "Seconds")]
    [DataRow("maze", "--floor --robots 2 --kill 1@6", "1 lost")]
    [DataRow("maze", "--floor --robots 2 --jam 1@6", "a wheel is stuck")]
    [DataRow("maze", "--floor --noise 10", "Incomplete")]
    [DataRow("maze", "--floor --robots 1 --objective goal --goal 3,2 --timed-run", "s to the goal, by robot 1 on a route of length")]
    [DataRow("maze", "--objective goal --goal 3,2", "length 5, proven shortest")]
    [DataRow("corridor", "--floor --robots 1", "no robot is sure that the corridor")]
    [DataRow("walled", "--objective goal --goal 2,0", "the goal is walled off")]
    public async Task The_last_frame_of_a_run_says_what_the_terminal_says(string world, string options, string expected)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("world.txt", world switch
        {
            "tree" => (await ToolRun.Of("generate", "random", "--nodes", "120")).Out,
            "corridor" => (await ToolRun.Of("generate", "maze", "--width", "64", "--height", "1")).Out,
            "walled" => "o---o---o---o\n| S     |   |\no---o---o---o\n",
            _ => Recorded.SmallMaze,
        });
        string[] run = ["run", file, "--transport", "direct", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        var printed = await ToolRun.Of([.. run, "--record", scratch.PathOf("mission.jsonl")]);
        var json = (await ToolRun.Of([.. run, "--json"])).Json;
        Snapshot last = Recorded.Moments(scratch.PathOf("mission.jsonl"))[^1];

        Assert.Contains(expected, OneLine(printed.Out + printed.Error));
        Assert.Contains($"{last.Headline}:", printed.Out);
        AssertAgree(last, printed, json);
        Assert.AreEqual(last.Bound, json.GetProperty("bound").Deserialize<double?>() is { } bound ? (long)bound : null);
        Assert.AreEqual(last.TimeMs / 1000, (long?)json.GetProperty("seconds").Deserialize<double?>());
    }

    [TestMethod]
    public async Task A_proof_that_the_referee_refutes_is_shown_nowhere()
    {
        using var scratch = new Scratch();
        int refuted = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            string recording = await Recorded.RunAsync(
                scratch, scratch.Write("maze.txt", Recorded.SmallMaze), "--objective", "goal", "--goal", "3,2", "--misread", "0.1",
                "--confirm-walls", "never", "--seed", $"{seed}");
            var moments = Recorded.Moments(recording);
            refuted += moments[^1] is { Phase: Phases.Incomplete, Path.Length: not 6 } ? 1 : 0;
            Assert.IsFalse(moments.Exists(moment => moment is { Proven: true, Path.Length: not 6 }), $"seed {seed}");
        }

        Assert.IsGreaterThan(0, refuted);
    }

    [TestMethod]
    public async Task The_walls_card_keeps_corrections_and_counts_what_it_leaves_out()
    {
        using var scratch = new Scratch();
        Snapshot last = Recorded.Moments(
            await Recorded.RunAsync(scratch, "--misread", "0.05", "--confirm-walls", "never", "--strategy", "frontier"))[^1];

        int corrections = int.Parse(Regex.Match(last.WallCounts, @"(\d+) corrections").Groups[1].Value, null);
        Assert.IsGreaterThan(5, corrections);
        Assert.MatchesRegex(@"\d\d+ disputed readings", last.WallCounts);
        Assert.AreEqual(Math.Min(20, corrections), last.Disagreements.Split('\n').Count(line => line.Contains("the map now has")));
    }

    [TestMethod]
    [DataRow("", "--robots 2", "", "complete", "This mission is over")]
    [DataRow("--objective goal --goal 5,5", "--robots 1", "", "incomplete", "This mission is over")]
    [DataRow("", "--robots 1 --max-depth 2", "", "incomplete", "more memory")]
    [DataRow("--traffic single-lane", "--robots 1 --reboot 1@3", "", "incomplete", "Lift robot")]
    [DataRow("--depot cell", "--robots 2 --step-ms 400", "send-home", "incomplete", "it was sent home")]
    [DataRow("", "--robots 1 --step-ms 400", "send-home", "incomplete", "were sent home")]
    public async Task The_page_of_a_served_mission_says_what_its_status_says(
        string serveOptions, string fleetOptions, string order, string phase, string nextStep)
    {
        using var scratch = new Scratch();
        string broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        await using var serve = new RunningTool(
            ["serve", "--listen", broker, "--log", "none", "--silence", "120",
                .. serveOptions.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        await using var fleet = new RunningTool(
            ["fleet", scratch.Write("maze.txt", Recorded.SmallMaze), "--broker", broker, "--log", "none", "--stay",
                .. fleetOptions.Split(' ')]);
        if (order.Length > 0)
        {
            var away = await serve.UntilAsync(snapshot => snapshot.Robots.Any(robot => robot.Node > 0));
            await serve.PostAsync($"robots/{away.Robots.First(robot => robot.Node > 0).Name}/{order}");
        }

        await serve.UntilAsync(snapshot => snapshot.Phase == phase);
        ToolRun printed = null!;
        await Eventually.True(
            async () => OneLine((printed = await ToolRun.Of("status", "--http", serve.Url)).Out).Contains(nextStep), "the next step comes");
        var json = (await ToolRun.Of("status", "--http", serve.Url, "--json")).Json;
        var summary = json.GetProperty("summary").Deserialize<MissionSummary>(JsonSerializerOptions.Web)!;

        AssertAgree(await serve.UntilAsync(snapshot => snapshot.Census == $"{summary.Robots}"), printed, json);
        Assert.DoesNotContain("bfdn ", summary.Next!.Text);
    }

    [TestMethod]
    public async Task A_dead_robot_is_not_sent_home_and_is_no_longer_lost_once_it_is_removed()
    {
        using var scratch = new Scratch();
        string broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        await using var serve = new RunningTool(["serve", "--listen", broker, "--log", "none", "--silence", "3"]);
        await ToolRun.Of(
            "fleet", scratch.Write("maze.txt", Recorded.SmallMaze), "--broker", broker, "--robots", "1", "--kill", "1@3", "--log", "none");
        string name = (await serve.UntilAsync(snapshot => snapshot.Census == "1 lost")).Robots[0].Name;

        Assert.MatchesRegex($@"Lift robot {name} out at or next to \d,\d: it has fallen silent", await StatusAsync(serve));
        Assert.AreEqual(HttpStatusCode.UnprocessableEntity, await serve.PostAsync($"robots/{name}/send-home"));
        await serve.PostAsync($"robots/{name}/remove");
        await serve.UntilAsync(snapshot => snapshot.Census == "1 off the floor");
        Assert.Contains($"carry robot {name} back to the root", await StatusAsync(serve));
    }

    [TestMethod]
    public async Task A_robot_that_may_be_anywhere_is_named_alike_on_the_page_and_in_the_status()
    {
        using var scratch = new Scratch();
        string broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        string[] command = ["serve", "--listen", broker, "--log", "none", "--silence", "120", "--traffic", "single-lane"];
        await using var first = new RunningTool(command);
        await using var fleet = new RunningTool(["fleet", scratch.Write("maze.txt", Recorded.SmallMaze), "--broker", broker,
            "--robots", "1", "--step-ms", "1000", "--log", "none"]);
        await first.UntilAsync(snapshot => snapshot.Visited > 1);
        await first.StopAsync();
        await using var second = new RunningTool(command);
        Snapshot frame = await second.UntilAsync(snapshot => snapshot.Problem.Contains("may be anywhere"));

        var printed = await ToolRun.Of("status", "--http", second.Url);
        AssertAgree(frame, printed, (await ToolRun.Of("status", "--http", second.Url, "--json")).Json);
        Assert.Contains("out wherever it is", OneLine(printed.Out));
    }

    [TestMethod]
    public async Task A_complete_missions_time_stands_still_and_outlives_a_restart_and_so_does_its_map()
    {
        using var scratch = new Scratch();
        string broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        string[] command =
            ["serve", "--listen", broker, "--log", "none", "--state", scratch.PathOf("m.db"), "--map", scratch.PathOf("m.txt")];
        await using var first = new RunningTool(command);
        await ToolRun.Of("fleet", scratch.Write("maze.txt", Recorded.SmallMaze), "--broker", broker, "--robots", "1", "--log", "none");
        Snapshot end = await first.UntilAsync(snapshot => snapshot.Phase == Phases.Complete);
        Snapshot later = await first.UntilAsync(snapshot => snapshot.Time > end.Time + 200);
        await first.StopAsync();
        await using var second = new RunningTool(command);
        Snapshot resumed = await second.UntilAsync(snapshot => snapshot.Phase == Phases.Complete);

        Assert.IsGreaterThan(0, end.TimeMs!.Value);
        Assert.AreEqual((end.Rows[0], end.Rows[0]), (later.Rows[0], resumed.Rows[0]));
        Assert.AreEqual(File.ReadAllText(scratch.PathOf("m.txt")), await second.GetAsync("api/1/map.txt"));
    }

    [TestMethod]
    public async Task A_watched_run_gives_the_map_that_it_would_write_now()
    {
        using var scratch = new Scratch();
        await using var run = new RunningTool(
            ["run", "--watch", "--paused", "--speed", "0", "--transport", "direct", "--map", scratch.PathOf("map.txt")], atTerminal: true);
        await run.PostAsync("step");
        await run.UntilAsync(snapshot => snapshot.Time == 1);
        string early = await run.GetAsync("api/1/map.txt");
        await run.PostAsync("resume");
        await Eventually.True(() => File.Exists(scratch.PathOf("map.txt")), "the map is written");

        Assert.AreEqual(File.ReadAllText(scratch.PathOf("map.txt")), await run.GetAsync("api/1/map.maze"));
        Assert.AreNotEqual(early, await run.GetAsync("api/1/map.txt"));
    }

    [TestMethod]
    public async Task A_planner_that_has_lost_its_broker_says_so_everywhere()
    {
        var broker = await EmbeddedBroker.StartAsync();
        await using var serve = new RunningTool(["serve", "--broker", $"{broker.Address}", "--log", "none"]);
        await serve.ListeningAsync();
        await Eventually.True(async () => (await serve.GetAsync("api/1/status")).Contains("\"brokerConnected\":true"), "it connects");
        await broker.DisposeAsync();

        await serve.UntilAsync(snapshot => snapshot.Headline == "No broker");
        Assert.Contains($"The broker at {broker.Address} is gone", await StatusAsync(serve));
    }

    private static async Task<string> StatusAsync(RunningTool serve) => OneLine((await ToolRun.Of("status", "--http", serve.Url)).Out);

    private static string OneLine(string text) => Regex.Replace(text, @"\s+", " ");

    private static void AssertAgree(Snapshot frame, ToolRun printed, JsonElement json)
    {
        var summary = json.GetProperty("summary").Deserialize<MissionSummary>(JsonSerializerOptions.Web)!;
        string terminal = OneLine(printed.Out + printed.Error);
        Assert.AreEqual((frame.Phase, frame.Headline, frame.Problem), (summary.Phase, summary.Headline, summary.Problem ?? ""));
        Assert.AreEqual(frame.Problem, json.GetProperty("problem").GetString() ?? "");
        Assert.Contains(frame.Problem, terminal);
        Assert.Contains($"Robots {frame.Census} ", terminal);
        CollectionAssert.AreEqual(summary.Rows.Prepend(summary.TimeRow).ToList(), frame.Rows);
        foreach ((string label, string text) in frame.Rows)
        {
            Assert.Contains($"{label} {text}", terminal);
        }
    }
}
