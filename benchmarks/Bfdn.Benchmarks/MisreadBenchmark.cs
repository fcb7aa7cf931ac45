using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Benchmarks;

/// <summary>How often a mission with wrong readings ends with the exact map, and what it costs in rounds.</summary>
internal static class MisreadBenchmark
{
    private const int Robots = 4;
    private const int Seeds = 4;

    /// <summary>Returns 1 if the target is missed: at 0.005, 99% exact maps for at most 10% more rounds.</summary>
    public static int Report(TextWriter to, string folder)
    {
        World[] worlds = [.. Directory.GetFiles(folder).Order().Select(path => WorldLoader.Load(path, null, () => Stream.Null).World)];
        bool met = true;
        to.WriteLine("firmware  misread strategy traffic     exact  wrong  short  rounds  looks a cell");
        foreach ((RobotFeatures? features, double misread) in new (RobotFeatures?, double)[]
            { (null, 0.005), (null, 0.01), (null, 0.02), (null, 0.05), (null, 0.1), (RobotFeatures.None, 0.0001) })
        {
            foreach (string strategy in (string[])["bfdn", "cte", "frontier"])
            {
                foreach (TrafficRule traffic in Enum.GetValues<TrafficRule>())
                {
                    var options = new MissionOptions { Strategy = strategy, Traffic = traffic };
                    List<Outcome> all = [.. worlds.SelectMany(world =>
                        Play(new MissionSetup(world, Robots) { Planner = options, Features = features }, misread))];
                    List<Outcome> exact = all.FindAll(outcome => outcome.Result.Complete);
                    int wrong = all.Count(outcome => outcome.ClaimedComplete) - exact.Count;
                    double rounds = Math.Exp(
                        exact.Select(outcome => Math.Log((double)outcome.Result.Rounds / outcome.IdealRounds)).DefaultIfEmpty().Average());
                    double looks = all.Average(outcome => (double)outcome.Result.Looks / outcome.Result.Visited);
                    to.WriteLine($"{(features is null ? "current" : "0.1.0"),-9} {misread,-7} {strategy,-8} {traffic,-10} "
                        + $"{exact.Count,6} {wrong,6} {all.Count - exact.Count - wrong,6} {rounds,7:0.000} {looks,6:0.00}");
                    met &= misread != 0.005 || (exact.Count >= 0.99 * all.Count && rounds <= 1.1);
                }
            }
        }

        return met ? 0 : 1;
    }

    private static IEnumerable<Outcome> Play(MissionSetup ideal, double misread)
    {
        long idealRounds = new LockStepMission(ideal).Run().Rounds;
        for (int seed = 0; seed < Seeds; seed++)
        {
            // The same seed in every maze would misread the same looks in all of them.
            int own = (seed * 1_000_000) + (int)(idealRounds * 1000) + ideal.World.EdgeCount;
            var mission = new LockStepMission(ideal with { Misread = misread, Planner = ideal.Planner with { Seed = own } });
            MissionResult result = mission.Run();
            yield return mission.Referee.Violation is { } violation
                ? throw new InvalidOperationException(violation)
                : new Outcome(result, mission.Planner.Phase == MissionPhase.Complete, idealRounds);
        }
    }

    private sealed record Outcome(MissionResult Result, bool ClaimedComplete, long IdealRounds);
}
