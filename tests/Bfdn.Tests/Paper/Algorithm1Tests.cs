using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;
using CsCheck;

namespace Bfdn.Tests.Paper;

/// <summary>Each property is checked on every tree of up to 7 nodes with up to 4 robots, and on random ones.</summary>
[TestClass]
public class Algorithm1Tests
{
    [TestMethod]
    public void Every_move_is_the_one_that_the_pseudocode_selects() => Check(run =>
    {
        var anchors = new int[run.Positions.Length];
        var stacked = new bool[run.Positions.Length];
        run.Play(() =>
        {
            List<int> selected = [];
            foreach (var robot in run.Robots)
            {
                var (from, to) = (run.Positions[robot], run.Next[robot]);
                if (from == World.Root)
                {
                    var shallowest = run.OpenNodes.GroupBy(run.Depth).MinBy(level => level.Key)?.ToList() ?? [World.Root];
                    var leastUsed = shallowest.GroupBy(node => anchors.Count(anchor => anchor == node)).MinBy(load => load.Key)!;
                    Assert.Contains(run.Anchor(robot), leastUsed);
                    (anchors[robot], stacked[robot]) = (run.Anchor(robot), run.Anchor(robot) != World.Root);
                }

                Assert.AreEqual(anchors[robot], run.Anchor(robot));
                if (stacked[robot])
                {
                    Assert.IsTrue(run.Depth(to) > run.Depth(from) && run.IsUnder(anchors[robot], to), "BF");
                    stacked[robot] = to != anchors[robot];
                }
                else if (run.DanglingEdges(from) > selected.Count(node => node == from))
                {
                    Assert.IsFalse(run.Discovered[to], "DN, down");
                    selected.Add(from);
                }
                else
                {
                    Assert.AreEqual(run.Parent[from], to, "DN, up");
                }
            }
        });
    });

    [TestMethod]
    public void Theorem_1_bounds_the_rounds() => Check(run =>
    {
        var result = run.Play(() => { });
        var bound = (2.0 * run.World.NodeCount / run.Positions.Length) + (run.World.Depth * run.World.Depth * (run.Log + 2));
        Assert.IsLessThanOrEqualTo(bound, result.Rounds);
        Assert.AreEqual(bound, result.Bound!.Value, 1e-9);
    });

    [TestMethod]
    public void Theorem_1_holds_on_shallow_trees_where_it_leaves_little_room()
    {
        foreach (var world in new[] { Trees.RandomRecursive(20_000, 1), Trees.Binary(20_000), Trees.Star(20_000) })
        {
            var result = Fleet.Complete(Fleet.Setup(world, 4, strategy: "bfdn-full"));
            Assert.IsLessThanOrEqualTo(result.Bound!.Value, result.Rounds);
            Assert.IsLessThan(1.25 * result.Rounds, result.Bound.Value);
        }
    }

    [TestMethod]
    public void Lemma_2_bounds_the_reanchorings_at_each_depth() => Check(run =>
    {
        List<int> depths = [];
        run.Play(() => depths.AddRange(
            run.Robots.Where(robot => run.Positions[robot] == World.Root).Select(robot => run.Depth(run.Anchor(robot)))));
        foreach (var (_, count) in depths.Where(depth => depth > 0).CountBy(depth => depth))
        {
            Assert.IsLessThanOrEqualTo(run.Positions.Length * (run.Log + 2), count);
        }
    });

    /// <summary>The paper says D + 1, which <see cref="CounterexampleTests"/> refutes. Theorem 1 has room for 2D.</summary>
    [TestMethod]
    public void Claim_1_repaired_some_robot_stands_still_in_at_most_2D_rounds() =>
        Check(run => Assert.IsLessThanOrEqualTo(2 * run.World.Depth, IdleRounds(run)));

    [TestMethod]
    public void Claim_2_a_dangling_edge_is_crossed_by_one_robot() =>
        Check(run => run.Play(() => CollectionAssert.AllItemsAreUnique(run.Next.Where(node => !run.Discovered[node]).ToList())));

    [TestMethod]
    public void Claim_3_a_trip_explores_an_edge_for_every_two_moves_beyond_the_way_to_its_anchor() => Check(run =>
    {
        var (moves, explored) = (new int[run.Positions.Length], new int[run.Positions.Length]);
        run.Play(() =>
        {
            foreach (var robot in run.Robots.Where(robot => run.Next[robot] != run.Positions[robot]))
            {
                moves[robot]++;
                explored[robot] += run.Discovered[run.Next[robot]] ? 0 : 1;
                if (run.Next[robot] == World.Root)
                {
                    Assert.AreEqual(moves[robot] - (2 * run.Depth(run.Anchor(robot))), 2 * explored[robot]);
                    (moves[robot], explored[robot]) = (0, 0);
                }
            }
        });
    });

    [TestMethod]
    public void Claim_4_every_dangling_edge_is_below_an_anchor() => Check(run => run.Play(() =>
    {
        var anchors = run.Robots.Select(run.Anchor).ToHashSet();
        Assert.IsTrue(run.OpenNodes.All(node => run.Path(node).Any(anchors.Contains)));
    }));

    [TestMethod]
    public void Claim_5_an_unfinished_subtree_below_all_anchors_hosts_one_robot() => Check(run => run.Play(() =>
    {
        var deepest = run.Robots.Max(robot => run.Depth(run.Anchor(robot)));
        var hosted = run.Positions.SelectMany(run.Path).CountBy(node => node).ToDictionary();
        foreach (var node in run.OpenNodes.SelectMany(run.Path).Distinct().Where(node => run.Depth(node) > deepest))
        {
            Assert.AreEqual(1, hosted.GetValueOrDefault(node));
        }
    }));

    [TestMethod]
    public void The_small_trees_are_all_there() =>
        Assert.AreEqual(
            "1 1 2 5 14 42 132", string.Join(' ', SmallTrees.UpTo(7).CountBy(parents => parents.Length).Select(size => size.Value)));

    internal static int IdleRounds(TreeRun run)
    {
        var idle = 0;
        run.Play(() => idle += run.Robots.Any(robot => run.Next[robot] == run.Positions[robot]) ? 1 : 0);
        return idle;
    }

    private static void Check(Action<TreeRun> property)
    {
        foreach (var parents in SmallTrees.UpTo(7))
        {
            for (var robots = 1; robots <= 4; robots++)
            {
                property(TreeRun.Of(SmallTrees.Build(parents), robots));
            }
        }

        Seeded.Check(
            Gen.Select(Gen.Int[1, 150], Gen.Int, Gen.OneOf(Gen.Int[1, 8], Gen.Int[1, 40])),
            250,
            given => property(TreeRun.Of(RandomWorlds.Tree(given.Item1, given.Item2), given.Item3)));
    }
}
