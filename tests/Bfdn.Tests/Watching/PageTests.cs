using Bfdn.Emulator.Physical;
using Bfdn.Protocol;
using Bfdn.Tests.Board;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Bfdn.Tests.Watching;

/// <summary>The page in a real browser. One tab at a time is all that a small machine can paint.</summary>
[TestClass]
[DoNotParallelize]
public sealed class PageTests
{
    private static BrowserNewContextOptions Phone => new()
    {
        ViewportSize = new() { Width = 360, Height = 700 },
        HasTouch = true,
        ReducedMotion = ReducedMotion.Reduce,
    };

    [TestMethod]
    public async Task A_run_is_stepped_resumed_paused_and_watched_to_its_end()
    {
        await using var run = RunningTool.Watch("--speed", "1", "--kill", "2@2");
        await run.ListeningAsync();
        await using var tab = await Tab.OpenAsync(run.Url, new());
        await tab.ShowsAsync("#status", "Paused");
        await tab.PressAsync("Step");
        await tab.FigureIsAsync(0, "1");
        await tab.PressAsync("Resume");
        await tab.ShowsAsync("#trouble", "Robot 2 is dead at the root.");
        await tab.PressAsync("Pause");
        await tab.ShowsAsync("#status", "Paused");
        var round = (await run.UntilAsync(snapshot => snapshot.Phase == Phases.Paused)).Time;
        await tab["#speed"].SelectOptionAsync("0");
        await run.UntilAsync(snapshot => snapshot.Speed == 0);
        await tab.FigureIsAsync(0, $"{round}");

        await tab.PressAsync("Resume");
        var result = (await run.Ended.WaitAsync(RunningTool.Patience)).Json;
        await tab.ShowsAsync("#status", "Complete");
        await tab.FigureIsAsync(0, $"{result.GetProperty("rounds").GetInt32():N0}");
        await tab.FigureIsAsync(1, "256 / 256");
        await Expect(tab["#pause"]).ToBeDisabledAsync();
        await Expect(tab["#banner"]).ToBeHiddenAsync();
    }

    [TestMethod]
    public async Task A_goal_missions_path_is_shown_once_it_is_known()
    {
        await using var run = RunningTool.Watch("--speed", "0", "--objective", "goal", "--strategy", "frontier");
        await run.ListeningAsync();
        await using var tab = await Tab.OpenAsync(run.Url, new());
        await tab.ShowsAsync("#bounds", "none yet");
        await tab.PressAsync("Resume");
        await tab.ShowsAsync("#status", "Complete");
        await tab.ShowsAsync("#bounds", "length 53, proven shortest");
        await Expect(tab["#timed-run"]).ToBeHiddenAsync();
    }

    [TestMethod]
    public async Task From_a_phone_a_served_goal_gets_its_timed_run_and_a_refusal_is_seen()
    {
        using var scratch = new Scratch();
        var broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        await using var serve = new RunningTool(["serve", "--listen", broker, "--log", "none", "--silence", "120",
            "--objective", "goal", "--strategy", "frontier", "--goal", "3,2", "--size", "4x3"]);
        await serve.ListeningAsync();
        await using var tab = await Tab.OpenAsync(serve.Url, Phone);
        await Expect(tab["#timed-run"]).ToBeDisabledAsync();
        await tab.ShowsAsync("#empty", "Waiting for the first robot");

        await using var fleet = new RunningTool(
            ["fleet", scratch.Write("maze.txt", Recorded.SmallMaze), "--broker", broker, "--robots", "1", "--log", "none", "--stay"]);
        await tab.PressAsync("Timed run");
        await tab.ShowsAsync("#bounds", "s to the goal");
        Assert.Contains("class=\"path\"", await serve.GetAsync("api/1/map.svg"));

        await tab["#cell"].FillAsync("9,9");
        await tab.PressAsync("Look again");
        await tab.ShowsAsync("#notice", "That did not work");
        await Expect(tab["#notice"]).ToBeInViewportAsync(new() { Ratio = 1 });
    }

