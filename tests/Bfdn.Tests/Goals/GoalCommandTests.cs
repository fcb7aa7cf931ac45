using Bfdn.Hosting.Journal;
using Bfdn.Planner;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Recordings;

namespace Bfdn.Tests.Goals;

[TestClass]
public class GoalCommandTests
{
    private static readonly byte[] TwoWays = GoalMazes.Bytes(GoalMazes.TwoWays);

    [TestMethod]
    public async Task Run_gives_the_path_and_when_it_was_found_and_proven()
    {
        var run = await ToolRun.WithInput(TwoWays, "run", "-", "--objective", "goal", "--strategy", "frontier", "--json");
        Assert.AreEqual(0, run.Exit, run.Error);
        Assert.AreEqual("""["0,0","1,0","2,0","3,0","3,1"]""", run.Json.GetProperty("path").GetRawText());
        Assert.AreEqual(4, run.Json.GetProperty("goalRound").GetInt32());
        Assert.AreEqual(4, run.Json.GetProperty("provenRound").GetInt32());
        Assert.AreEqual(8, run.Json.GetProperty("rounds").GetInt32());

        run = await ToolRun.WithInput(TwoWays, "run", "-", "--objective", "goal", "--start", "0,2", "--goal", "2,0", "--goal", "3,0");
        Assert.Contains("length 4: 0,2 → 0,0 → 2,0", run.Out);
        Assert.Contains("│•  •  G ░G░│", run.Out);
    }

    [TestMethod]
    public async Task A_goal_that_is_walled_off_exits_with_1()
    {
        var run = await ToolRun.WithInput(GoalMazes.Bytes(GoalMazes.WalledOff), "run", "-", "--objective", "goal", "--json");
        Assert.AreEqual(1, run.Exit);
        Assert.Contains("walled off", run.Error);
        Assert.AreEqual("null", run.Json.GetProperty("path").GetRawText());
    }

    [TestMethod]
    [DataRow("run - --objective goal --goal 4,0", "--goal 4,0 is outside the maze")]
    [DataRow("run - --objective goal --goal 1", "--goal takes a cell")]
    [DataRow("run - --objective goal --junctions tags", "learns none")]
    [DataRow("run - --goal 1,1", "without --objective goal")]
    [DataRow("compare --objective goal --junctions tags --strategy bfdn", "learns none")]
    [DataRow("serve --objective goal", "needs a goal")]
    [DataRow("serve --objective goal --goal 7,7 --size 4x4", "--goal 7,7 is outside the maze")]
    [DataRow("serve --objective goal --goal 1,1 --size 4x4 --start 4,0", "--start 4,0 is outside the maze")]
    [DataRow("serve --objective goal --goal 1,1 --size 4", "--size takes")]
    [DataRow("serve --objective goal --goal 2000000000,1", "too far")]
    public async Task Bad_goals_are_refused(string command, string words) =>
        (await ToolRun.WithInput(TwoWays, command.Split(' '))).AssertRefused(words);

    [TestMethod]
    public async Task A_world_with_no_goal_is_refused()
    {
        (await ToolRun.WithInput(GoalMazes.Bytes("a b\nb c"), "run", "-", "--objective", "goal")).AssertRefused("not a grid");
        (await ToolRun.WithInput(GoalMazes.Bytes(GoalMazes.TwoWays.Replace('G', ' ')), "run", "-", "--objective", "goal"))
            .AssertRefused("no cell is marked G");
    }

    [TestMethod]
    public async Task The_path_is_in_the_recording_and_its_picture()
    {
        using var scratch = new Scratch();
        var recording = scratch.PathOf("goal.jsonl");
        await ToolRun.WithInput(TwoWays, "run", "-", "--objective", "goal", "--record", recording);
        using (var input = File.OpenRead(recording))
        {
            var (header, last) = RecordingReader.Read(input, recording).Last();
            Assert.AreEqual("3,1", string.Join(',', header.Goal!));
            Assert.IsTrue(last.Proven);
            Assert.AreEqual(
                "00 10 20 30 31", string.Join(' ', last.Path.Select(node => $"{last.Map.Nodes[node].X}{last.Map.Nodes[node].Y}")));
        }

        await ToolRun.Of("replay", recording, "--svg", scratch.PathOf("map.svg"), "--animation", scratch.PathOf("run.svg"));
        foreach (var picture in new[] { "map.svg", "run.svg" })
        {
            var shapes = System.Xml.Linq.XDocument.Load(scratch.PathOf(picture)).Descendants();
            Assert.AreEqual(4, shapes.Single(shape => (string?)shape.Attribute("class") == "path").Attribute("d")!.Value.Count('L'.Equals));
        }
    }

    [TestMethod]
    public void A_journal_keeps_the_goal()
    {
        var options = new MissionOptions().For(new Goal([new MazeCell(7, 8), new MazeCell(1, 2)], new MazeCell(3, 4), new MazeSize(9, 10)));
        Assert.AreEqual(options, StoredOptions.Read(StoredOptions.Write(options)));
    }
}
