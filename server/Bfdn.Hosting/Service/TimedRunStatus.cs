using Bfdn.Planner.Missions;

namespace Bfdn.Hosting.Service;

/// <summary>A timed run, as the status gives it.</summary>
/// <param name="State">"clearing", "driving", "arrived" or "abandoned".</param>
/// <param name="Robot">Null until the route is clear.</param>
/// <param name="Seconds">Null until it has arrived.</param>
public sealed record TimedRunStatus(string State, string? Robot, IReadOnlyList<string> Route, double? Seconds)
{
    public static TimedRunStatus? Of(MissionPlanner planner) => planner.TimedRun is { } run
        ? new(run.State.ToWord(), run.Runner is { } runner ? planner.Sessions[runner.Index].Name : null,
            [.. run.Route.Select(cell => $"{cell}")], run.Seconds)
        : null;

    public override string ToString() =>
        Seconds is { } seconds ? $"robot {Robot} drove {Route.Count - 1:N0} cells to the goal in {seconds:N2} s" : State;
}
