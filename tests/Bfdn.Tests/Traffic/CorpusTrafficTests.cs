using Bfdn.Tests.Support;

namespace Bfdn.Tests.Traffic;

[TestClass]
public class CorpusTrafficTests
{
    /// <summary>
    /// The strategies take turns, so that every maze meets every fleet; with BFDN_THOROUGH=1 it meets every strategy too.
    /// </summary>
    [TestMethod]
    [DataRow("contest")]
    [DataRow("halfsize")]
    public void Every_maze_is_mapped_exactly_and_with_no_collision(string folder)
    {
        foreach (var (turn, (file, world)) in Corpus.Worlds(folder).Index())
        {
            foreach (var (step, robots) in new[] { 2, 4, 8, 16, 64 }.Index())
            {
                foreach (var strategy in Lanes.Thorough ? Lanes.Strategies : [InTurn(turn + step)])
                {
                    Fleet.Complete(Lanes.Setup(world, robots, strategy), $"{file}, {robots} robots, {strategy}");
                }
            }
        }
    }

    [TestMethod]
    public void So_it_is_with_more_robots_than_cells()
    {
        var worlds = Lanes.Thorough ? [.. Corpus.Worlds("contest"), .. Corpus.Worlds("halfsize")] : Corpus.Worlds("contest")
            .Take(Lanes.Strategies.Count);
        foreach (var (turn, (file, world)) in worlds.Index())
        {
            Fleet.Complete(Lanes.Setup(world, world.NodeCount + 1, InTurn(turn)), $"{file}, {InTurn(turn)}");
        }
    }

    [TestMethod]
    [DataRow("frontier", 1.05)]
    [DataRow("bfdn", 1.15)]
    public void Eight_robots_take_little_longer_than_if_they_could_pass(string strategy, double limit)
    {
        var rounds = Corpus.Worlds("contest").Select(entry => (
            Free: Fleet.Complete(Fleet.Setup(entry.World, 8, strategy: strategy)).Rounds,
            Lane: Fleet.Complete(Lanes.Setup(entry.World, 8, strategy)).Rounds)).ToList();
        var (free, lane) = (Math.Exp(rounds.Average(pair => Math.Log(pair.Free))), Math.Exp(rounds.Average(pair => Math.Log(pair.Lane))));
        Console.WriteLine(
            $"{strategy}: {free:0.0} rounds with free passing, {lane:0.0} in a single lane, {lane / free:0.000} times as many");
        Assert.IsLessThanOrEqualTo(limit, lane / free);
    }

    private static string InTurn(int turn) => Lanes.Strategies[turn % Lanes.Strategies.Count];
}
