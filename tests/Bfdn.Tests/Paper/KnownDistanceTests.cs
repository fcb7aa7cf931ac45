using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Missions;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;
using CsCheck;

namespace Bfdn.Tests.Paper;

/// <summary>§4.3: BFDN on graphs whose robots know their distance from the root.</summary>
[TestClass]
public class KnownDistanceTests
{
    private static readonly Gen<int> Robots = Gen.OneOf(Gen.Int[1, 6], Gen.Int[1, 60]);

    private static readonly Gen<World> Floors =
        Gen.Select(Gen.Int[2, 16], Gen.Int[2, 16], Gen.Int[0, 10], Gen.Int,
            (width, height, count, seed) => Mazes.WithObstacles(width, height, count, seed));

    private static readonly Gen<World> AnyGraphs = Gen.Select(Gen.Int[3, 60], Gen.Double[0, 1], Gen.Int, (nodes, density, seed) =>
        Graphs.WithLoops(nodes, Math.Max(1, (int)(Math.Pow(density, 4) * Graphs.MostLoops(nodes))), seed));

    private static readonly Gen<World> AnyMazes =
        Gen.Select(Gen.Int[1, 9], Gen.Int[1, 9], Gen.Int, (width, height, seed) => RandomWorlds.Maze(width, height, seed));

    [TestMethod]
    [DataRow("bfdn-full")]
    [DataRow("bfdn")]
    public void The_bound_holds_on_grids_with_rectangular_obstacles(string strategy) =>
        Seeded.Check(Gen.Select(Floors, Robots), 150, given => AssertBound(Setup(given.Item1, given.Item2, strategy)));

    [TestMethod]
    [DataRow("bfdn-full")]
    [DataRow("bfdn")]
    public void The_bound_holds_in_mazes_with_loops(string strategy) =>
        Seeded.Check(Gen.Select(AnyMazes.Where(world => world.Loops > 0), Robots), 150,
            given => AssertBound(Setup(given.Item1, given.Item2, strategy)));

    [TestMethod]
    public void The_bound_holds_on_general_graphs_from_depth_two() =>
        Seeded.Check(Gen.Select(AnyGraphs.Where(world => world.Depth > 1), Robots), 600,
            given => AssertBound(Setup(given.Item1, given.Item2, "bfdn-full")));

    [TestMethod]
    [DataRow("bfdn")]
    [DataRow("bfdn-full")]
    [DataRow("bfdn-recursive")]
    [DataRow("cte")]
    public void The_edges_never_closed_form_a_breadth_first_tree(string strategy) =>
        Seeded.Check(Gen.Select(Gen.OneOf(AnyGraphs, AnyMazes), Robots), 100, given =>
        {
            MissionPlanner? planner = null;
            var world = given.Item1;
            Fleet.Complete(Setup(world, given.Item2, strategy), afterRound: mission => planner = mission.Planner);

            // No node can be shallower in a tree than in the graph, so equal sums mean equal depths.
            Assert.AreEqual(Enumerable.Range(0, world.NodeCount).Sum(world.Distance), planner!.Map.Tree.Sum(planner.Map.Depth));
        });

    [TestMethod]
    [DataRow("bfdn")]
    [DataRow("cte")]
    public void Among_tags_a_memory_for_the_greatest_distance_is_enough(string strategy) =>
        Seeded.Check(Gen.Select(Gen.OneOf(Floors, AnyGraphs, AnyMazes), Robots), 100, given =>
        {
            var setup = Setup(given.Item1, given.Item2, strategy, tags: true)
                with
            { Capacity = new(given.Item1.MaxSides, given.Item1.Depth) };
            Assert.IsTrue(Fleet.Complete(setup).Bound is null || given.Item1.Loops == 0);
        });

    [TestMethod]
    public void Only_robots_that_swap_identities_keep_the_bound_when_they_meet_on_every_closed_edge()
    {
        // Nodes 1 and 2 have 100 children each, and each child of one is joined to a child of the other.
        var world = World.FromEdges(
            203, [0, 1, 0, 2, .. Enumerable.Range(3, 100).SelectMany(left => new[] { 1, left, 2, left + 100, left, left + 100 })]);
        Assert.AreEqual(2 + (3 * 100), Fleet.Complete(Setup(world, 2, "bfdn-full")).Rounds);
        AssertBound(Setup(world, 2, "bfdn-full"));

        var restricted = Fleet.Complete(Setup(world, 2, "bfdn"));
        Assert.IsGreaterThan(Bound(world, 2), restricted.Rounds);
        Assert.IsNull(restricted.Bound);
    }

    [TestMethod]
    [DataRow("bfdn", false)]
    [DataRow("bfdn-full", false)]
    [DataRow("bfdn-recursive", true)]
    [DataRow("cte", true)]
    public void No_other_run_among_loops_claims_a_bound(string strategy, bool knownDistance)
    {
        var setup = Setup(Mazes.WithLoops(5, 5, 3, 1), 4, strategy);
        Assert.IsNull(Fleet.Complete(setup with { Planner = setup.Planner with { KnownDistance = knownDistance } }).Bound);
    }

    internal static MissionSetup Setup(World world, int robots, string strategy, bool tags = false)
    {
        var setup = Fleet.Setup(world, robots, tags, strategy);
        return setup with { Planner = setup.Planner with { KnownDistance = true } };
    }

    internal static double Bound(World world, int robots)
    {
        var degree = world.Edges().SelectMany(edge => new[] { edge.From, edge.To }).CountBy(node => node).Max(node => node.Value);
        return (2.0 * world.EdgeCount / robots) + (world.Depth * world.Depth * (Math.Log(Math.Min(degree, robots)) + 2));
    }

    private static void AssertBound(MissionSetup setup)
    {
        var result = Fleet.Complete(setup);
        var theorem = Bound(setup.World, setup.Robots);
        Assert.IsLessThanOrEqualTo(theorem, result.Rounds);

        // For Algorithm 2, the constant that is reported is 3.
        var margin = setup.Planner.Strategy == "bfdn" ? setup.World.Depth * setup.World.Depth : 0;
        Assert.AreEqual(theorem + margin, result.Bound!.Value, 1e-9);
    }
}
