using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Bfdn.Cli.Reports;
using Bfdn.Emulator.Incidents;
using Bfdn.Hosting.Watching;
using Bfdn.Tests.Compatibility;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Tests.Watching;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;
using Microsoft.Playwright;

namespace Bfdn.Tests.Incidents;

[TestClass]
public sealed class IncidentReplayTests : IDisposable
{
    /// <summary>Its root is not in a corner, so a pose in the robot's own frame would show.</summary>
    private const string Maze = """
        o---o---o---o---o
        |           |   |
        o   o---o   o   o
        |   |     S     |
        o   o   o---o   o
        |   |       |   |
        o---o---o---o---o
        """;

    private readonly Scratch _scratch = new();

    public static IEnumerable<string> ReleasedMissions => SampleFiles.Names("Journals", "*.zip").Except(["serve"]);

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public async Task A_touch_takes_a_box()
    {
        var run = await RunAsync("--noise", "10");
        for (var seed = 2; seed < 50 && !run.Error.Contains("touched a wall"); seed++)
        {
            run = await RunAsync("--noise", "10", "--seed", $"{seed}");
        }

        Assert.Contains("it touched something.", run.Error);
    }

    [TestMethod]
    public async Task The_table_of_a_box_is_on_the_clock_and_in_the_frame_of_the_poses()
    {
        Assert.Contains("Both wheels stalled", (await RunAsync("--jam", "1@12")).Error);
        var rows = await TableAsync(_scratch.PathOf("run.jsonl"));
        var poses = File.ReadLines(_scratch.PathOf("poses.jsonl")).Select(line => JsonElement.Parse(line))
            .Select(line => (T: line.GetProperty("t").GetInt64(), Pose: line.GetProperty("robots")[0])).ToList();
        Assert.IsInRange(12_000, 15_000, Number(rows[^1], "t_ms"));
        Assert.AreEqual(10_000, Number(rows[^1], "t_ms") - Number(rows[0], "t_ms"), 500);
        List<double> errors = [];
        foreach (var row in rows)
        {
            var pose = poses.MinBy(line => Math.Abs(line.T - Number(row, "t_ms"))).Pose;
            double Apart(string x, string y) => double.Hypot(pose[0].GetDouble() - Number(row, x), pose[1].GetDouble() - Number(row, y));

            Assert.IsLessThan(20, Apart("true_x_mm", "true_y_mm"));
            Assert.IsLessThan(40, Apart("x_mm", "y_mm"));
            errors.Add(Math.Abs(Math.IEEERemainder(pose[2].GetDouble() - Number(row, "heading"), Math.Tau)));
        }

        Assert.IsLessThan(0.1, errors.Average());

        // The root, at 2,1, has a wall to the south only.
        using var recording = File.OpenRead(_scratch.PathOf("run.jsonl"));
        var cells = RecordingReader.Read(recording, "").Last().Snapshot.Incidents[^1].Cells.Chunk(3);
        Assert.AreEqual(4, cells.Single(cell => cell is [2, 1, _])[2]);
    }

    [TestMethod]
    public async Task An_incident_opens_from_the_timeline_with_one_cursor_for_its_map_and_plots()
    {
        await RunAsync("--jam", "1@12");
        await ToolRun.Of("replay", _scratch.PathOf("run.jsonl"), "--html", _scratch.PathOf("run.html"));
        await using var tab = await Tab.OpenAsync(_scratch.PathOf("run.html"));
        await tab["#incident-marks button"].Last.ClickAsync();
        await tab.ShowsAsync("#incident-finding", "Both wheels stalled");
        await Assertions.Expect(tab["#incident-truth"]).ToBeVisibleAsync();
        var (map, plots) = (await tab.PictureAsync("#incident-map"), await tab.PictureAsync("#incident-plots"));
        await tab["#incident-plots"].ClickAsync();
        await tab.ShowsAsync("#incident-facts", "Time-");
        Assert.AreNotEqual(map, await tab.PictureAsync("#incident-map"));
        Assert.AreNotEqual(plots, await tab.PictureAsync("#incident-plots"));
    }

    [TestMethod]
    public async Task A_served_mission_is_replayed_from_its_open_journal_with_its_box_and_the_times_of_its_log()
    {
        var (broker, journal) = ($"mqtt://127.0.0.1:{Mosquitto.FreePort()}", _scratch.PathOf("mission.db"));
        var before = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        await using var planner = new RunningTool(["serve", "--listen", broker, "--depot", "cell", "--state", journal]);
        await using var fleet = new RunningTool(
            ["fleet", _scratch.Write("maze.txt", Maze), "--floor", "--speed", "30", "--robots", "1", "--stay", "--broker", broker]);
        var robot = (await planner.UntilAsync(now => now.Phase == Phases.Complete)).Robots[0].Name;
        Assert.AreEqual(0, (await ToolRun.Of("black-box", robot, "--http", planner.Url)).Exit);
        var live = await planner.UntilAsync(now => now.Incidents.Length > 0);
        Assert.IsNotEmpty(live.Incidents[0].Cells);

        var frames = Play(journal);
        var (header, last) = frames[^1];
        Assert.AreEqual((Phases.Complete, 12L, false), (last.Phase, last.Visited, header.Untimed));
        Assert.IsGreaterThan(3, frames.Select(frame => frame.Snapshot.Visited).Distinct().Count());
        Assert.IsInRange(before, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - last.Time, header.StartedAt!.Value);
        var incident = last.Incidents.Single();
        Assert.AreEqual((live.Incidents[0].Clock, "the operator asked for its box"), (incident.Clock, incident.Event));
        Assert.AreEqual(incident.Clock, header.StartedAt + incident.T);
        Assert.HasCount(incident.Numbers["t_ms"].Length, await TableAsync(journal));
    }

