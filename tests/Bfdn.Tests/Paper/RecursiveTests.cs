using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Strategies.Recursive;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;
using CsCheck;

namespace Bfdn.Tests.Paper;

[TestClass]
public class RecursiveTests
{
    /// <summary>Fleets of k*^ℓ robots and a few more, with k* up to 6, 4, 3 and 2.</summary>
    private static readonly Gen<(int Nodes, int Seed, int Levels, int Robots)> Missions =
        from levels in Gen.Int[1, 4]
        from activity in Gen.Int[1, levels == 1 ? 6 : 6 - levels]
        from given in Gen.Select(Gen.Int[1, 150], Gen.Int, Gen.Int[0, 2])
        select (given.Item1, given.Item2, levels, (int)Math.Pow(activity, levels) + given.Item3);

    [TestMethod]
    public void The_anchor_based_invariants_hold_in_every_round_at_every_level() => Seeded.Check(Missions, 500, given =>
    {
        var run = TreeRun.Of(RandomWorlds.Tree(given.Nodes, given.Seed), given.Robots, "bfdn-recursive", given.Levels);
        var strategy = (RecursiveStrategy)run.Mission.Planner.Strategy;
        run.Play(() =>
        {
            Assert.AreEqual(run.OpenNodes.Any(), strategy.Call is not null);
            if (strategy.Call is { } call)
            {
                AnchorInvariants.Check(run, call, (int)(Math.Pow(given.Robots, 1.0 / given.Levels) + 1e-9));
            }
        });
    });

    [TestMethod]
    public void The_theorem_bounds_the_rounds_and_each_call_is_shallow_efficient() => Seeded.Check(Missions, 500, given =>
    {
        var run = TreeRun.Of(RandomWorlds.Tree(4 * given.Nodes, given.Seed), given.Robots, "bfdn-recursive", given.Levels);
        var strategy = (RecursiveStrategy)run.Mission.Planner.Strategy;
        var (levels, logDelta) = ((double)given.Levels, Math.Log(run.World.MaxDegree));
        Dictionary<AnchorBased, (int Rounds, int Events)> calls = [];
        var result = run.Play(() =>
        {
            if (strategy.Call is { } call)
            {
                var (rounds, events) = calls.GetValueOrDefault(call);
                calls[call] = (rounds + 1, events + run.Robots.Select(run.EdgeEvent).OfType<int>().Distinct().Count());
            }
        });

        foreach (var (call, (rounds, events)) in calls)
        {
            var slack = (Math.Min(logDelta, Math.Log(strategy.Activity)) + levels + 1) * Math.Pow(call.Limit, 1 + (1 / levels));
            Assert.IsGreaterThanOrEqualTo(strategy.Activity * (rounds - slack), events);
        }

        var bound = (4 * run.World.NodeCount / Math.Pow(given.Robots, 1 / levels))
            + (Math.Pow(2, levels + 1) * (levels + 1 + Math.Min(logDelta, Math.Log(given.Robots) / levels)) * Math.Pow(
                run.World.Depth, 1 + (1 / levels)));
        Assert.IsLessThanOrEqualTo(bound, result.Rounds);
        Assert.AreEqual(bound, result.Bound!.Value, 1e-6);
    });

    [TestMethod]
    [DataRow(1, 3, "2 4 8 16 32 64 128")]
    [DataRow(2, 9, "4 16 64 256")]
    [DataRow(3, 27, "8 64 512")]
    public void Depth_limits_grow_and_teams_divide_level_by_level(int levels, int robots, string limits)
    {
        var run = TreeRun.Of(Trees.Comb(2500), robots + (levels - 1), "bfdn-recursive", levels);
        var strategy = (RecursiveStrategy)run.Mission.Planner.Strategy;
        HashSet<long> seen = [];
        HashSet<int> teamSizes = [];
        void Visit(AnchorBased instance, long depth)
        {
            Assert.AreEqual(depth, instance.Limit - run.Depth(run.NodeOf(instance.Root)));
            teamSizes.Add(instance.Robots.Count);

            // An instance that runs deep has one part, with all its robots.
            foreach (var part in instance.Parts.Where(part => part.Robots.Count < instance.Robots.Count))
            {
                Visit(part, depth / (long)Math.Round(Math.Pow(strategy.Call!.Limit, 1.0 / levels)));
            }
        }

        run.Play(() =>
        {
            if (strategy.Call is { } call)
            {
                seen.Add(call.Limit);
                Visit(call, call.Limit);
            }
        });
        Assert.AreEqual(limits, string.Join(' ', seen));
        Assert.IsTrue(teamSizes.SetEquals(new[] { 3, 9, 27 }.Take(levels)));
    }

    [TestMethod]
    public void A_fleet_too_small_to_divide_is_one_depth_first_search() =>
        Assert.AreEqual(2 * 299, Fleet.Complete(Fleet.Setup(Trees.RandomRecursive(300, 1), 3, strategy: "bfdn-recursive")).Rounds);

    [TestMethod]
    public void It_beats_algorithm_1_on_combs_with_a_large_fleet()
    {
        long Rounds(string strategy) => Fleet.Complete(Fleet.Setup(Trees.Comb(2500), 64, strategy: strategy)).Rounds;
        Assert.IsLessThan(0.8 * Rounds("bfdn-full"), Rounds("bfdn-recursive"));
    }

    /// <summary>The fault simulation's fleets are too small for teams of teams.</summary>
    [TestMethod]
    public void Large_fleets_finish_the_map_while_robots_die_freeze_and_return() => Seeded.Check(Gen.Int, 150, seed =>
    {
        var random = new SeededRandom(seed);
        var world = random.Next(3) switch
        {
            0 => RandomWorlds.Tree(120, seed),
            1 => RandomWorlds.Graph(80, 30, seed),
            _ => RandomWorlds.Maze(10, 10, seed)
        };
        var robots = 9 + random.Next(22);
        IEnumerable<ScenarioEvent> Trouble(int robot)
        {
            var round = random.Next(200);
            return random.Next(2) == 0 ? [new(round, EventKind.Kill, robot)] : [new(round, EventKind.Freeze, robot),
                new(round + 1 + random.Next(30), EventKind.Thaw, robot)];
        }

        Fleet.Complete(
            new MissionSetup(world, robots)
            {
                Planner = new()
                {
                    Strategy = "bfdn-recursive",
                    Levels = 1 + random.Next(3),
                    KnownDistance = random.Next(2) == 0,
                    Seed = seed
                },
                Stall = 0.3 * random.Next(2),
                Events = [.. Enumerable.Range(0, 8).SelectMany(Trouble)],
            },
            afterRound: mission => Assert.IsLessThan(20_000, mission.Round));
    });

    [TestMethod]
    public async Task Levels_are_two_by_default_and_only_for_this_strategy()
    {
        string[] run = ["run", "--transport", "direct", "--robots", "9", "--json", "--strategy"];
        var byDefault = await ToolRun.Of([.. run, "bfdn-recursive"]);
        Assert.AreEqual(0, byDefault.Exit);
        Assert.AreEqual(byDefault.Out, (await ToolRun.Of([.. run, "bfdn-recursive", "--levels", "2"])).Out);
        Assert.AreNotEqual(byDefault.Out, (await ToolRun.Of([.. run, "bfdn-recursive", "--levels", "3"])).Out);
        (await ToolRun.Of([.. run, "bfdn-full", "--levels", "2"])).AssertRefused("--levels", "bfdn-full");
        (await ToolRun.Of([.. run, "bfdn-recursive", "--levels", "0"])).AssertRefused("--levels", "'0'");
    }
}
