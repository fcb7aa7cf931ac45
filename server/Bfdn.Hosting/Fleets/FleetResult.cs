namespace Bfdn.Hosting.Fleets;

/// <summary>A fleet's own account of its part in a mission.</summary>
/// <param name="Problem">Why it stopped before the mission was complete, or null.</param>
/// <param name="Visited">By this fleet's robots.</param>
/// <param name="RobotsLost">Dead or stranded.</param>
public sealed record FleetResult(string? Problem, int Visited, long Moves, IReadOnlyList<string> RobotsLost, long Misreads)
{
    public bool Complete => Problem is null;
}
