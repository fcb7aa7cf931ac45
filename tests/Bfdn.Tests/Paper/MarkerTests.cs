using Bfdn.Worlds;

namespace Bfdn.Tests.Paper;

/// <summary>
/// The remark of §4.1, on robots that talk only when they meet. Its bound holds if a marker knows which ports were taken before
/// it came, and fails under both rules that do without that knowledge.
/// </summary>
[TestClass]
public class MarkerTests
{
    [TestMethod]
    public void Every_rule_explores_every_small_tree_within_the_bound()
    {
        // At depth 1 the bound fails for another reason, as that of Algorithm 2 does.
        foreach (var parents in SmallTrees.UpTo(8).Where(parents => parents.Any(parent => parent > 0)))
        {
            foreach (var (robots, rule) in from k in new[] { 3, 5, 7, 13 } from rule in Enum.GetValues<EarlierPorts>() select (k, rule))
            {
                var (rounds, bound) = Run(parents, robots, rule);
                Assert.IsLessThanOrEqualTo(bound, rounds, $"{rule}, {robots} robots, parents {string.Join(' ', parents)}");
            }
        }
    }

    [TestMethod]
    public void Markers_that_know_the_earlier_ports_keep_the_bound()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 150; trial++)
        {
            // A few inner nodes with many leaves make the term in n large beside the term in D².
            int[] inner = [0, .. Enumerable.Range(2, random.Next(8)).Select(random.Next)];
            int[] leaves = [0, .. inner.Select(_ => 1 + random.Next(40))];
            var (rounds, bound) = Run(WithLeaves(inner, leaves), 3 + (2 * random.Next(8)), EarlierPorts.Known);
            Assert.IsLessThanOrEqualTo(bound, rounds, $"trial {trial}");
        }
    }

    /// <summary>One worker is in a star at depth 2, and the others wait above it until it has done the whole star alone.</summary>
    [TestMethod]
    public void A_marker_that_waits_to_be_told_breaks_the_bound() =>
        AssertBreaks(EarlierPorts.Awaited, 13, [0, 1, 1], [0, 0, 0, 20], nodes: 24, rounds: 50, bound: 49.1);

    /// <summary>
    /// One worker has finished a star below node 1 and gone on into another when the two other workers come. One of them does the
    /// first star again, and the bound has no room for that, because half of the robots are markers.
    /// </summary>
    [TestMethod]
    public void A_marker_that_hands_out_every_port_again_breaks_the_bound() =>
        AssertBreaks(EarlierPorts.HandedOutAgain, 7, [0, 0, 0, 1, 1], [0, 0, 43, 43, 82, 42], nodes: 216, rounds: 180, bound: 179.5);

    private static void AssertBreaks(EarlierPorts rule, int robots, int[] inner, int[] leaves, int nodes, int rounds, double bound)
    {
        var smallest = WithLeaves(inner, leaves);
        var result = Run(smallest, robots, rule);
        Assert.AreEqual((nodes, rounds, bound), (smallest.Length + 1, result.Rounds, Math.Round(result.Bound, 1)));

        // The excess grows with the number of leaves, so a larger constant does not mend the bound. Whiteboards do.
        var larger = WithLeaves(inner, [.. leaves.Select(count => 4 * count)]);
        Assert.IsGreaterThan(new MarkerModel(larger, robots, rule).Bound(constant: 10), Run(larger, robots, rule).Rounds);
        foreach (var parents in new[] { smallest, larger })
        {
            var known = Run(parents, robots, EarlierPorts.Known);
            Assert.IsLessThanOrEqualTo(known.Bound, known.Rounds);
        }
    }

    /// <summary>A tree of inner nodes, given by their parents, with so many leaves on the root and on each of them.</summary>
    private static int[] WithLeaves(int[] inner, int[] leaves) =>
        [.. inner, .. leaves.SelectMany((count, node) => Enumerable.Repeat(node, count))];

    private static (int Rounds, double Bound) Run(int[] parents, int robots, EarlierPorts rule)
    {
        var model = new MarkerModel(parents, robots, rule);
        var rounds = model.Run();
        Assert.HasCount(parents.Length + 1, model.Visited);
        return (rounds, model.Bound(constant: 2));
    }
}
