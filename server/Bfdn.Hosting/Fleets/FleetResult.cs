using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;

namespace Bfdn.Hosting.Fleets;

/// <summary>A fleet's own account of its part in a mission.</summary>
/// <param name="Problem">Why it stopped before the mission was complete, or null.</param>
/// <param name="Visited">By this fleet's robots.</param>
/// <param name="RobotsLost">Dead or stranded.</param>
public sealed record FleetResult(string? Problem, int Visited, long Moves, IReadOnlyList<string> RobotsLost, long Misreads)
{
    public bool Complete => Problem is null;

    /// <summary>The planned faults whose time never came.</summary>
    public IReadOnlyList<ScenarioEvent> Unfired { get; init; } = [];

    /// <summary>Null unless the robots were on a floor.</summary>
    public DrivingSummary? Driving { get; init; }

    /// <summary>On a floor, in emulated time, from the first robot put down to the last one at rest.</summary>
    public double? Seconds { get; init; }
}
