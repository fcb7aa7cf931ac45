using System.Text.Json;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Viewer.Recordings;

/// <summary>A named value that a frame carries only when it has changed.</summary>
internal sealed record Field<T>(string Name, Func<T, T, bool> Same, Action<Utf8JsonWriter, T> Write, Func<T, JsonElement, T> Read);

/// <summary>The simple fields of a frame, each named once for both the writer and the reader.</summary>
internal static class FrameFields
{
    public static Field<Snapshot>[] OfMission { get; } =
    [
        Text<Snapshot>("phase", m => m.Phase, (m, v) => m with { Phase = v }),
        Text<Snapshot>("problem", m => m.Problem, (m, v) => m with { Problem = v }),
        Text<Snapshot>("disagreements", m => m.Disagreements, (m, v) => m with { Disagreements = v }),
        Text<Snapshot>("timedRun", m => m.TimedRun, (m, v) => m with { TimedRun = v }),
        Text<Snapshot>("wallCounts", m => m.WallCounts, (m, v) => m with { WallCounts = v }),
        Text<Snapshot>("headline", m => m.Headline, (m, v) => m with { Headline = v }),
        Text<Snapshot>("census", m => m.Census, (m, v) => m with { Census = v }),
        new(
            "rows",
            (a, b) => a.Rows.SequenceEqual(b.Rows),
            (json, of) => JsonSerializer.Serialize(json, of.Rows.Select(row => new[] { row.Label, row.Text })),
            (of, value) => of with { Rows = [.. value.EnumerateArray().Select(RowOf)] }),
        new(
            "next",
            (a, b) => a.Next == b.Next,
            (json, of) => JsonSerializer.Serialize(json, of.Next, JsonSerializerOptions.Web),
            (of, _) => of),
        Flag<Snapshot>("end", m => m.End, (m, v) => m with { End = v }),
        Flag<Snapshot>("proven", m => m.Proven, (m, v) => m with { Proven = v }),
        Count("visited", m => m.Visited, (m, v) => m with { Visited = v ?? 0 }),
        Count("moves", m => m.Moves, (m, v) => m with { Moves = v ?? 0 }),
        Count("workingDepth", m => m.WorkingDepth, (m, v) => m with { WorkingDepth = v }),
        Count("lowerBound", m => m.LowerBound, (m, v) => m with { LowerBound = v }),
        Count("bound", m => m.Bound, (m, v) => m with { Bound = v }),
        Count("speed", m => m.Speed, (m, v) => m with { Speed = v }),
        Count("timedRunMs", m => m.TimedRunMs, (m, v) => m with { TimedRunMs = v }),
        Count("timeMs", m => m.TimeMs, (m, v) => m with { TimeMs = v }),
        Numbers("route", m => m.Route, (m, v) => m with { Route = v }),
        Numbers("anchors", m => m.Anchors, (m, v) => m with { Anchors = v }),
        Numbers("path", m => m.Path, (m, v) => m with { Path = v }),
        Numbers("disputed", m => m.Disputed, (m, v) => m with { Disputed = v }),
    ];

