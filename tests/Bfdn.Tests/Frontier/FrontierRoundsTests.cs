using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Frontier;

[TestClass]
public class FrontierRoundsTests
{
    [TestMethod]
    [DataRow("contest", 2, 0.95)]
    [DataRow("contest", 4, 0.95)]
    [DataRow("contest", 8, 0.95)]
    [DataRow("contest", 16, 0.955)]
    [DataRow("halfsize", 2, 0.95)]
    [DataRow("halfsize", 4, 0.95)]
    [DataRow("halfsize", 8, 0.95)]
    [DataRow("halfsize", 16, 0.95)]
    public void It_beats_the_independent_model_of_nearest_frontier(string folder, int robots, double most)
    {
        var ratio = Corpus.RatioToModel(folder, robots, "nearest-frontier", (file, world) => Rounds(world, robots, what: file));
        Console.WriteLine($"frontier on {folder} with {robots} robots: {ratio:0.000} of nearest-frontier");
        Assert.IsLessThanOrEqualTo(most, ratio);
    }

    [TestMethod]
    public void On_the_corpus_trees_it_is_no_slower_than_bfdn_full()
    {
        var model = File.ReadLines(Repository.Corpus("rounds.tsv")).Select(line => line.Split('\t')).ToList();
        var column = Array.IndexOf(model[0], "bfdn-full");
        foreach (var (file, world) in Corpus.Worlds("trees"))
        {
            foreach (var robots in new[] { 1, 2, 3, 4, 8, 16, 32, 64 })
            {
                var rounds = Rounds(world, robots);
                Assert.IsLessThanOrEqualTo(Rounds(world, robots, "bfdn-full"), rounds, $"{file}, {robots} robots");
                if (model.Find(row => row[0] == file && row[1] == $"{robots}") is { } row)
                {
                    Assert.IsLessThanOrEqualTo(long.Parse(row[column], null), rounds, $"{file}, {robots} robots, the model");
                }
            }
        }
    }

    /// <summary>Grids that break its guesses: roots in the middle, long thin outlines, and open rooms with free posts.</summary>
    [TestMethod]
    [DataRow(16, 16, 16)]
    [DataRow(40, 6, 20)]
    [DataRow(16, 16, 200)]
    public void It_beats_cte_on_generated_grids_with_the_root_anywhere(int width, int height, int loops)
    {
        foreach (var robots in new[] { 2, 8 })
        {
            var worlds = Enumerable.Range(1, 12).Select(seed =>
                World.FromGrid(Mazes.WithLoops(width, height, loops, seed).Grid!, new Cell(seed * 7 % width, seed * 5 % height)));
            var ratio = Math.Exp(worlds.Average(world => Math.Log((double)Rounds(world, robots) / Rounds(world, robots, "cte"))));
            Assert.IsLessThan(0.95, ratio, $"{robots} robots");
        }
    }

    [TestMethod]
    public void One_robot_crosses_each_edge_of_a_tree_twice()
    {
        for (var seed = 1; seed <= 50; seed++)
        {
            Assert.AreEqual(2 * 99, Rounds(RandomWorlds.Tree(100, seed), 1), $"seed {seed}");
        }
    }

    /// <summary>Here searches outrun their budgets, so robots keep old routes and the auction stops re-ranking.</summary>
    [TestMethod]
    public void Large_worlds_and_fleets_still_beat_cte()
    {
        (World, int)[] cases =
            [(Mazes.WithLoops(64, 64, 200, 1), 16), (Mazes.WithLoops(48, 48, 900, 1), 500), (Trees.Comb(10_000), 64)];
        foreach (var (world, robots) in cases)
        {
            Assert.IsLessThanOrEqualTo(Rounds(world, robots, "cte"), Rounds(world, robots), $"{world.NodeCount} nodes");
        }
    }

    /// <summary>A restarted planner must decide as before, on any machine. Changing these breaks stored missions.</summary>
    [TestMethod]
    public void Its_decisions_are_pinned()
    {
        var maze = Mazes.WithLoops(24, 24, 40, 1);
        CollectionAssert.AreEqual(new long[] { 584, 314, 194 }, new[] { Rounds(maze, 2), Rounds(maze, 5), Rounds(maze, 16) });
        Assert.AreEqual(176, Rounds(Graphs.WithLoops(400, 40, 1), 5));
    }

    private static long Rounds(World world, int robots, string strategy = "frontier", string what = "") =>
        Fleet.Complete(Fleet.Setup(world, robots, strategy: strategy), what).Rounds;
}
