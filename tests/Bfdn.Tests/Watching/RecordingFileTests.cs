using System.Text;
using Bfdn.Cli.Commands;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Pictures;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds;

namespace Bfdn.Tests.Watching;

[TestClass]
public sealed class RecordingFileTests
{
    private static readonly string Sample = Repository.PathOf("tests/Bfdn.Tests/Watching/Samples/version-1-run.jsonl");

    /// <summary>
    /// The samples were made by `run`, by a goal mission on a floor, and by a `serve` that was killed and restarted.
    /// Never make them again: add new ones.
    /// </summary>
    [TestMethod]
    public async Task Recordings_of_every_version_still_open()
    {
        using var scratch = new Scratch();
        var served = Sample.Replace("-run.", "-serve.");
        var (run, serve) = (Recorded.Moments(Sample)[^1], Recorded.Moments(served)[^1]);

        Assert.AreEqual((Phases.Complete, true, 12, 12), (run.Phase, run.End, run.Map.Nodes.Count, run.Map.Edges.Count));
        Assert.AreEqual(("2", RobotStates.Dead), (run.Robots[1].Name, run.Robots[1].State));
        Assert.AreEqual((Phases.Complete, true, 8, 7), (serve.Phase, serve.End, serve.Map.Nodes.Count, serve.Map.Edges.Count));
        var onFloor = Sample.Replace("-1-run.", "-2-floor-goal.");
        var goal = Recorded.Moments(onFloor)[^1];
        Assert.AreEqual((Phases.Complete, true, 7), (goal.Phase, goal.Proven, goal.Path.Length));
        foreach (var sample in new[] { Sample, served, onFloor })
        {
            var replay = await ToolRun.Of("replay", sample, "--html", scratch.PathOf("a.html"), "--svg", scratch.PathOf("a.svg"),
                "--animation", scratch.PathOf("b.svg"));
            Assert.AreEqual((0, ""), (replay.Exit, replay.Error));
        }
    }

    [TestMethod]
    public void A_recording_cut_at_any_byte_opens_up_to_the_cut()
    {
        var whole = File.ReadAllBytes(Sample);
        var moments = Recorded.Moments(whole);
        for (var length = 0; length < whole.Length; length += 7)
        {
            var frames = whole.AsSpan(0, length).Count((byte)'\n') - 1;
            if (frames < 1)
            {
                Assert.Throws<InputException>(() => Recorded.Moments(whole[..length]));
                continue;
            }

            var read = Recorded.Moments(whole[..length]);
            Assert.AreEqual((frames, moments[frames - 1].Moves, false), (read.Count, read[^1].Moves, read[^1].End));
        }
    }

    [TestMethod]
    public void A_recording_with_a_changed_byte_is_drawn_or_refused_but_never_crashes()
    {
        var (random, refused) = (new SeededRandom(7), 0);
        foreach (var whole in new[] { Sample, Sample.Replace("-run.", "-serve.") }.Select(File.ReadAllBytes))
        {
            for (var trial = 0; trial < 400; trial++)
            {
                byte[] changed = [.. whole];
                changed[random.Next(changed.Length)] = "0123456789-9\",x\n"u8[random.Next(16)];
                try
                {
                    var (animation, read) = (new Animation(), RecordingReader.Read(new MemoryStream(changed), "changed").ToList());
                    using var page = new ReplayPage(0);
                    read.ForEach(each => animation.Add(each.Header, each.Snapshot));
                    read.ForEach(each => page.Add(each.Header, each.Snapshot));
                    animation.Write(TextWriter.Null);
                    MapPicture.Write(TextWriter.Null, read[^1].Header, read[^1].Snapshot);
                }
                catch (InputException)
                {
                    refused++;
                }
            }
        }

        Assert.IsInRange(100, 750, refused);
    }

    [TestMethod]
    [DataRow("", "is not a bfdn recording")]
    [DataRow("a b\nb c\n", "is not a bfdn recording")]
    [DataRow("{\"format\":\"bfdn-recording\",\"version\":3,\"title\":[]}\n", "version 3")]
    [DataRow("HEADER", "before its first frame")]
    [DataRow("HEADER{\"t\":1}\n{\"t\":\n{\"t\":2}\n", "line 3")]
    [DataRow("HEADER{\"t\":1}\n{\"t\":0}\n", "runs backwards")]
    [DataRow("HEADER{\"t\":1,\"cells\":[0,0,0],\"edges\":[0,5]}\n", "5 is not from 0 to 0")]
    [DataRow("HEADER{\"t\":1,\"junctions\":[\"a\",1,\"b\",1],\"tree\":[0,1,1,0]}\n", "loop")]
    public async Task What_is_no_sound_recording_is_refused_and_the_old_page_stays(string text, string why)
    {
        using var scratch = new Scratch();
        var page = scratch.Write("page.html", "earlier");
        var recording = scratch.Write("bad.jsonl", text.Replace("HEADER", "{\"format\":\"bfdn-recording\",\"version\":1}\n"));

        (await ToolRun.Of("replay", recording, "--html", page)).AssertRefused("bad.jsonl", why);
        Assert.AreEqual("earlier", File.ReadAllText(page));
    }

