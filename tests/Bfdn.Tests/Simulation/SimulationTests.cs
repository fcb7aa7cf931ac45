using System.Collections.Concurrent;
using System.Globalization;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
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

    [TestMethod]
    public void Served_missions_with_misreads_moved_walls_and_slips_end_and_tell_the_truth() =>
        ForEachSeed("1-3000", seed => new ServedScenario(seed).Play(), seed => new ServedScenario(seed).Options);

    /// <summary>In each, a robot waits outside the tree, and another robot then puts its node into the tree.</summary>
    [TestMethod]
    [DataRow(21995)]
    [DataRow(27751)]
    [DataRow(29126)]
    [DataRow(176503)]
    public void A_robot_backs_out_of_a_node_that_has_joined_the_tree(int seed) => Assert.AreEqual("complete", Play(Scenario.From(seed)));

    [TestMethod]
    [DataRow(111588, DisplayName = "A parked robot whose last move was blocked does not take its cell for the root")]
    [DataRow(134911, DisplayName = "A robot that was being put down when the journal was lost waits for the others to be heard")]
    [DataRow(139836, DisplayName = "Known distances are handed over from a map that was corrected")]
    [DataRow(264512, DisplayName = "Nothing is handed over once the robot in the root has been lifted out")]
    [DataRow(640516, DisplayName = "A robot that was silent at the end of a mission is heard before the next one moves")]
    [DataRow(1095704, DisplayName = "A robot that was carried to the root is not taken for a wall by one that is cut off")]
    public void Rare_served_missions_end_right(int seed) =>
        Assert.AreEqual(ServedJudge.Right, new ServedScenario(seed).Play());

    [TestMethod]
    public void A_seed_replays_exactly()
    {
        for (var seed = 1; seed <= 40; seed++)
        {
            Assert.AreEqual(History(seed), History(seed));
        }

        Assert.AreNotEqual(History(1), History(2));
    }

    /// <summary>BFDN_SEEDS=FIRST-LAST chooses the missions; a single number replays one.</summary>
    private static void ForEachSeed(string byDefault, Func<int, string> play, Func<int, MissionOptions> options)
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
                failures[seed] = $"seed {seed}, {options(seed)}: {(problem is AssertFailedException ? problem.Message : problem)}";
            }
        });
        Console.WriteLine(string.Join("; ", outcomes.Select(outcome => $"{outcome.Key}: {outcome.Value}").Order()));
        var first = failures.OrderBy(failure => failure.Key).Take(10).Select(failure => failure.Value);
        Assert.IsTrue(failures.IsEmpty, $"{failures.Count} failed:\n{string.Join('\n', first)}");
    }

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

        if (mission.Planner.Astray.Any())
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
