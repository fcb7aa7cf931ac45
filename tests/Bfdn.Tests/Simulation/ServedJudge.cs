using Bfdn.Planner;
using Bfdn.Planner.Objectives;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>Holds a served mission that has ended against its arena. Only two misreads or a moved wall excuse a wrong result.</summary>
internal static class ServedJudge
{
    public const string Right = "the exact map, or the true answer for the goal";

    public const string MovedWall = "a wall was moved after its last reading";

    /// <summary>Fails on a false claim, and otherwise says how the mission ended.</summary>
    public static string Judge(ServedMission mission)
    {
        var arena = mission.Arena;
        var wrong = mission.WrongSides();
        var misread = wrong.FindAll(side => !arena.ChangedUntold.Contains(arena.Key(side.Node, side.Side)));
        if (mission.Planner.GoalProgress() is { } progress)
        {
            if (IsTrue(progress, mission.Planner.Options.Goal!, arena))
            {
                return Right;
            }

            // A side that the proof does not rest on may have been read only once.
            var unmoved = misread.Count;
            misread.RemoveAll(side => arena.Readings(side.Node, side.Side).Wrong < 2);
            Assert.IsTrue(misread.Count > 0 || wrong.Count > unmoved, $"it is not true that {progress}");
        }
        else if (wrong.Count == 0)
        {
            Assert.AreEqual(arena.Reachable().Count, mission.Planner.Map.Tree.Count, "complete with cells unvisited");
            return Right;
        }

        foreach (var (node, side) in misread)
        {
            Assert.IsGreaterThanOrEqualTo(2, arena.Readings(node, side).Wrong, $"side {side} of {arena.World.Name(node)} is wrong");
        }

        if (misread.Count == 0)
        {
            return MovedWall;
        }

        return misread.TrueForAll(side => arena.Readings(side.Node, side.Side).Right == 0)
            ? "a side was misread at every look"
            : "a side was misread at least twice, and also read right";
    }

    private static bool IsTrue(GoalProgress progress, Goal goal, Arena arena)
    {
        var path = progress.Path.Select(NodeOf).ToList();
        return arena.Reachable().TryGetValue(NodeOf(goal.Cells.Single()), out var distance)
            ? progress.State == GoalState.Proven && path.Count == distance + 1
                && path.Zip(path.Skip(1)).All(move => arena.Neighbours(move.First).Contains(move.Second))
            : progress.State == GoalState.WalledOff;

        int NodeOf(MazeCell cell) => arena.NodeAt(new Cell(cell.X, cell.Y));
    }
}
