using System.Text.Json.Nodes;
using Bfdn.Emulator;
using Bfdn.Planner;
using Bfdn.Planner.Objectives;

namespace Bfdn.Cli.Reports;

/// <summary>The parts of a report that only a goal mission has.</summary>
internal static class GoalReport
{
    /// <summary>The cells of the proven path, or null if the referee found no such proof.</summary>
    public static JsonArray? PathJson(GoalResult? goal) => goal is { ProvenAt: not null, Progress.State: GoalState.Proven }
        ? new JsonArray([.. goal.Progress.Path.Select(cell => (JsonNode)$"{cell}")])
        : null;

    public static JsonObject? TimedRunJson(TimedRunResult? run) => run is null ? null : new JsonObject
    {
        ["robot"] = run.Robot,
        ["route"] = new JsonArray([.. run.Route.Select(cell => (JsonNode)$"{cell}")]),
        ["seconds"] = run.Seconds,
    };

    /// <summary>What the terminal adds to the summary.</summary>
    public static IEnumerable<(string Label, string Value)> Rows(GoalResult goal, TimedRunResult? run)
    {
        bool walledOff = goal.Progress.State == GoalState.WalledOff;
        string reached = goal.ReachedAt is { } reachedAt ? $"first reached {When(reachedAt)}" : "not reached";
        string claim = walledOff ? "to be walled off" : "shortest";
        yield return ("Goal", goal.ProvenAt is { } provenAt
            ? $"{reached}; {(walledOff ? "" : "the path was ")}proven {claim} {When(provenAt)}"
            : $"{reached}; nothing is proven");
        if (goal.Progress.Path.Count > 0)
        {
            yield return ("Path by corners", Corners(goal.Progress.Path));
        }

        if (run is not null)
        {
            yield return ("Run by corners", Corners(run.Route));
        }
    }

    /// <summary>A path by its length, its ends and the cells where it turns.</summary>
    private static string Corners(IReadOnlyList<MazeCell> path)
    {
        IEnumerable<MazeCell> corners = path.Where((_, step) => step == 0 || step == path.Count - 1
            || (path[step - 1].X != path[step + 1].X && path[step - 1].Y != path[step + 1].Y));
        return $"length {path.Count - 1:N0}: {string.Join(" → ", corners)}";
    }

    private static string When(MissionTime time) => time.Seconds is { } seconds ? $"after {seconds:N1} s" : $"in round {time.Round:N0}";
}
