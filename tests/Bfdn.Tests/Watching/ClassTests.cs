using System.Text.RegularExpressions;
using Bfdn.Tests.OnFloor;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Microsoft.Playwright;

using static Microsoft.Playwright.Assertions;

namespace Bfdn.Tests.Watching;

/// <summary>An operator who has only the page.</summary>
[TestClass]
[DoNotParallelize]
public sealed class ClassTests
{
    private static BrowserNewContextOptions Phone => new() { ViewportSize = new() { Width = 320, Height = 640 } };

    [TestMethod]
    public async Task A_whole_class_is_run_from_a_phone()
    {
        using var scratch = new Scratch();
        var broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        await using var serve = new RunningTool(
            ["serve", "--listen", broker, "--log", "none", "--silence", "120", "--depot", "cell", "--strategy", "frontier",
                "--objective", "goal", "--goal", "3,1", "--size", "4x4", "--state", scratch.PathOf("class.db"),
                "--map", scratch.PathOf("learned.txt")]);
        await serve.ListeningAsync();
        await using var tab = await Tab.OpenAsync(serve.Url, Phone);
        tab.Page.Dialog += (_, dialog) => dialog.AcceptAsync(dialog.Type == DialogType.Prompt ? "cruise_mm_per_s=150" : null);

        await tab.ShowsAsync("#banner", $"Switch a robot on, with the broker {broker}");
        await tab.ShowsAsync("#banner-command", $"bfdn fleet - --broker {broker} --stay --floor");
        await using var fleet = new RunningTool(
            ["fleet", scratch.Write("maze.txt", RehearsalTests.Maze), "--floor", "--speed", "40", "--robots", "2", "--broker", broker,
                "--log", "none", "--stay", "--wait-at-invitation", "--jam", "1@5"]);

        // The first robot waits at its invitation while it is made ready.
        await tab.ShowsAsync("#banner", "-1 down at the root, facing north");
        await tab["#fleet label"].First.ClickAsync();
        await tab.PressAsync("Self-test");
        await tab.ShowsAsync("#robot-facts", "self-test: ");
        await tab.PressAsync("Calibrate");
        await tab.ShowsAsync("#robot-facts", "calibration: saved");
        await tab.PressAsync("Settings");
        await tab.ShowsAsync("#robot-facts", "saved cruise_mm_per_s=150");
        await tab.FigureIsAsync(1, "0");
        await tab.ShowsAsync("#banner", "down at the root");
        await Expect(tab["#banner"]).ToBeInViewportAsync(new() { Ratio = 1 });
        await tab.PressAsync("It is down");

        await Expect(tab["#banner"]).ToContainTextAsync(new Regex(@"Lift robot \S+-1 out at (\d,\d|the root).*a wheel is stuck"));
        await Expect(tab["#send-home"]).ToBeDisabledAsync();
        await tab["#incident-list button"].First.ClickAsync();
        await tab.ShowsAsync("#incident-finding", "wheel");
        await tab.PressAsync("Close");
        await tab.PressAsync("Carried back");
        await Expect(tab["#trouble"]).ToBeEmptyAsync();

        await FollowBannerToTheEndAsync(tab);
        await tab.ShowsAsync("#bounds", "length 6, proven shortest");
        await Expect(tab["#census"]).Not.ToContainTextAsync("away");
        await tab.PressAsync("Time a run");
        await tab.ShowsAsync("#bounds", "s to the goal, by robot");
        await tab.ShowsAsync("#legend", "route of the timed run");
        await tab.ShowsAsync("#banner", "This mission is over");

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab["#save-text"].ClickAsync());
        await download.SaveAsAsync(scratch.PathOf(download.SuggestedFilename));
        Assert.AreEqual(File.ReadAllText(scratch.PathOf("learned.txt")), File.ReadAllText(scratch.PathOf("map.txt")));

        string? picked = await tab["#robot-facts dd"].First.TextContentAsync();
        await tab.PressAsync("Start a new mission");
        await tab.ShowsAsync("#notice", "class.1.db");
        await Expect(tab["#bounds"]).Not.ToContainTextAsync("Timed run");
        await FollowBannerToTheEndAsync(tab);
        await Expect(tab["#robot-facts dd"].First).ToHaveTextAsync(picked!);
        Assert.IsLessThanOrEqualTo(320, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
    }

