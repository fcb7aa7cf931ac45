using System.Text.Json.Nodes;
using Bfdn.Emulator.Comparing;

namespace Bfdn.Cli.Reports;

/// <summary>One record for each mission, as CSV or as JSON. The columns have the names of run's JSON, and new ones go last.</summary>
internal static class TrialReport
{
    /// <summary>As RFC 4180 has it.</summary>
    public static void WriteCsv(TextWriter to, IReadOnlyList<Trial> trials)
    {
        List<Column> columns = Columns(trials);
        to.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        foreach (Trial trial in trials)
        {
            to.WriteLine(string.Join(',', columns.Select(column => (column.Name, column.Of(trial)?.GetValue<object>()) switch
            {
                ("world", string path) => Quoted(AsText(path)),
                ("problem", string problem) => Quoted($"incomplete: {problem}"),
                ("bound", double bound) => $"{bound:0.##}",
                ("leastClearanceMm", double clearance) => $"{clearance:0.0}",
                (_, string text) when text.AsSpan().ContainsAny(",\"") => Quoted(text),
                (_, bool flag) => flag ? "true" : "false",
                var (_, value) => $"{value}",
            })));
        }
    }

    public static void WriteJson(TextWriter to, IReadOnlyList<Trial> trials)
    {
        List<Column> columns = Columns(trials);
        IEnumerable<JsonObject> missions =
            trials.Select(trial => new JsonObject(columns.Select(column => KeyValuePair.Create(column.Name, column.Of(trial)))));
        to.WriteLine($"[\n{string.Join(",\n", missions.Select(mission => mission.ToJsonString()))}\n]");
    }

    private static List<Column> Columns(IReadOnlyList<Trial> trials)
    {
        bool onFloor = trials.Any(trial => trial.Setup.Floor is not null);
        return
        [
            new("world", trial => trial.Loaded.Source),
            new("nodes", trial => trial.Setup.World.NodeCount),
            new("edges", trial => trial.Setup.World.EdgeCount),
            new("depth", trial => trial.Setup.World.Depth),
            new("strategy", trial => trial.Strategy),
            new("robots", trial => trial.Setup.Robots),
            new("complete", trial => trial.Result is not null),
            new("rounds", trial => trial.Result?.Rounds),
            new("moves", trial => trial.Result?.Moves),
            new("lowerBound", trial => trial.Setup.LowerBound),
            new("offlineSplit", trial => trial.OfflineSplit),
            new("bound", trial => trial.Result?.Bound),
            new("problem", trial => trial.Problem),
            .. Only(
                onFloor,
                new("seconds", trial => trial.Result?.Seconds),
                new("leastClearanceMm", trial => trial.Result?.Driving is { } driving ? Math.Round(driving.LeastClearanceMm, 1) : null)),
            .. Only(
                trials.Any(trial => trial.Setup.Planner.Goal is not null),
                new("pathLength", trial => trial.Result?.Goal?.Progress.Path.Count - 1),
                new("goalRound", trial => trial.Result?.Goal?.ReachedAt?.Round),
                new("provenRound", trial => trial.Result?.Goal?.ProvenAt?.Round)),
            new("maxDegree", trial => trial.Setup.World.MaxSides),
            new("robotMemoryBits", trial => trial.Setup.Capacity.Bits),
            new("peakMemoryBits", trial => trial.Result?.PeakMemoryBits),
            .. Only(
                onFloor,
                new("cellMm", trial => trial.Result?.Driving?.Geometry.CellMm),
                new("wallMm", trial => trial.Result?.Driving?.Geometry.WallMm),
                new("radiusMm", trial => trial.Result?.Driving?.Geometry.RadiusMm)),
        ];

        static Column[] Only(bool wanted, params Column[] columns) => wanted ? columns : [];
    }

    /// <summary>A spreadsheet takes =A1 for a formula and 1-2 for a date. After ./ they are text, and still name the same file.</summary>
    private static string AsText(string path) =>
        char.IsLetter(path[0]) || path[0] is '/' or '\\' or '\'' || path.StartsWith("./", StringComparison.Ordinal)
            || path.StartsWith("../", StringComparison.Ordinal)
            ? path
            : "./" + path;

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private sealed record Column(string Name, Func<Trial, JsonNode?> Of);
}
