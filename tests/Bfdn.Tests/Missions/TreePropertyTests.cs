using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;
using CsCheck;

namespace Bfdn.Tests.Missions;

[TestClass]
public class TreePropertyTests
{
    private static readonly Gen<(int Nodes, int Seed, int Robots, bool Tags)> Missions =
        Gen.Select(Gen.Int[1, 300], Gen.Int, Gen.OneOf(Gen.Int[1, 8], Gen.Int[1, 64]), Gen.Bool);

    [TestMethod]
    public void Rounds_keep_the_papers_bound_from_depth_two() => Seeded.Check(Missions, 1500, given =>
    {
        var world = RandomWorlds.Tree(given.Nodes, given.Seed);
        var rounds = Fleet.Complete(Fleet.Setup(world, given.Robots, given.Tags)).Rounds;
        var bound = (2.0 * given.Nodes / given.Robots)
            + (world.Depth * world.Depth * (Math.Min(Math.Log(given.Robots), Math.Log(world.MaxSides)) + 2));
        Assert.IsTrue(world.Depth < 2 || rounds <= bound, $"{rounds} rounds, bound {bound}");
    });

    [TestMethod]
    public void One_robot_takes_exactly_two_rounds_an_edge() => Seeded.Check(Missions, 300, given =>
        Assert.AreEqual(
            2 * (given.Nodes - 1), Fleet.Complete(Fleet.Setup(RandomWorlds.Tree(given.Nodes, given.Seed), 1, given.Tags)).Rounds));

    [TestMethod]
    public void Each_edge_is_first_crossed_by_one_robot() => Seeded.Check(Missions, 500, given =>
    {
        HashSet<int> visited = [World.Root];
        foreach (var round in Fleet.Trace(Fleet.Setup(RandomWorlds.Tree(given.Nodes, given.Seed), given.Robots, given.Tags)))
        {
            var discoverers = round.Where(node => !visited.Contains(node)).ToList();
            Assert.IsTrue(discoverers.TrueForAll(visited.Add), "two robots entered a new node together");
        }
    });

    [TestMethod]
    public void A_nodes_children_are_discovered_highest_port_first() => Seeded.Check(Missions, 300, given =>
    {
        // In these trees side 0 is the parent, so port p is side p − 1.
        var world = RandomWorlds.Tree(given.Nodes, given.Seed);
        var trace = Fleet.Trace(Fleet.Setup(world, given.Robots, given.Tags));
        var found = Enumerable.Range(0, world.NodeCount).Select(node => trace.FindIndex(round => round.Contains(node))).ToArray();
        for (var node = 0; node < world.NodeCount; node++)
        {
            for (var side = node == World.Root ? 1 : 2; side < world.Sides(node); side++)
            {
                Assert.IsLessThanOrEqualTo(found[world.Neighbour(node, side - 1)], found[world.Neighbour(node, side)]);
            }
        }
    });

    [TestMethod]
    [DataRow(1, 1, 0)]
    [DataRow(1, 5, 0)]
    [DataRow(2, 1, 2)]
    [DataRow(10_000, 1, 19_998)]
    [DataRow(10_000, 4, 19_998, 30_000)]
    [DataRow(5, 50, 8, 16)]
    public void A_path_takes_a_walk_there_and_back(int nodes, int robots, int least, int most = 0)
    {
        foreach (var tags in new[] { false, true })
        {
            Assert.IsInRange(least, Math.Max(least, most), Fleet.Complete(Fleet.Setup(Trees.Path(nodes), robots, tags)).Rounds);
        }
    }

    [TestMethod]
    [DataRow(1, 2000)]
    [DataRow(10, 200)]
    [DataRow(1000, 2)]
    public void A_star_of_a_thousand_is_shared_evenly(int robots, int rounds)
    {
        Assert.AreEqual(rounds, Fleet.Complete(Fleet.Setup(Trees.Star(1001), robots)).Rounds);
        Assert.AreEqual(rounds, Fleet.Complete(Fleet.Setup(Trees.Star(1001), robots, tags: true)).Rounds);
    }

    [TestMethod]
    public void A_star_entered_from_a_leaf_is_explored_through_one_wide_junction()
    {
        var broom = Trees.FromParents(1002, node => node == 1 ? 0 : 1);
        Assert.IsLessThan(300, Fleet.Complete(Fleet.Setup(broom, 8)).Rounds);
        Assert.IsLessThan(300, Fleet.Complete(Fleet.Setup(broom, 8, tags: true)).Rounds);
    }

    [TestMethod]
    public void The_reported_bound_holds_at_depth_one_with_any_fleet()
    {
        foreach (var (nodes, robots) in from n in Enumerable.Range(2, 8) from k in Enumerable.Range(1, 24) select (n, k))
        {
            foreach (var tags in new[] { false, true })
            {
                var result = Fleet.Complete(Fleet.Setup(Trees.Star(nodes), robots, tags));
                Assert.IsLessThanOrEqualTo(result.Bound!.Value, result.Rounds, $"{nodes} nodes, {robots} robots");
            }
        }
    }

    [TestMethod]
    public void The_reported_bound_is_the_published_one_where_that_holds()
    {
        Assert.AreEqual((2.0 * 7 / 4) + (4 * (Math.Log(3) + 3)), Fleet.Complete(Fleet.Setup(Trees.Binary(7), 4)).Bound!.Value, 1e-9);
        Assert.AreEqual(4, Fleet.Complete(Fleet.Setup(Trees.Path(2), 5)).Bound);
    }
}