    [TestMethod]
    [DynamicData(nameof(ReleasedMissions))]
    public async Task A_journal_of_the_first_release_replays_without_times_and_is_not_changed(string mission)
    {
        var path = SampleFiles.UnpackJournal(mission, "finished", _scratch);
        var bytes = await File.ReadAllBytesAsync(path);
        var frames = Play(path);
        var status = JsonElement.Parse(await File.ReadAllTextAsync(SampleFiles.PathOf($"Journals/{mission}.json"))).GetProperty("finished");
        Assert.IsTrue(frames.TrueForAll(frame => frame is { Header: { Untimed: true, StartedAt: null }, Snapshot.TimeMs: null }));
        Assert.IsGreaterThan(5, frames.Count);
        Assert.AreEqual(status.GetProperty("complete").GetBoolean(), frames[^1].Snapshot.Phase == Phases.Complete);
        var run = await ToolRun.Of("replay", path, "--html", _scratch.PathOf("page.html"), "--svg", _scratch.PathOf("map.svg"));
        Assert.AreEqual(0, run.Exit, run.Error);
        CollectionAssert.AreEqual(bytes, await File.ReadAllBytesAsync(path));
    }

    [TestMethod]
    [DynamicData(nameof(ReleasedJournalTests.LaterJournals), typeof(ReleasedJournalTests))]
    public void Every_later_journal_replays(string name)
    {
        var frames = Play(SampleFiles.PathOf($"{name}.db"));
        var status = JsonElement.Parse(File.ReadAllText(SampleFiles.PathOf($"{name}.json")));
        Assert.AreEqual(status.GetProperty("complete").GetBoolean(), frames[^1].Snapshot.Phase == Phases.Complete);
    }

    [TestMethod]
    public void The_first_boxes_that_a_planner_stored_are_still_read()
    {
        var incident = Play(SampleFiles.PathOf("Schema3/kinds-31.db"))[^1].Snapshot.Incidents[0];
        string[] columns = ["step_ms", "left_mm", "front_mm", "right_mm", "left_ticks", "right_duty", "x_mm", "y_mm", "heading"];
        CollectionAssert.AreEqual(
            new double?[] { 40, 49, 285, 61, 236, 0.782, 583, 812, -0.023 },
            columns.Select(name => incident.Numbers[name][1]).ToList());
        Assert.EndsWith("T03:40:14.317Z: the operator asked for its box. No cause stands out.", BlackBoxCsv.Describe(incident));
    }

    [TestMethod]
    public async Task A_damaged_journal_is_refused_under_its_own_name()
    {
        var path = _scratch.Write("mission.db", "SQLite format 3\0 and nothing that SQLite knows");
        (await ToolRun.Of("replay", path, "--black-box", _scratch.PathOf("box.csv"))).AssertRefused(path);
    }

    [TestMethod]
    public void A_name_stays_text_in_the_table()
    {
        var incident = new Incident
        {
            Number = 1,
            Robot = "-2-3",
            T = 0,
            Numbers = Incident.NumberColumns.ToDictionary(name => name, _ => new double?[] { -1.5 }),
            Words = Incident.WordColumns.ToDictionary(name => name, _ => new[] { "a,\"b" }),
        };
        using var table = new StringWriter();
        BlackBoxCsv.Write(table, [incident]);
        Assert.MatchesRegex(new Regex("""(?m)^1,"'-2-3",-1\.5,.*,"a,""b"\r?$"""), table.ToString());
    }

    private static double Number(Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);

    private static List<(RecordingHeader Header, Snapshot Snapshot)> Play(string journal)
    {
        List<(RecordingHeader, Snapshot)> frames = [];
        JournalPlayback.Play(journal, (header, snapshot) => frames.Add((header, snapshot)));
        return frames;
    }

    private async Task<List<Dictionary<string, string>>> TableAsync(string recording)
    {
        var run = await ToolRun.Of("replay", recording, "--black-box", _scratch.PathOf("box.csv"));
        Assert.AreEqual(0, run.Exit, run.Error);
        var lines = File.ReadLines(_scratch.PathOf("box.csv")).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    private async Task<ToolRun> RunAsync(params string[] more) => await ToolRun.Of(
    [
        "run", _scratch.Write("maze.txt", Maze), "--floor", "--robots", "1", "--json", "--record", _scratch.PathOf("run.jsonl"),
        "--poses", _scratch.PathOf("poses.jsonl"), .. more,
    ]);
}
