using Bfdn.Tests.Support;

namespace Bfdn.Tests.Missions;

[TestClass]
public class CorpusTests
{
    [TestMethod]
    [DataRow("contest")]
    [DataRow("halfsize")]
    [DataRow("trees")]
    public void Every_world_completes_with_both_kinds_of_junction_and_the_served_map_is_exact(string folder)
    {
        foreach (var (file, world) in Corpus.Worlds(folder))
        {
            foreach (var robots in new[] { 1, 2, 4, 8, 16 })
            {
                foreach (var (strategy, tags) in new[] { ("bfdn", false), ("bfdn", true), ("cte", false), ("cte", true) })
                {
                    var result =
                        Fleet.Complete(Fleet.Setup(world, robots, tags, strategy), $"{file}, {robots} robots, {strategy}, tags {tags}");
                    Assert.IsGreaterThanOrEqualTo(result.LowerBound, result.Rounds);
                }
            }
        }
    }

    [TestMethod]
    [DataRow("bfdn", "contest", 4)]
    [DataRow("bfdn", "halfsize", 4)]
    [DataRow("cte", "contest", 2)]
    [DataRow("cte", "contest", 4)]
    [DataRow("cte", "contest", 8)]
    [DataRow("cte", "contest", 16)]
    [DataRow("cte", "halfsize", 2)]
    [DataRow("cte", "halfsize", 4)]
    [DataRow("cte", "halfsize", 8)]
    [DataRow("cte", "halfsize", 16)]
    public void Rounds_are_within_five_percent_of_the_independent_model(string strategy, string folder, int robots)
    {
        var ratio = Corpus.RatioToModel(
            folder, robots, strategy, (file, world) => Fleet.Complete(Fleet.Setup(world, robots, strategy: strategy), file).Rounds);
        Console.WriteLine($"{strategy} on {folder} with {robots} robots: {ratio:0.000} of the model");
        Assert.IsLessThanOrEqualTo(1.05, ratio);
    }
}