    public static Field<RobotView>[] OfRobot { get; } =
    [
        Text<RobotView>("name", r => r.Name, (r, v) => r with { Name = v }),
        Whole("node", r => r.Node, (r, v) => r with { Node = v }),
        Whole("beyond", r => r.Beyond, (r, v) => r with { Beyond = v }),
        Text<RobotView>("state", r => r.State, (r, v) => r with { State = v }),
        Text<RobotView>("link", r => r.Link, (r, v) => r with { Link = v }),
        Whole("quiet", r => r.Quiet, (r, v) => r with { Quiet = v }),
        Text<RobotView>("firmware", r => r.Firmware, (r, v) => r with { Firmware = v }),
        Text<RobotView>("stopReason", r => r.StopReason, (r, v) => r with { StopReason = v }),
        Flag<RobotView>("sentHome", r => r.SentHome, (r, v) => r with { SentHome = v }),
        Flag<RobotView>("hasHealth", r => r.HasHealth, (r, v) => r with { HasHealth = v }),
        Whole("batteryMillivolts", r => r.BatteryMillivolts, (r, v) => r with { BatteryMillivolts = v }),
        Flag<RobotView>("lowBattery", r => r.LowBattery, (r, v) => r with { LowBattery = v }),
        Whole("meanStepMs", r => r.MeanStepMs, (r, v) => r with { MeanStepMs = v }),
        Whole("worstStepMs", r => r.WorstStepMs, (r, v) => r with { WorstStepMs = v }),
        Whole("freeHeapBytes", r => r.FreeHeapBytes, (r, v) => r with { FreeHeapBytes = v }),
        Text<RobotView>("lastFault", r => r.LastFault, (r, v) => r with { LastFault = v }),
        Flag<RobotView>("testing", r => r.Testing, (r, v) => r with { Testing = v }),
        Text<RobotView>("outcome", r => r.Outcome, (r, v) => r with { Outcome = v }),
        Whole("anchor", r => r.Anchor, (r, v) => r with { Anchor = v }),
        Text<RobotView>("granted", r => r.Granted, (r, v) => r with { Granted = v }),
        Whole("grantedFrom", r => r.GrantedFrom, (r, v) => r with { GrantedFrom = v }),
        Text<RobotView>("place", r => r.Place, (r, v) => r with { Place = v }),
        Whole("x", r => r.X, (r, v) => r with { X = v }),
        Whole("y", r => r.Y, (r, v) => r with { Y = v }),
        Whole("heading", r => r.Heading, (r, v) => r with { Heading = v }),
        Whole("maxDegree", r => r.MaxDegree, (r, v) => r with { MaxDegree = v }),
        Whole("maxDepth", r => r.MaxDepth, (r, v) => r with { MaxDepth = v }),
        Whole("depth", r => r.Depth, (r, v) => r with { Depth = v }),
        Whole("anchorDepth", r => r.AnchorDepth, (r, v) => r with { AnchorDepth = v }),
        Flag<RobotView>("hasReport", r => r.HasReport, (r, v) => r with { HasReport = v }),
    ];

    public static string TextOf(JsonElement value) => value.GetString() ?? throw new InvalidDataException("a text is null");

    private static SummaryRow RowOf(JsonElement row) =>
        row.GetArrayLength() == 2 ? new(TextOf(row[0]), TextOf(row[1])) : throw new InvalidDataException("a row is not a label and a text");

    private static Field<T> Text<T>(string name, Func<T, string> get, Func<T, string, T> set) =>
        new(name, (a, b) => get(a) == get(b), (json, of) => json.WriteStringValue(get(of)), (of, value) => set(of, TextOf(value)));

    private static Field<T> Flag<T>(string name, Func<T, bool> get, Func<T, bool, T> set) =>
        new(name, (a, b) => get(a) == get(b), (json, of) => json.WriteBooleanValue(get(of)), (of, value) => set(of, value.GetBoolean()));

    private static Field<RobotView> Whole(string name, Func<RobotView, int> get, Func<RobotView, int, RobotView> set) =>
        new(name, (a, b) => get(a) == get(b), (json, of) => json.WriteNumberValue(get(of)), (of, value) => set(of, value.GetInt32()));

    private static Field<Snapshot> Count(string name, Func<Snapshot, long?> get, Func<Snapshot, long?, Snapshot> set) => new(
        name,
        (a, b) => get(a) == get(b),
        (json, of) => JsonSerializer.Serialize(json, get(of)),
        (of, value) => set(of, value.ValueKind == JsonValueKind.Null ? null : value.GetInt64()));

    private static Field<Snapshot> Numbers(string name, Func<Snapshot, int[]> get, Func<Snapshot, int[], Snapshot> set) => new(
        name,
        (a, b) => get(a).SequenceEqual(get(b)),
        (json, of) => JsonSerializer.Serialize(json, get(of)),
        (of, value) => set(of, [.. value.EnumerateArray().Select(number => number.GetInt32())]));
}