    [TestMethod]
    public async Task Replay_names_its_mistakes_and_a_cut()
    {
        using var scratch = new Scratch();
        var cut = Encoding.UTF8.GetBytes(string.Join('\n', File.ReadLines(Sample).Take(6)));

        (await ToolRun.Of("replay", Sample)).AssertRefused("--html");
        (await ToolRun.Of("replay", Sample, "--svg", Sample)).AssertRefused("named twice");
        (await ToolRun.Of("replay", scratch.PathOf("none"), "--html", scratch.PathOf("a.html"))).AssertRefused("no such file");
        var replay = await ToolRun.WithInput(cut, "replay", "-", "--html", scratch.PathOf("a.html"));
        Assert.AreEqual((0, "bfdn: the recording was cut off at round 3, and is shown up to there.\n"), (replay.Exit, replay.Error));
    }

    [TestMethod]
    public async Task A_refused_command_neither_touches_a_recording_nor_leaves_one()
    {
        using var scratch = new Scratch();
        var (old, fresh, maze) =
            (scratch.Write("old.jsonl", "earlier"), scratch.PathOf("new.jsonl"), scratch.Write("maze.txt", Recorded.SmallMaze));
        foreach (var path in new[] { old, fresh })
        {
            (await ToolRun.Of("run", "--record", path, "--transport", "direct", "--broker", "mqtt://127.0.0.1:1"))
                .AssertRefused("--broker");
            (await ToolRun.Of("serve", "--record", path, "--state", maze)).AssertRefused("maze.txt");
        }

        (await ToolRun.Of("run", maze, "--record", maze)).AssertRefused("named twice");
        (await ToolRun.Of("run", "--record", scratch.PathOf("no/such.jsonl"))).AssertRefused("its folder does not exist");
        Assert.AreEqual("earlier", File.ReadAllText(old));
        Assert.IsFalse(File.Exists(fresh));
    }

    [TestMethod]
    public async Task A_run_replaces_a_longer_file_and_records_the_same_bytes_each_time()
    {
        using var scratch = new Scratch();
        var maze = scratch.Write("maze.txt", Recorded.SmallMaze);
        var first = File.ReadAllText(await Recorded.RunAsync(scratch, maze));
        scratch.Write("mission.jsonl", first + first);

        Assert.AreEqual(first, File.ReadAllText(await Recorded.RunAsync(scratch, maze)));
        Assert.DoesNotContain(scratch.Folder, first);
    }

    [TestMethod]
    public async Task A_restarted_planner_goes_on_with_its_recording()
    {
        using var scratch = new Scratch();
        var (path, broker) = (scratch.PathOf("mission.jsonl"), $"mqtt://127.0.0.1:{Mosquitto.FreePort()}");
        string[] serve =
            ["serve", "--state", scratch.PathOf("state.db"), "--record", path, "--listen", broker, "--log", "none", "--silence", "120"];
        using var stopFleet = new CancellationTokenSource();
        var terminal = new Bfdn.Cli.Terminal(() => Stream.Null, TextWriter.Null, TextWriter.Null);
        var fleet = Tool.RunAsync(
            ["fleet", scratch.Write("maze.txt", Recorded.SmallMaze), "--broker", broker, "--log", "none"], terminal, stopFleet.Token);
        await using (var planner = new RunningTool(serve))
        {
            await planner.UntilAsync(snapshot => snapshot.Visited > 1);
        }

        // As kill -9 leaves it: the last line is torn.
        var before = File.ReadAllBytes(path)[..^3];
        File.WriteAllBytes(path, before);
        await using (var planner = new RunningTool(serve))
        {
            await planner.UntilAsync(snapshot => snapshot.Phase == Phases.Complete);
        }

        await stopFleet.CancelAsync();
        await fleet;
        var (kept, moments) = (before.AsSpan().LastIndexOf((byte)'\n') + 1, Recorded.Moments(path));
        CollectionAssert.AreEqual(before[..kept], File.ReadAllBytes(path)[..kept]);
        CollectionAssert.AreEqual(
            moments.Select(snapshot => snapshot.Time).Order().ToList(), moments.ConvertAll(snapshot => snapshot.Time));
        Assert.AreEqual(
            (0, 12, 12, true), (moments[0].Map.Nodes.Count, moments[^1].Map.Nodes.Count, moments[^1].Map.Edges.Count, moments[^1].End));
    }
}
