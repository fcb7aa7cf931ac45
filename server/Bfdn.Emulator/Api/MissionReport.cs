using Bfdn.Emulator.LockStep;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Api;

/// <summary>The account of a referee who saw the world and the robots' moves, and checked the planner's map against them.</summary>
public sealed class MissionReport
{
    private readonly MissionResult _result;

    internal MissionReport(MissionResult result, IReadOnlyList<RobotMove> moves)
    {
        _result = result;
        Moves = moves;
    }

    /// <summary>Every node was visited or the path is proven, every live robot is home, and the planner's map is right.</summary>
    public bool Complete => _result.Complete;

    /// <summary>Why the mission is not complete, or null.</summary>
    public string? Problem => _result.Shortfall;

    /// <summary>The last round in which a robot moved. On one floor, the most cells that one robot drove.</summary>
    public long Rounds => _result.Rounds;

    /// <summary>How many nodes were visited, with the root.</summary>
    public int Visited => _result.Visited;

    /// <summary>Every move, by round and then by robot. Being carried back is no move.</summary>
    public IReadOnlyList<RobotMove> Moves { get; }

    /// <summary>The robots that ended dead or stranded, numbered from 1.</summary>
    public IReadOnlyList<int> RobotsLost => _result.RobotsLost;

    /// <summary>How many readings of a wall or a gap were wrong.</summary>
    public long Misreads => _result.Misreads;

    /// <summary>From the first robot put down to the last one at rest. Null unless the robots were on one floor.</summary>
    public double? Seconds => _result.Seconds;

    /// <summary>The least gap between a robot and a wall, a post or another robot: 0 after a touch. Null for ideal bodies.</summary>
    public double? LeastClearanceMm => _result.Driving?.LeastClearanceMm;

    /// <summary>The size of the floor's cells. Null for ideal bodies.</summary>
    public double? CellMm => _result.Driving?.Geometry.CellMm;

    /// <summary>The thickness of the floor's walls. Null for ideal bodies.</summary>
    public double? WallMm => _result.Driving?.Geometry.WallMm;

    /// <summary>The robots' radius. Null for ideal bodies.</summary>
    public double? RadiusMm => _result.Driving?.Geometry.RadiusMm;

    /// <summary>The best known path from the root to the goal, or empty. In a complete mission it is a shortest one.</summary>
    public IReadOnlyList<Cell> Path => [.. _result.Goal?.Progress.Path.Select(cell => new Cell(cell.X, cell.Y)) ?? []];

    /// <summary>The time of the timed run. Null unless there was one, and it reached the goal.</summary>
    public double? TimedRunSeconds => _result.TimedRun?.Seconds;
}

/// <summary>A robot crossed an edge. The nodes are those of the world, which numbers them otherwise than a strategy's map.</summary>
/// <param name="Round">From 1. On one floor, the whole seconds since the first robot was put down.</param>
/// <param name="Robot">From 1.</param>
/// <param name="From">The node that it left.</param>
/// <param name="To">The node that it entered.</param>
public readonly record struct RobotMove(long Round, int Robot, int From, int To);
