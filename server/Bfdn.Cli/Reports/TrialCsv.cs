using Bfdn.Emulator;
using Bfdn.Emulator.Comparing;
using Bfdn.Worlds;

namespace Bfdn.Cli.Reports;

/// <summary>One line for each mission, as RFC 4180 has it. The columns have the names of run's JSON, and new ones go last.</summary>
internal static class TrialCsv
{
    public static void Write(TextWriter to, IReadOnlyList<Trial> trials)
    {
        bool hasGoal = trials.Any(trial => trial.HasGoal);
        to.WriteLine("world,nodes,edges,depth,strategy,robots,complete,rounds,moves,lowerBound,offlineSplit,bound,problem"
            + (trials.Any(trial => trial.IsOnFloor) ? ",seconds,leastClearanceMm" : "")
            + (hasGoal ? ",pathLength,goalRound,provenRound" : ""));
        foreach (Trial trial in trials)
        {
            World world = trial.Loaded.World;
            GoalResult? goal = trial.Result?.Goal;
            to.WriteLine(
                $"{Quoted(AsText(trial.Loaded.Source))},{world.NodeCount},{world.EdgeCount},{world.Depth},"
                + $"{(trial.Strategy.AsSpan().ContainsAny(",\"") ? Quoted(trial.Strategy) : trial.Strategy)},{trial.Robots},"
                + $"{(trial.Result is null ? "false" : "true")},{trial.Result?.Rounds},{trial.Result?.Moves},{trial.LowerBound},"
                + $"{trial.OfflineSplit},{trial.Result?.Bound:0.##},"
                + $"{(trial.Problem is null ? "" : Quoted($"incomplete: {trial.Problem}"))}"
                + (trial.IsOnFloor ? $",{trial.Result?.Seconds},{trial.Result?.Driving?.LeastClearanceMm:0.0}" : "")
                + (hasGoal ? $",{goal?.Progress.Path.Count - 1},{goal?.ReachedAt?.Round},{goal?.ProvenAt?.Round}" : ""));
        }
    }

    /// <summary>A spreadsheet takes =A1 for a formula and 1-2 for a date. After ./ they are text, and still name the same file.</summary>
    private static string AsText(string path) =>
        char.IsLetter(path[0]) || path[0] is '/' or '\\' or '\'' || path.StartsWith("./", StringComparison.Ordinal)
            || path.StartsWith("../", StringComparison.Ordinal)
            ? path
            : "./" + path;

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
