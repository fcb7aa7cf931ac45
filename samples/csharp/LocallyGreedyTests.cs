using Bfdn.Emulator.Api;
using Bfdn.Planner.Api;
using Bfdn.Worlds.Api;

namespace Samples;

[TestClass]
public class LocallyGreedyTests
{
    /// <summary>
    /// Only a move along an unexplored edge takes a robot further from its target, and a tree has n − 1 of those. Every other
    /// move brings it one step nearer. So moves ≤ 2n + the distance that targets have moved.
    /// </summary>
    [TestMethod]
    [DataRow(1)]
    [DataRow(4)]
    [DataRow(16)]
    public void On_a_tree_moves_are_at_most_2n_plus_the_distance_that_targets_moved(int robots)
    {
        foreach (var tree in new[] { WorldFactory.Tree(300, seed: robots), WorldFactory.Maze(12, 12, seed: robots) })
        {
            var meter = new TargetMeter(new LocallyGreedy());
            var report = new Mission(tree) { Robots = robots, CustomStrategy = () => meter }.Run();

            Assert.IsTrue(report.Complete, report.Problem);
            Assert.IsLessThanOrEqualTo((2 * tree.NodeCount) + meter.Distance, report.Moves.Count);
        }
    }

    [TestMethod]
    public void It_explores_a_maze_with_loops_in_a_single_lane()
    {
        var maze = WorldFactory.Maze(16, 16, loops: 20);
        var report = new Mission(maze) { SingleLane = true, CustomStrategy = () => new LocallyGreedy() }.Run();

        Assert.IsTrue(report.Complete, report.Problem);
    }

    /// <summary>Adds up how far the targets of a strategy move on a tree.</summary>
    private sealed class TargetMeter(IExplorationStrategy strategy) : IExplorationStrategy
    {
        private readonly Dictionary<int, int> _targets = [];

        public int Distance { get; private set; }

        public IEnumerable<Move> Decide(IKnownMap map, IReadOnlyList<RobotState> robots)
        {
            foreach (var move in strategy.Decide(map, robots))
            {
                Distance += Between(map, _targets.GetValueOrDefault(move.Robot, IKnownMap.Root), move.Target!.Value);
                _targets[move.Robot] = move.Target.Value;
                yield return move;
            }
        }

        // Nodes are numbered as they are found, so a node's parent is its lowest neighbour.
        private static int Between(IKnownMap map, int a, int b) =>
            a == b ? 0 : 1 + Between(map, Math.Min(a, b), map.Neighbours(Math.Max(a, b)).Min(way => way.Node));
    }
}
