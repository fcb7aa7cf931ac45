using System.Text.Json;
using Bfdn.Emulator.Urns;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Paper;

[TestClass]
public class GameTests
{
    [TestMethod]
    public void No_adversary_outlasts_the_best_response_and_no_player_does_better_than_balancing()
    {
        foreach (var (urns, delta) in Games(12))
        {
            var steps = BestPlay(urns, delta);
            Assert.AreEqual(new UrnSearch(urns, delta).Longest(), steps, $"k {urns}, Δ {delta}");
            Assert.AreEqual(new UrnSearch(urns, delta, anyPlayer: true).Longest(), steps, $"k {urns}, Δ {delta}");
        }
    }

    [TestMethod]
    public void The_theorem_bounds_the_steps()
    {
        foreach (var (urns, delta) in Games(120).Append((10_000, 4)).Append((10_000, int.MaxValue)))
        {
            Assert.IsLessThanOrEqualTo((urns * Math.Min(Math.Log(delta), Math.Log(urns))) + urns, BestPlay(urns, delta));
        }
    }

    [TestMethod]
    public void Against_any_adversary_the_player_fills_the_emptiest_urn_never_chosen()
    {
        var random = new SeededRandom(1);
        foreach (var (urns, delta) in Games(20))
        {
            var game = new UrnGame(urns, delta);
            var neverChosen = Enumerable.Range(0, urns).ToHashSet();
            while (neverChosen.Any(urn => game.Balls[urn] < delta))
            {
                var before = game.Balls.ToArray();
                var filled = Enumerable.Range(0, urns).Where(urn => before[urn] > 0).ToList();
                var from = filled[random.Next(filled.Count)];
                neverChosen.Remove(from);
                var to = game.Step(from);
                Assert.IsTrue(
                    neverChosen.Count == 0 || (neverChosen.Contains(to) && before[to] == neverChosen.Min(urn => before[urn])));
                Assert.AreEqual(urns, game.Balls.Sum());
            }

            Assert.IsTrue(game.IsOver);
            Assert.IsLessThanOrEqualTo(BestPlay(urns, delta), game.Steps);
        }
    }

    [TestMethod]
    public async Task The_command_lists_the_moves_and_sets_the_result_beside_the_search_and_the_bound()
    {
        Assert.AreEqual(
            """
            Step   1: from urn  3 to urn  1   [2 1 0]
            Step   2: from urn  1 to urn  2   [1 2 0]
            Step   3: from urn  1 to urn  2   [0 3 0]
            Step   4: from urn  2 to urn  2   [0 3 0]
            Urns               3
            Steps              4 (the balancing player against the best adversary)
            Exhaustive search  4 (the longest game over all adversaries)
            Paper's bound      6.3 (k·min(ln Δ, ln k) + k)

            """,
            (await ToolRun.Of("game", "--urns", "3", "--moves")).Out);

        var json = (await ToolRun.Of("game", "--urns", "100", "--delta", "2", "--json", "--moves")).Json;
        Assert.AreEqual((99, 99), (json.GetProperty("steps").GetInt32(), json.GetProperty("moves").GetArrayLength()));
        Assert.AreEqual(JsonValueKind.Null, json.GetProperty("exhaustive").ValueKind);
        (await ToolRun.Of("game", "--urns", "0")).AssertRefused("--urns", "'0'");
    }

    private static IEnumerable<(int Urns, int Delta)> Games(int most) =>
        from urns in Enumerable.Range(1, most) from delta in Enumerable.Range(1, urns + 1) select (urns, delta);

    private static int BestPlay(int urns, int delta)
    {
        var game = new UrnGame(urns, delta);
        while (!game.IsOver)
        {
            game.Step(game.BestChoice);
        }

        return game.Steps;
    }
}
