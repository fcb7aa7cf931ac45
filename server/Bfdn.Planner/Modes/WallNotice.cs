using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Modes;

/// <summary>What happened to a side of a cell.</summary>
public enum WallEvent
{
    /// <summary>A reading differs from the earlier ones.</summary>
    Disputed,

    /// <summary>A robot drove at it, and found it closed.</summary>
    Blocked,

    /// <summary>The map had it the other way, and has been corrected.</summary>
    Corrected,
}

/// <summary>Something about a wall that an operator should know.</summary>
/// <param name="IsWall">What the robot read, or what the map has now.</param>
public sealed record WallNotice(WallEvent What, string Robot, CellSide Side, bool IsWall)
{
    public override string ToString() => What switch
    {
        WallEvent.Disputed => $"robot {Robot} read {Side} as {Word}, against earlier readings",
        WallEvent.Blocked => $"robot {Robot} could not drive through {Side}",
        _ => $"the map now has {Side} as {Word}, after a report from robot {Robot}",
    };

    private string Word => IsWall ? "a wall" : "a gap";
}