    [TestMethod]
    public async Task Controls_work_with_seven_tabs_open_and_a_double_click_counts_once()
    {
        await using var run = RunningTool.Watch("--floor", "--speed", "1");
        await run.ListeningAsync();
        await using var tab = await Tab.OpenAsync(run.Url);
        for (int more = 0; more < 6; more++)
        {
            var other = await tab.Page.Context.NewPageAsync();
            await other.GotoAsync(run.Url);
            await Expect(other.Locator("#status")).ToContainTextAsync("Paused");
        }

        await tab.Page.BringToFrontAsync();
        await tab.PressAsync("Step");
        await tab.FigureIsAsync(0, "0:01");

        // Space belongs to Pause, and not to the button that was clicked last.
        await tab.Page.Keyboard.PressAsync("Space");
        await tab.ShowsAsync("#status", "Exploring");
        await tab["#pause"].ClickAsync();
        await tab.ShowsAsync("#pause", "Resume");
        int sent = 0;
        tab.Page.Request += (_, request) => sent += request.Method == "POST" ? 1 : 0;
        await tab["#pause"].DispatchEventAsync("click", new { detail = 2 });
        await tab.PressAsync("Step");
        await Eventually.True(() => sent > 0, "the step is sent");
        Assert.AreEqual(1, sent);
        await Expect(tab["#banner"]).ToBeHiddenAsync();
    }

    [TestMethod]
    public async Task A_control_that_a_frozen_planner_answers_late_is_not_called_a_failure()
    {
        string address = $"http://127.0.0.1:{Mosquitto.FreePort()}";
        using var serve = Child.Bfdn(["serve", "--listen", "mqtt://127.0.0.1:0", "--http", address]);
        await serve.SaysAsync("Watch at");
        await using var tab = await Tab.OpenAsync(address);
        await tab.ShowsAsync("#status", "Waiting");
        await tab.Page.RouteAsync("**/pause", async route =>
        {
            await serve.SignalAsync("STOP");
            await route.ContinueAsync();
        });
        await tab.PressAsync("Pause");
        await tab.ShowsAsync("#notice", "has not answered yet");
        await serve.SignalAsync("CONT");

        await tab.ShowsAsync("#status", "Paused");
        await Expect(tab["#notice"]).ToBeHiddenAsync();
    }

    [TestMethod]
    public async Task The_wheel_scrolls_the_page_over_a_map_that_is_zoomed_out_and_nothing_overflows()
    {
        using var scratch = new Scratch();
        var maze = scratch.Write("maze.txt", (await ToolRun.Of("generate", "maze", "--width", "40")).Out);
        var recording = await Recorded.RunAsync(scratch, maze, "--strategy", "frontier", "--kill", "2@1");
        await using var tab = await Tab.OpenAsync(await Recorded.ReplayAsync(recording, "--html", scratch.PathOf("replay.html")), Phone);
        await tab["#timeline"].PressAsync("End");
        await tab.FigureIsAsync(1, "1,600 / 1,600");
        Assert.IsTrue(
            await tab["aside .card"].EvaluateAllAsync<bool>("cards => cards.every((card) => card.scrollWidth <= card.clientWidth)"));

        await tab["#stage"].HoverAsync();
        int before = await tab.Page.EvaluateAsync<int>("scrollY");
        await tab.Page.Mouse.WheelAsync(0, 100);
        await Eventually.True(async () => await tab.Page.EvaluateAsync<int>("scrollY") > before, "the page scrolls");
    }

    private static async Task FollowBannerToTheEndAsync(Tab tab)
    {
        var (putDown, over) = (tab["#banner button:text-is('It is down')"], tab["#banner button:text-is('Start a new mission')"]);
        await putDown.Or(over).WaitForAsync();
        while (await over.CountAsync() == 0)
        {
            // The invitation stays on the page until the planner has been told.
            string step = (await tab["#banner-text"].TextContentAsync())!;
            await putDown.ClickAsync();
            await Expect(tab["#banner-text"]).Not.ToHaveTextAsync(step);
            await putDown.Or(over).WaitForAsync();
        }
    }
}
