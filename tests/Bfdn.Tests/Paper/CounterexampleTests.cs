using Bfdn.Emulator.Urns;
using Bfdn.Planner.Strategies.Recursive;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Paper;

/// <summary>Statements of the paper that fail as written. docs/paper.md says what holds in their place.</summary>
[TestClass]
public class CounterexampleTests
{
    [TestMethod]
    public void Claim_1_robots_can_stand_still_for_more_than_D_plus_1_rounds()
    {
        Assert.AreEqual(
            "parents 0 0 1 2 3 5 with 3 robots",
            SmallTrees.FirstFailure(7, 6, (world, robots) => Algorithm1Tests.IdleRounds(TreeRun.Of(world, robots)) > world.Depth + 1));
        var smallest = SmallTrees.Build(0, 0, 1, 2, 3, 5);
        Assert.AreEqual((4, 6), (smallest.Depth, Algorithm1Tests.IdleRounds(TreeRun.Of(smallest, 3))));
    }

    [TestMethod]
    public void Section_3_with_delta_equal_to_k_the_game_ends_before_every_urn_is_chosen()
    {
        var game = new UrnGame(urns: 2, delta: 2);
        game.Step(game.BestChoice);
        Assert.IsTrue(game.IsOver);

        // The proof gives this game ⌈2/2⌉ + ⌈2/1⌉ = 3 steps.
        Assert.AreEqual(1, new UrnSearch(urns: 2, delta: 2).Longest());
    }

    [TestMethod]
    [DataRow(2, "parents 0 with 3 robots")]
    [DataRow(3, "parents 0 with 5 robots")]
    public void Section_4_1_algorithm_2_can_exceed_its_bound_at_depth_one(int constant, string smallest)
    {
        double Bound(World world, int robots) => (2.0 * world.NodeCount / robots)
            + (world.Depth * world.Depth * (Math.Log(Math.Max(1, Math.Min(robots, world.MaxDegree))) + constant));

        Assert.AreEqual(
            smallest, SmallTrees.FirstFailure(4, 8, (world, k) => Fleet.Complete(Fleet.Setup(world, k)).Rounds > Bound(world, k)));
    }

    [TestMethod]
    public void Section_4_3_a_triangle_exceeds_the_bound_with_twenty_robots()
    {
        // Its diameter is its depth, so the failure does not hang on which of them D is.
        var triangle = World.FromEdges(3, [0, 1, 0, 2, 1, 2]);
        var result = Enumerable.Range(1, 30).Select(robots => Fleet.Complete(KnownDistanceTests.Setup(triangle, robots, "bfdn-full")))
            .First(each => each.Rounds > KnownDistanceTests.Bound(triangle, each.Setup.Robots));
        Assert.AreEqual((20, 3L), (result.Setup.Robots, result.Rounds));
        Assert.IsNull(result.Bound);
    }

    [TestMethod]
    public void Section_4_3_closing_every_edge_to_a_discovered_node_leaves_nodes_unvisited()
    {
        // A triangle with a tail. The robot first stands in the tail's corner over an edge that closes, and then closes the right one.
        var world = World.FromEdges(4, [0, 1, 0, 2, 1, 2, 1, 3]);
        HashSet<int> discovered = [World.Root];
        void DepthNextAsWritten(int node)
        {
            for (var side = world.Sides(node) - 1; side >= 0; side--)
            {
                var far = world.Neighbour(node, side);
                if (discovered.Add(far) && world.Distance(far) > world.Distance(node))
                {
                    DepthNextAsWritten(far);
                }
            }
        }

        DepthNextAsWritten(World.Root);
        Assert.HasCount(3, discovered);
        Assert.AreEqual(4, Fleet.Complete(KnownDistanceTests.Setup(world, 1, "bfdn-full")).Visited);
    }

    [TestMethod]
    public void Section_5_a_robot_that_stays_active_until_the_root_breaks_deep_activity()
    {
        // No dangling edge of this path is below depth 1, so BFDN₁(2, 2, 1) moves as Algorithm 1 does. From round 3 it runs deep.
        var run = TreeRun.Of(Trees.Path(3), 2);
        List<string> rounds = [];
        run.Play(() => rounds.Add($"{run.Positions[0]}→{run.Next[0]}{(run.EdgeEvent(0) is null ? " with no event" : "")}"));
        Assert.AreEqual("0→1, 1→2, 2→1, 1→0 with no event", string.Join(", ", rounds));
    }

    [TestMethod]
    public void Section_5_a_call_can_leave_more_than_k_star_robots_away_from_the_root_for_the_next()
    {
        // Robots of a team never leave its subtree, wherever in it they become inactive.
        static bool Fails(int[] parents)
        {
            var run = TreeRun.Of(SmallTrees.Build(parents), 9, "bfdn-recursive");
            var strategy = (RecursiveStrategy)run.Mission.Planner.Strategy;
            var (inTeamsBelowTheRoot, secondCall) = (0, false);
            run.Play(() =>
            {
                secondCall |= strategy.Call?.Limit > 4;
                if (strategy.Call is { Limit: 4 } first)
                {
                    inTeamsBelowTheRoot =
                        first.Parts.Where(part => run.NodeOf(part.Root) != World.Root).Sum(part => part.Robots.Count);
                }
            });
            return secondCall && inTeamsBelowTheRoot > strategy.Activity;
        }

        Assert.AreEqual("0 1 1 2 3 5 6 7",
            string.Join(' ', SmallTrees.UpTo(9).Where(parents => SmallTrees.Build(parents).Depth > 4).First(Fails)));
    }
}
