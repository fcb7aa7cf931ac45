using Bfdn.Emulator.Mms;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Goals;

[TestClass]
public class MouseTests
{
    private static readonly GridMaze Maze = Mazes.WithLoops(8, 8, 6, seed: 2).Grid!;

    [TestMethod]
    [DataRow(2, 1)]
    [DataRow(2, 2)]
    [DataRow(1, 9)]
    [DataRow(3, 3)]
    [DataRow(7, 4)]
    [DataRow(21, 13)]
    public void It_solves_a_maze_of_any_size_and_knows_its_score(int width, int height)
    {
        for (var seed = 0; seed < 4; seed++)
        {
            using var mms = new MmsModel(RandomWorlds.Maze(width, height, seed).Grid!);
            Solve(mms);
        }
    }

    [TestMethod]
    public void It_draws_walls_and_its_run_and_drives_a_known_straight_in_one_command()
    {
        using var mms = new MmsModel(Maze);
        Solve(mms);
        Assert.Contains("setWall 0 0 w", mms.Commands);
        Assert.Contains("setColor 0 0 G", mms.Commands);
        var lastRun = mms.Commands.Skip(mms.Commands.FindLastIndex(command => command.StartsWith("wall", StringComparison.Ordinal)) + 1)
            .Where(command => command[0] is 'm' or 't').Select(command => command[0]);
        Assert.Contains("mtm", string.Concat(lastRun));
        Assert.DoesNotContain("mm", string.Concat(lastRun));
    }

    [TestMethod]
    public void It_obeys_a_reset_at_any_time()
    {
        using var undisturbed = new MmsModel(Maze);
        Solve(undisturbed);
        var lastCheck = undisturbed.Commands.LastIndexOf("wasReset");
        foreach (var after in Enumerable.Range(0, lastCheck).Where(count => count % 9 == 0).Append(lastCheck))
        {
            using var mms = new MmsModel(Maze) { ResetAfter = after };
            Solve(mms);
            Assert.ContainsSingle(command => command == "ackReset", mms.Commands);
        }
    }

    [TestMethod]
    public void It_says_when_the_goal_is_walled_off()
    {
        using var mms = new MmsModel(GoalMazes.Read(GoalMazes.WalledOff).Grid!);
        Assert.Contains("walled off", MouseMission.Play(mms.Replies, mms, new MmsScore())!);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("16\n16\nfalse\ntrue\nfalse\n")]
    public async Task It_ends_quietly_when_mms_closes_the_pipe(string replies)
    {
        var run = await ToolRun.WithInput(System.Text.Encoding.UTF8.GetBytes(replies), "mouse");
        Assert.AreEqual(0, run.Exit);
        Assert.AreEqual("bfdn: mms has closed the connection.\n", run.Error);
        Assert.StartsWith("mazeWidth\n", run.Out);
    }

    [TestMethod]
    [DataRow("wide\n", 2, "'mazeWidth' is 'wide'")]
    [DataRow("16\n16\nmaybe\n", 2, "true or false")]
    [DataRow("16\n16\nfalse\ntrue\nfalse\ncrash\nfalse\nfalse\nfalse\n", 1, "crashed between 0,0 and 0,1")]
    public async Task It_names_a_reply_that_it_cannot_go_on_from(string replies, int exit, string words)
    {
        var run = await ToolRun.WithInput(System.Text.Encoding.UTF8.GetBytes(replies), "mouse");
        Assert.AreEqual(exit, run.Exit, run.Error);
        Assert.Contains(words, run.Error);
    }

    /// <summary>Every second contest maze, from the first, was used to fit the weights.</summary>
    [TestMethod]
    public void It_scores_under_167_on_the_contest_mazes()
    {
        List<double> logs = [];
        foreach (var (_, world) in Corpus.Worlds("contest"))
        {
            using var mms = new MmsModel(world.Grid!);
            logs.Add(Math.Log(Solve(mms)));
        }

        double Mean(Func<int, bool> counts) => Math.Exp(logs.Where((_, index) => counts(index)).Average());
        Console.WriteLine(
            $"all {Mean(_ => true):0.0}, fitted {Mean(index => index % 2 == 0):0.0}, held out {Mean(index => index % 2 == 1):0.0}");
        Assert.IsLessThan(167, Mean(_ => true));
    }

    private static double Solve(MmsModel mms)
    {
        var score = new MmsScore();
        Assert.IsNull(MouseMission.Play(mms.Replies, mms, score));
        Assert.IsTrue(mms.IsInGoal);
        Assert.AreEqual(mms.Score, score.Value!.Value, 0.01);
        return mms.Score;
    }
}
