using Bfdn.Tests.Support;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Tests.Watching;

[TestClass]
public sealed class CorrectedMapTests
{
    [TestMethod]
    [DataRow("bfdn", "free")]
    [DataRow("cte", "single-lane")]
    [DataRow("frontier", "free")]
    public async Task A_recording_follows_corrections_to_the_true_map(string strategy, string traffic)
    {
        using Scratch faulty = new(), ideal = new();
        var recording = await RecordACorrectionAsync(faulty, "--strategy", strategy, "--traffic", traffic, "--misread", "0.05");
        var snapshots = Recorded.Moments(recording);
        string[] sides = ["north", "east", "south", "west"];
        var lines = snapshots[^1].Disagreements.Split('\n');
        Assert.HasCount(3 * lines.Length, snapshots[^1].Disputed);
        foreach (var (line, side) in lines.Zip(snapshots[^1].Disputed.Chunk(3)))
        {
            Assert.Contains($"the {sides[side[2]]} side of {side[0]},{side[1]}", line);
        }

        var truth = Recorded.Moments(await Recorded.RunAsync(ideal)).Last().Map;
        CollectionAssert.AreEquivalent(truth.Nodes.ToList(), snapshots[^1].Map.Nodes.ToList());
        Assert.HasCount(truth.Edges.Count, snapshots[^1].Map.Edges);

        // Node numbers change with each correction, and yet no robot may be seen to jump.
        foreach (var (before, after) in snapshots.Zip(snapshots.Skip(1)).Where(pair => pair.Second.Time == pair.First.Time + 1))
        {
            var (from, to) = (CellOf(before), CellOf(after));
            Assert.IsLessThanOrEqualTo(2, Math.Abs(from.X - to.X) + Math.Abs(from.Y - to.Y), $"round {after.Time}");
        }

        await Recorded.ReplayAsync(recording, "--animation", faulty.PathOf("mission.svg"));
    }

    /// <summary>Most wrong readings are settled before they reach the map, so this tries seeds until one is not.</summary>
    private static async Task<string> RecordACorrectionAsync(Scratch scratch, params string[] args)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var recording = await Recorded.RunAsync(scratch, [.. args, "--seed", $"{seed}"]);
            var snapshots = Recorded.Moments(recording);
            if (snapshots[^1].Phase == Phases.Complete && snapshots.Exists(snapshot => snapshot.Disagreements.Contains("the map now has")))
            {
                return recording;
            }
        }

        throw new AssertFailedException("No mission had its map corrected.");
    }

    private static MapNode CellOf(Snapshot snapshot) => snapshot.Map.Nodes.ElementAtOrDefault(snapshot.Robots[0].Node);
}
