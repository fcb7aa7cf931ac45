using System.IO.Pipelines;
using System.Net;
using System.Text.Json;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Tests.Watching;

[TestClass]
public sealed class WatchedRunTests
{
    [TestMethod]
    public async Task Pauses_and_steps_change_nothing_in_the_result()
    {
        await using var run = RunningTool.Watch("--speed", "0");
        await run.PostAsync("step");
        await run.PostAsync("step");
        await run.UntilAsync(snapshot => snapshot.Time == 2);
        var heartbeats = 0;
        var held = await run.UntilAsync(_ => ++heartbeats == 3);
        Assert.AreEqual((2, Phases.Paused), (held.Time, held.Phase));
        Assert.Contains("<svg", await run.GetAsync("api/1/map.svg"));

        await run.PostAsync("resume");
        var ended = await run.Ended.WaitAsync(RunningTool.Patience);
        Assert.AreEqual((0, $"Watch at {run.Url}"), (ended.Exit, ended.Error.Trim()));
        Assert.AreEqual((await ToolRun.Of("run", "--transport", "direct", "--json")).Out.Trim(), ended.Out.Trim());
    }

    [TestMethod]
    [DataRow("served")]
    [DataRow("tags")]
    public async Task A_recalled_fleet_waits_at_the_root_without_rounds_and_a_stranded_robot_can_be_carried_there(string junctions)
    {
        using var scratch = new Scratch();
        var tree = scratch.Write("tree.edges", string.Concat(Enumerable.Range(1, 120).Select(node => $"{Math.Max(0, node - 6)} {node}\n")));
        await using var run = RunningTool.Watch(tree, "--speed", "0", "--junctions", junctions, "--reboot", "2@4");
        for (var round = 0; round < 6; round++)
        {
            await run.PostAsync("step");
        }

        await run.UntilAsync(snapshot => snapshot.Time == 6 && snapshot.Robots[1].State == RobotStates.Stranded);
        await run.PostAsync("robots/2/carried-back");
        await run.PostAsync("recall");
        var home = await run.UntilAsync(snapshot => snapshot.Phase == Phases.Recalled && snapshot.Robots.All(robot => robot.Depth == 0));
        var heartbeats = 0;
        Assert.AreEqual(home.Time, (await run.UntilAsync(_ => ++heartbeats == 2)).Time);

        await run.PostAsync("resume");
        var result = (await run.Ended.WaitAsync(RunningTool.Patience)).Json;
        Assert.IsTrue(result.GetProperty("complete").GetBoolean());
        Assert.AreEqual(0, result.GetProperty("robotsLost").GetArrayLength());
        Assert.IsLessThan(200, result.GetProperty("rounds").GetInt32());
    }

    [TestMethod]
    public async Task After_the_operator_has_stepped_in_no_bound_is_claimed()
    {
        using var scratch = new Scratch();
        await using var run = RunningTool.Watch(scratch.Write("tree.edges", "a b\nb c\nc d\na e\n"), "--speed", "0");
        await run.PostAsync("step");
        Assert.IsNotNull((await run.UntilAsync(snapshot => snapshot.Time == 1)).Bound);
        await run.PostAsync("robots/1/carried-back");
        await run.PostAsync("resume");

        var result = (await run.Ended.WaitAsync(RunningTool.Patience)).Json;
        Assert.AreEqual((true, JsonValueKind.Null), (result.GetProperty("complete").GetBoolean(), result.GetProperty("bound").ValueKind));
    }

    [TestMethod]
    public async Task At_a_terminal_the_page_stays_until_Ctrl_C_and_the_exit_status_is_the_missions()
    {
        await using var run = new RunningTool(["run", "--watch", "--speed", "0", "--transport", "direct", "--json"], atTerminal: true);
        await run.UntilAsync(snapshot => snapshot.End);

        Assert.AreEqual(Phases.Complete, (await run.UntilAsync(_ => true)).Phase);
        Assert.AreEqual(HttpStatusCode.Conflict, await run.PostAsync("pause"));
        Assert.AreEqual(0, (await run.StopAsync()).Exit);
    }

    [TestMethod]
    public async Task Mistakes_are_refused()
    {
        (await ToolRun.Of("run", "--speed", "5")).AssertRefused("--speed needs --watch");
        (await ToolRun.Of("run", "--watch", "--http", "http://0.0.0.0:8420")).AssertRefused("needs a token");

        await using var run = RunningTool.Watch();
        Assert.AreEqual(HttpStatusCode.BadRequest, await run.PostAsync("speed/fast"));
        Assert.AreEqual(HttpStatusCode.BadRequest, await run.PostAsync("robots/5/carried-back"));
        (await ToolRun.Of("run", "--watch", "--transport", "direct", "--http", run.Url)).AssertRefused("in use");
    }

    [TestMethod]
    public async Task A_reader_that_does_not_read_holds_nothing_up_and_then_gets_one_frame_for_all_it_missed()
    {
        var (feed, header) =
            (new LiveFeed(), new RecordingHeader { Format = RecordingHeader.FormatName, Version = RecordingHeader.CurrentVersion });
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        feed.Publish(header, Snapshot.Empty);
        var streaming = feed.StreamAsync(pipe.Writer.AsStream(), CancellationToken.None)
            .ContinueWith(_ => pipe.Writer.Complete(), TaskScheduler.Default);
        for (var time = 1; time <= 100_000; time++)
        {
            feed.Publish(header, new Snapshot { Time = time, Visited = time, End = time == 100_000 });
        }

        using MemoryStream slow = new(), late = new();
        await pipe.Reader.CopyToAsync(slow);
        await streaming;
        await feed.StreamAsync(late, CancellationToken.None);
        CollectionAssert.AreEqual(new long[] { 0, 100_000 }, Recorded.Moments(slow.ToArray()).ConvertAll(snapshot => snapshot.Time));

        // One that comes late gets the whole curve of progress, thinned.
        var history = JsonElement.Parse(late.ToArray().AsSpan(FrameWriter.HeaderLine(header).Length)).GetProperty("history");
        Assert.IsInRange(400, 1024, history.GetArrayLength());
        Assert.IsGreaterThan(99_000, history[history.GetArrayLength() - 1].GetInt32());
    }
}
