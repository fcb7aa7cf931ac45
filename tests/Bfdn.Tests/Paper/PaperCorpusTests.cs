using Bfdn.Tests.Support;

namespace Bfdn.Tests.Paper;

[TestClass]
public class PaperCorpusTests
{
    [TestMethod]
    [DataRow("contest", 2)]
    [DataRow("contest", 4)]
    [DataRow("contest", 8)]
    [DataRow("contest", 16)]
    [DataRow("halfsize", 4)]
    [DataRow("halfsize", 16)]
    [DataRow("trees", 8)]
    [DataRow("trees", 32)]
    public void Algorithm_1_is_at_most_five_percent_slower_than_the_independent_model(string folder, int robots)
    {
        var ratio = Corpus.RatioToModel(
            folder, robots, "bfdn-full", (file, world) =>
                Fleet.Complete(Fleet.Setup(world, robots, strategy: "bfdn-full"), file).Rounds);
        Console.WriteLine($"bfdn-full on {folder} with {robots} robots: {ratio:0.000} of the model");
        Assert.IsLessThanOrEqualTo(1.05, ratio);
    }

    [TestMethod]
    [DataRow("contest")]
    [DataRow("halfsize")]
    [DataRow("trees")]
    public void The_recursive_algorithm_maps_every_world_and_keeps_its_bound_on_trees(string folder)
    {
        foreach (var (file, world) in Corpus.Worlds(folder))
        {
            var result = Fleet.Complete(Fleet.Setup(world, 9, strategy: "bfdn-recursive"), file);
            Assert.AreEqual(world.Loops == 0, result.Rounds <= result.Bound, file);
        }
    }
}
