using Bfdn.Floors;
using Bfdn.MuJoCo;
using Bfdn.Robot.Motion;

namespace Bfdn.Benchmarks;

/// <summary>New robots drive a fixed route that turns in every cell, with late steps, and with one step that blocks for a second.</summary>
internal static class ArcBenchmark
{
    private const string Route = "AARRLLRLRLRRLLRL";
    private const int FirstSeed = 100_000;

    // The steps of the route that are blocked, one for each robot.
    private const int FirstBlockedStep = 30;
    private const int BlockedSteps = 150;

    /// <summary>Returns 1 if a robot touches, other than in a collection that the firmware would have forestalled.</summary>
    public static int Report(TextWriter to)
    {
        to.WriteLine("| Physics | Step, ms | Blocked by | Robots | Seconds a turn | Touched | Stopped | Least clearance, mm |");
        to.WriteLine("|---|--:|---|--:|--:|--:|--:|--:|");
        bool failed = false;
        foreach (var (inMuJoCo, controlMs, cause) in
            from inMuJoCo in Engine.IsInstalled ? (bool[])[false, true] : [false]
            from controlMs in (int[])[35, 65]
            from cause in (string[])["", "the bus", "a collection"]
            select (inMuJoCo, controlMs, cause))
        {
            List<RouteResult> results = [.. Enumerable.Range(0, (inMuJoCo ? 1 : 10) * BlockedSteps).Select(index =>
                new FixedRoute(Route, FirstSeed + index)
                {
                    InMuJoCo = inMuJoCo,
                    ControlMs = controlMs,
                    BlockedStep = cause == "" ? -1 : FirstBlockedStep + (index % BlockedSteps),
                    BusSticks = cause == "the bus",
                }.Drive())];
            int touched = results.Count(result => result.LeastClearanceMm == 0);
            var sound = results.FindAll(result => result.Fault == Fault.None);
            string pace = cause == "" ? $"{sound.Average(result => result.SecondsPerCell):0.00}" : "";
            to.WriteLine($"| {(inMuJoCo ? "MuJoCo" : "The emulator's")} | {controlMs} | {cause} | {results.Count:N0} | {pace} "
                + $"| {touched} | {results.Count - sound.Count} | {results.Min(result => result.LeastClearanceMm):0.0} |");
            failed |= touched > 0 && cause != "a collection";
        }

        return failed ? 1 : 0;
    }
}
