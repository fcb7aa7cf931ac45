using System.Collections.Concurrent;
using System.Globalization;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Tests.Traffic;

namespace Bfdn.Tests.Simulation;

[TestClass]
public class SimulationTests
{
    /// <summary>Far more than any of these small missions needs, so that a livelock fails and does not hang.</summary>
    private const int MostRounds = 50_000;

    [TestMethod]
    public void Missions_with_every_fault_mixed_end_and_tell_the_truth() =>
        ForEachSeed("1-600", seed => Play(Scenario.From(seed)), seed => Scenario.From(seed).Planner);

    /// <summary>The judge excuses a wrong map that no planner could have avoided. The ceilings keep that from hiding a fault.</summary>
    [TestMethod]
    public void Served_missions_with_misreads_moved_walls_and_slips_end_and_tell_the_truth()
    {
        ConcurrentDictionary<HoldupCause, int> holdups = [];
        var movesAtSpeed = 0;
        var endings = ForEachSeed("1-3000", Serve, seed => new ServedScenario(seed).Options);
        Console.WriteLine($"{movesAtSpeed} moves at speed; holdups: {string.Join(", ", holdups.OrderBy(holdup => holdup.Key))}");

        var (all, moved) = (endings.Values.Sum(), endings.GetValueOrDefault(ServedJudge.MovedWall));
        if (all >= 1000)
        {
            Assert.IsLessThanOrEqualTo(all * 3 / 100, moved, ServedJudge.MovedWall);
            Assert.IsLessThanOrEqualTo(all / 1000, all - moved - endings[ServedJudge.Right], "complete with a misread wall");
            Assert.IsGreaterThan(all / 20, movesAtSpeed, "robots drive on");
        }

        string Serve(int seed)
        {
            var scenario = new ServedScenario(seed);
            var ending = scenario.Play();
            Interlocked.Add(ref movesAtSpeed, scenario.Mission.Arena.MovesAtSpeed);
            scenario.Holdups.ToList().ForEach(cause => holdups.AddOrUpdate(cause, 1, (_, count) => count + 1));
            return ending;
        }
    }

    [TestMethod]
    public void A_seed_replays_exactly()
    {
        for (var seed = 1; seed <= 40; seed++)
        {
            Assert.AreEqual(History(seed), History(seed));
        }

        Assert.AreNotEqual(History(1), History(2));
    }

    /// <summary>These depend on the order of many messages within a tick, which a script cannot set.</summary>
    [TestMethod]
    [DataRow(155875, DisplayName = "Robots do not wait for the job of one that was sent home")]
    [DataRow(157270, DisplayName = "Old readings end no mission while a robot looks")]
    public void A_served_mission_with_a_rare_order_of_events_ends_right(int seed) =>
        Assert.AreEqual(ServedJudge.Right, new ServedScenario(seed).Play());

    /// <summary>BFDN_SEEDS=FIRST-LAST chooses the missions; a single number replays one.</summary>
    private static ConcurrentDictionary<string, int> ForEachSeed(
        string byDefault, Func<int, string> play, Func<int, MissionOptions> options)
    {
        var range = (Environment.GetEnvironmentVariable("BFDN_SEEDS") ?? byDefault).Split('-')
            .Select(text => int.Parse(text, CultureInfo.InvariantCulture)).ToArray();
        var failures = new ConcurrentDictionary<int, string>();
        var outcomes = new ConcurrentDictionary<string, int>();
        var cores = new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, Environment.ProcessorCount - 1) };
        Parallel.For(range[0], range[^1] + 1, cores, seed =>
        {
            try
            {
                outcomes.AddOrUpdate(play(seed), 1, (_, count) => count + 1);
            }
            catch (Exception problem)
            {
                failures[seed] = $"seed {seed}, {Brief(options(seed))}: {(problem is AssertFailedException ? problem.Message : problem)}";
            }
        });
        Console.WriteLine(string.Join("; ", outcomes.Select(outcome => $"{outcome.Key}: {outcome.Value}").Order()));
        var first = failures.OrderBy(failure => failure.Key).Take(10).Select(failure => failure.Value);
        Assert.IsTrue(failures.IsEmpty, $"{failures.Count} failed:\n{string.Join('\n', first)}");
        return outcomes;
    }

    private static string Brief(MissionOptions options) => $"{options.Strategy} {options.Traffic} {options.Depot} {options.Objective}";

    private static string History(int seed)
    {
        List<string> rounds = [];
        new LockStepMission(Scenario.From(seed)).Run(mission => rounds.Add(string.Join(' ', mission.Referee.Positions)));
        return string.Join('\n', rounds);
    }

    /// <summary>The referee checks every move, and in every round that the planner claims no more than is true.</summary>
    private static string Play(MissionSetup setup)
    {
        var mission = new LockStepMission(setup);
        var result = mission.Run(_ => Assert.IsLessThan(MostRounds, mission.Round));
        Assert.IsNull(mission.Referee.Violation);
        if (mission.Referee.LiveRobots == 0)
        {
            Assert.MatchesRegex("^no robot is left alive$|^the planner stopped robot", result.Problem ?? "");
            return "all robots lost";
        }

        if (mission.Planner.Unlocated.Any())
        {
            Assert.Contains("the planner stopped robot", result.Problem ?? "");
            return "single lane, halted for a robot that was stranded while the planner was away";
        }

        if (mission.Planner.Mode is { IsStuck: true } && mission.Planner.Phase != MissionPhase.Complete || result.Blockage is not null)
        {
            Lanes.AssertNothingIsLeftThatCouldBeDone(mission.Planner, setup.World, mission.Referee.Positions, mission.Referee.IsLive);
            Assert.AreEqual(mission.Referee.IsComplete, result.Blockage is null, result.Problem);
            return "single lane, blocked by a lost robot";
        }

        Assert.IsNull(result.Problem);
        if (!setup.Planner.UsesTags)
        {
            Fleet.AssertExactMap(mission.Planner, setup.World);
        }

        return setup.Planner.SingleLane ? "single lane, complete" : "complete";
    }
}