    [TestMethod]
    public async Task A_boards_health_is_shown_and_its_self_test_names_a_swapped_lead()
    {
        var port = Mosquitto.FreePort();
        await using var serve = new RunningTool(["serve", "--listen", $"mqtt://127.0.0.1:{port}", "--log", "none", "--silence", "120"]);
        await serve.ListeningAsync();
        await using var tab = await Tab.OpenAsync(serve.Url);
        await using var board = new NetworkedRobot(port, new RobotBuild { Wiring = WiringFaults.RightLeadsSwapped });
        await tab["#fleet label"].First.ClickAsync();
        await tab.ShowsAsync("#robot-facts", "7.80 V");
        tab.Page.Dialog += (_, dialog) => dialog.AcceptAsync("cell_mm=5");
        await tab.PressAsync("Self-test");
        await tab.ShowsAsync("#robot-facts", "the right motor runs backwards");
        await tab.PressAsync("Settings");
        await tab.ShowsAsync("#robot-facts", "cell_mm must be a number");
    }

    [TestMethod]
    public async Task A_served_mission_is_controlled_with_a_token_and_the_page_outlives_a_restart()
    {
        using var scratch = new Scratch();
        var (token, broker) = ("t+/=~" + new string('t', 32), $"mqtt://127.0.0.1:{Mosquitto.FreePort()}");
        string[] serve = ["serve", "--state", scratch.PathOf("state.db"), "--listen", broker, "--log", "none", "--silence", "120",
            "--token-file", scratch.Write("token", token)];
        await using var first = new RunningTool(serve);
        await first.ListeningAsync();
        await using var tab = await Tab.OpenAsync($"{first.Url}?token={token}");

        // As behind a proxy that passes no sockets, the page falls back on a plain request.
        await tab.Page.AddInitScriptAsync("""
            window.WebSocket = class { constructor() { setTimeout(() => this.onclose()); } close() {} };
            """);
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("#empty", "Waiting for the first robot");
        await tab.PressAsync("Pause");
        await tab.ShowsAsync("#status", "Paused");
        Assert.AreEqual(first.Url, tab.Page.Url);

        // The planner is stopped while the page cannot hear it say so.
        await tab.Page.RouteAsync("**/stream", route => route.AbortAsync());
        await tab.Page.EvaluateAsync("window.stop()");
        await first.StopAsync();
        await tab.ShowsAsync("#banner", "may be out of date");
        await Expect(tab["#pause"]).ToBeDisabledAsync();
        await tab.Page.UnrouteAllAsync();

        await using var second = new RunningTool(serve, first.Port);
        var fleet =
            ToolRun.Of("fleet", scratch.Write("maze.txt", Recorded.SmallMaze), "--broker", broker, "--robots", "2", "--log", "none");
        await Expect(tab["#fleet label"]).ToHaveCountAsync(2);
        await tab.ShowsAsync("#banner", "The mission is paused");
        await tab["#fleet label"].First.ClickAsync();
        await tab.ShowsAsync("#memory-note", "Not read from the robot");
        tab.Page.Dialog += (_, dialog) => dialog.AcceptAsync();
        Assert.IsTrue(
            (await tab.Page.RunAndWaitForResponseAsync(() => tab.PressAsync("It was carried back to the root"), "**/carried-back")).Ok);
        Assert.IsTrue((await tab.Page.RunAndWaitForResponseAsync(() => tab.PressAsync("Blink"), "**/blink")).Ok);
        await tab.PressAsync("Send it home");
        await tab.ShowsAsync("#robot-facts", "stay until the mission is resumed");
        await tab.ShowsAsync("#robot-facts", "emulated");
        await tab.PressAsync("Recall all");
        await tab.ShowsAsync("#status", "Recalled");
        await tab.PressAsync("Resume");
        await tab.ShowsAsync("#status", "Complete");
        await tab.FigureIsAsync(1, "12");
        Assert.AreEqual(0, (await fleet.WaitAsync(RunningTool.Patience)).Exit);

        await tab["#cell"].FillAsync("1,1");
        await tab.PressAsync("Look again");
        await tab.ShowsAsync("#notice", "1,1 will be read again");
        await Expect(tab["#status"]).Not.ToContainTextAsync("✓");

        await tab.PressAsync("New mission");
        await tab.ShowsAsync("#notice", "state.1.db");
        await tab.ShowsAsync("#empty", "Waiting for the first robot");
        await Expect(tab["#fleet label"]).ToHaveCountAsync(0);
    }

