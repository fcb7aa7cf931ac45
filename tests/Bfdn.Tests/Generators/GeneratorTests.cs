using System.Security.Cryptography;
using System.Text;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Generators;

[TestClass]
public class GeneratorTests
{
    [TestMethod]
    public void The_random_sequence_is_SplitMix64()
    {
        var random = new SeededRandom(0);
        Assert.AreEqual((0xE220A839, 0x6E789E6Au), (random.NextUInt32(), random.NextUInt32()));
    }

    [TestMethod]
    [DataRow("binary --nodes 127", 127, 0, 6)]
    [DataRow("comb --nodes 100", 100, 0, 18)]
    [DataRow("path --nodes 50", 50, 0, 49)]
    [DataRow("star --nodes 50", 50, 0, 1)]
    [DataRow("cte-trap --nodes 400 --robots 8", 400, 0, 56)]
    [DataRow("graph --nodes 6 --loops 10", 6, 10, 1)]
    [DataRow("maze --width 5 --height 4 --loops 12", 20, 12, 7)]
    [DataRow("obstacles --width 3 --obstacles 5", 8, 1, 4)]
    public async Task A_family_has_its_shape(string arguments, int nodes, int loops, int depth)
    {
        var world = WorldLoader.Parse((await Generate(arguments)).Out);
        Assert.AreEqual((nodes, loops, depth), (world.NodeCount, world.Loops, world.Depth));
    }

    [TestMethod]
    public async Task Every_family_has_its_size_down_to_one_node()
    {
        string[] families = ["random", "binary", "comb", "path", "star", "cte-trap", "cte-trap --robots 5", "graph --loops 0"];
        for (var size = 1; size < 12; size++)
        {
            foreach (var family in families)
            {
                var world = WorldLoader.Parse((await Generate($"{family} --nodes {size}")).Out);
                Assert.AreEqual((size, 0, "0"), (world.NodeCount, world.Loops, world.Name(0)), family);
            }

            var maze = WorldLoader.Parse((await Generate($"maze --width {size} --height 2")).Out);
            Assert.AreEqual((2 * size, 0), (maze.NodeCount, maze.Loops));
        }
    }

    /// <summary>People quote a seed in place of a file, so these digests must never change.</summary>
    [TestMethod]
    [DataRow("random", "01619ce9b7df")]
    [DataRow("cte-trap", "7e14616d717a")]
    [DataRow("maze --loops 16", "c80d08b30b84")]
    [DataRow("obstacles", "138030347dbc")]
    [DataRow("graph", "68acd5d401c3")]
    public async Task A_seed_gives_the_same_file_for_ever(string arguments, string digest)
    {
        var file = (await Generate($"{arguments} --seed 7")).Out;
        Assert.AreEqual(digest, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(file)))[..12]);
        Assert.AreNotEqual(file, (await Generate($"{arguments} --seed 8")).Out);
    }

    [TestMethod]
    public void Obstacles_never_lengthen_a_route()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var world = Mazes.WithObstacles(10 + seed, 20, 1 + seed, seed);
            Assert.IsGreaterThan(0, world.UnreachableCount);
            Assert.IsTrue(Enumerable.Range(0, world.NodeCount)
                .All(node => world.Distance(node) == world.CellOf(node).X + world.CellOf(node).Y));
        }
    }

    [TestMethod]
    public async Task In_the_trap_CTE_falls_further_behind_the_lower_bound_as_the_fleet_grows()
    {
        var (small, large) = (await Gap(8), await Gap(64));
        Assert.IsGreaterThan(2 * small, large);

        static async Task<double> Gap(int robots)
        {
            var trap = Encoding.UTF8.GetBytes((await Generate($"cte-trap --nodes {robots * robots}")).Out);
            var run = await ToolRun.WithInput(
                trap, "run", "-", "--strategy", "cte", "--robots", $"{robots}", "--transport", "direct", "--json");
            return run.Json.GetProperty("rounds").GetDouble() / run.Json.GetProperty("lowerBound").GetDouble();
        }
    }

    [TestMethod]
    [DataRow("forest", "'forest'")]
    [DataRow("maze --nodes 9", "--nodes does not apply")]
    [DataRow("maze --width 3 --loops 5", "at most 4")]
    [DataRow("maze --width 9999", "limit")]
    [DataRow("graph --nodes 3 --loops 2", "at most 1")]
    [DataRow("star --nodes 65537", "at most 65536")]
    [DataRow("path --nodes 0", "--nodes")]
    [DataRow("path --nodes 1,000", "'1,000'")]
    public async Task An_impossible_world_is_refused(string arguments, string cause) =>
        (await Generate(arguments)).AssertRefused(cause);

    private static Task<ToolRun> Generate(string arguments) => ToolRun.Of(["generate", .. arguments.Split(' ')]);
}
