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

    /// <summary>
    /// Returns 1 if a target is missed: at 0.005, 99% exact maps for at most 10% more rounds; at 0.02, under one false claim in 1,000.
    /// </summary>
    public static int Report(TextWriter to, string folder)
    {
        LoadedWorld[] worlds = [.. Directory.GetFiles(folder).Order().Select(path => WorldLoader.Load(path, null, () => Stream.Null))];
        bool met = true;
        to.WriteLine("firmware  misread objective  exact  false  short  rounds        looks a cell");
        foreach ((RobotFeatures? features, double misread, bool goal, int seeds) in new (RobotFeatures?, double, bool, int)[]
        {
            (null, 0.005, false, 2), (null, 0.01, false, 2), (null, 0.02, false, 10), (null, 0.02, true, 10), (null, 0.05, false, 2),
            (null, 0.1, false, 1), (RobotFeatures.None, 0.0001, false, 1),
        })
        {
            List<List<Outcome>> setups =
            [
                .. from strategy in (string[])["bfdn", "cte", "frontier"]
                   from traffic in Enum.GetValues<TrafficRule>()
                   let options = new MissionOptions { Strategy = strategy, Traffic = traffic }
                   let ideal = worlds.Select(loaded => Setup(loaded, options, goal) with { Features = features })
                   select ideal.SelectMany(setup => Play(setup, misread, seeds)).ToList(),
            ];
            List<Outcome> all = [.. setups.SelectMany(outcomes => outcomes)];
            int exact = all.Count(outcome => outcome.Result.Complete);
            int wrong = all.Count(outcome => outcome.HasEnded) - exact;
            double[] rounds = [.. setups.Select(outcomes => Math.Exp(outcomes.Where(outcome => outcome.Result.Complete)
                .Select(outcome => Math.Log((double)outcome.Result.Rounds / outcome.IdealRounds)).DefaultIfEmpty().Average()))];
            double[] looks = [.. setups.Select(outcomes => outcomes.Average(each => (double)each.Result.Looks / each.Result.Visited))];
            to.WriteLine($"{(features is null ? "current" : "0.1.0"),-9} {misread,-7} {(goal ? "goal" : "explore"),-9} {exact,6} {wrong,6} "
                + $"{all.Count - exact - wrong,6}  {rounds.Min():0.00} to {rounds.Max():0.00}  {looks.Min():0.00} to {looks.Max():0.00}");
            met &= (misread != 0.005 || (exact >= 0.99 * all.Count && rounds.Max() <= 1.1))
                && (misread != 0.02 || wrong < all.Count / 1000.0);
        }

        return met ? 0 : 1;
    }

    private static MissionSetup Setup(LoadedWorld loaded, MissionOptions options, bool goal)
    {
        GridMaze grid = loaded.World.Grid!;
        Cell root = loaded.World.CellOf(World.Root);
        MazeCell[] cells = [.. loaded.Goals.Select(cell => new MazeCell(cell.X, cell.Y))];
        var given = new Goal(cells, new MazeCell(root.X, root.Y), new MazeSize(grid.Width, grid.Height));
        return new MissionSetup(loaded.World, Robots)
        {
            Planner = goal ? options with { Objective = ObjectiveKind.Goal, Goal = given } : options,
        };
    }

    private static IEnumerable<Outcome> Play(MissionSetup ideal, double misread, int seeds)
    {
        long idealRounds = new LockStepMission(ideal).Run().Rounds;
        for (int seed = 0; seed < seeds; seed++)
        {
            // The same seed in every maze would misread the same looks in all of them.
            int own = (seed * 1_000_000) + (int)(idealRounds * 1000) + ideal.World.EdgeCount;
            var mission = new LockStepMission(ideal with { Misread = misread, Planner = ideal.Planner with { Seed = own } });
            MissionResult result = mission.Run();
            yield return mission.Referee.Violation is { } violation
                ? throw new InvalidOperationException(violation)
                : new Outcome(result, mission.Planner.HasEnded, idealRounds);
        }
    }

    /// <param name="HasEnded">The planner claims a whole map, a shortest path, or that there is no path.</param>
    private sealed record Outcome(MissionResult Result, bool HasEnded, long IdealRounds);
}