    [TestMethod]
    public async Task Another_site_cannot_work_the_controls()
    {
        await using RunningTool run = RunningTool.Watch(), other = RunningTool.Watch();
        await Task.WhenAll(run.ListeningAsync(), other.ListeningAsync());
        await using var tab = await Tab.OpenAsync(run.Url);
        var site = await tab.Page.Context.NewPageAsync();
        await site.GotoAsync($"{other.Url}api/1/map.svg");

        var sent = await site.EvaluateAsync<string[]>("""
            async (url) => (await Promise.allSettled([
              fetch(url, { method: "POST", mode: "no-cors" }),
              fetch(url, { method: "POST", headers: { "X-Bfdn": "1" } }),
            ])).map((outcome) => outcome.status)
            """, $"{run.Url}api/1/step");
        await site.CloseAsync();
        await tab["#speed"].SelectOptionAsync("50");

        CollectionAssert.AreEqual(new[] { "fulfilled", "rejected" }, sent);
        Assert.AreEqual(0, (await run.UntilAsync(snapshot => snapshot.Speed == 50)).Time);
    }

    [TestMethod]
    public async Task A_replay_is_scrubbed_both_ways_and_shows_a_robots_bits()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch);
        var moments = Recorded.Moments(recording).GroupBy(snapshot => snapshot.Time).ToDictionary(same => same.Key, same => same.Last());
        await using var tab = await Tab.OpenAsync(await Recorded.ReplayAsync(recording, "--html", scratch.PathOf("replay.html")));
        async Task<string> SeekAsync(long round)
        {
            await tab["#timeline"].FillAsync($"{round}");
            await tab.FigureIsAsync(0, $"{round}");
            await tab.FigureIsAsync(1, $"{moments[round].Visited} / 256");
            return await tab.PictureAsync("#map");
        }

        // Forward only the cells that changed are painted, and backward all of them.
        var (early, forward, end) = (await SeekAsync(20), await SeekAsync(140), await SeekAsync(moments.Keys.Max()));
        await tab.ShowsAsync("#status", "Complete");
        Assert.IsTrue(early != forward && forward != end);
        Assert.IsTrue(forward == await SeekAsync(140), "going back paints another map");

        await SeekAsync(30);
        var noRoute = await tab.PictureAsync("#route");
        await tab["#fleet label"].First.ClickAsync();
        Assert.IsTrue(noRoute != await tab.PictureAsync("#route"), "no route is drawn");
        var robot = moments[30].Robots[0];
        var ports = Enumerable.Range(0, Math.Max(robot.Depth, robot.AnchorDepth))
            .Select(depth => PackedPorts.Get([.. robot.Register, 0, 0], 4, 2, depth));
        Assert.IsGreaterThan(5, robot.Depth);
        await Expect(tab["#stack b"]).ToHaveTextAsync(ports.Select(port => $"{port - 1:B2}"));
        await tab.ShowsAsync("#memory-heading", "514 bits");
    }

    [TestMethod]
    public async Task On_a_floor_the_register_shows_the_route_and_how_much_of_it_is_granted()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, scratch.Write("maze.txt", Recorded.SmallMaze), "--floor", "--robots", "1");
        var moments = Recorded.Moments(recording);
        var (time, robot) = Enumerable.Range(0, (int)moments[^1].Time / 100)
            .Select(tenth => (tenth * 100, Robot: moments.Last(moment => moment.Time <= tenth * 100).Robots[0]))
            .First(at => at.Robot.Granted.Length == 3 && at.Robot.AnchorDepth > at.Robot.Depth + 1);
        await using var tab = await Tab.OpenAsync(await Recorded.ReplayAsync(recording, "--html", scratch.PathOf("replay.html")));
        await tab["#timeline"].FillAsync($"{time}");
        await tab["#fleet label"].First.ClickAsync();

        await tab.ShowsAsync("#stack-note", "Dashed: the rest of its route.");
        await tab.ShowsAsync("#stack-note", $"Granted: {string.Join(", ", robot.Granted.AsEnumerable())}.");
        await Expect(tab["#stack .ahead"]).ToHaveCountAsync(robot.AnchorDepth - robot.Depth);
    }

    [TestMethod]
    public async Task A_floor_replay_tells_its_start_and_its_timed_run()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(
            scratch, scratch.Write("maze.txt", Recorded.SmallMaze), "--floor", "--robots", "1", "--objective", "goal", "--goal", "3,2",
            "--timed-run");
        var snapshots = Recorded.Moments(recording);
        await using var tab = await Tab.OpenAsync(await Recorded.ReplayAsync(recording, "--html", scratch.PathOf("replay.html")));
        await tab.ShowsAsync("#empty", "once a robot has read the root");
        await tab["#timeline"].FillAsync($"{(snapshots.First(snapshot => snapshot.TimedRun == "driving").Time / 100 * 100) + 500}");
        await tab.ShowsAsync("#status", "Timed run");
        await tab["#timeline"].PressAsync("End");
        await tab.ShowsAsync("#bounds", $"{snapshots[^1].TimedRunMs / 1000.0:F2} s to the goal");
    }

    [TestMethod]
    public async Task A_cut_replay_of_odd_names_is_played_from_the_keyboard_and_keeps_them_text()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, scratch.Write("<i>&.edges", Recorded.OddNames), "--robots", "2");
        File.WriteAllBytes(recording, File.ReadAllBytes(recording)[..^5]);
        await using var tab = await Tab.OpenAsync(await Recorded.ReplayAsync(recording, "--html", scratch.PathOf("replay.html")));
        await tab.ShowsAsync("#notice", "cut off at round 4");
        await tab.ShowsAsync("#title", "<i>&.edges");

        var routes = "";
        await tab.Page.Keyboard.PressAsync(".");
        await tab.Page.Keyboard.PressAsync(".");
        await tab.FigureIsAsync(0, "2");
        foreach (var robot in new[] { "1", "2" })
        {
            await tab.Page.Keyboard.PressAsync("]");
            await Expect(tab.Page.GetByRole(AriaRole.Radio, new() { Name = $"Robot {robot}" })).ToBeCheckedAsync();
            routes += await tab["#robot-facts"].TextContentAsync();
        }

        Assert.Contains("</script><img/src=x>", routes);
        await Expect(tab["img, i"]).ToHaveCountAsync(0);
        await tab.Page.Keyboard.PressAsync("Space");
        await tab.FigureIsAsync(0, "4");
    }

    [TestMethod]
    public async Task On_a_phone_a_tags_mission_fits_and_follows_the_theme()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, "--junctions", "tags");
        await using var tab = await Tab.OpenAsync(await Recorded.ReplayAsync(recording, "--html", scratch.PathOf("replay.html")), Phone);
        await tab["#timeline"].FillAsync("100");
        await tab.FigureIsAsync(0, "100");
        await Expect(tab["#tags-note"]).ToBeVisibleAsync();
        await Expect(tab["#pause"]).ToBeInViewportAsync(new() { Ratio = 1 });
        await tab["#fleet label"].First.TapAsync();
        await tab.ShowsAsync("#robot-facts", "out of radio range");
        Assert.AreEqual(360, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));

        var light = await tab.PictureAsync("#map");
        await tab.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await Expect(tab["body"]).ToHaveCSSAsync("background-color", "rgb(13, 17, 23)");
        Assert.IsTrue(light != await tab.PictureAsync("#map"), "the map kept its light colours");
    }
}
