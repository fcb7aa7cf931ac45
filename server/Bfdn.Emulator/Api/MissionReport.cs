using Bfdn.Emulator.LockStep;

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

    /// <summary>Every node was visited, every live robot is at the root, and the planner's map is right.</summary>
    public bool Complete => _result.Complete;

    /// <summary>Why the mission is not complete, or null.</summary>
    public string? Problem => _result.Shortfall;

    /// <summary>The last round in which a robot moved.</summary>
    public long Rounds => _result.Rounds;

    /// <summary>How many nodes were visited, with the root.</summary>
    public int Visited => _result.Visited;

    /// <summary>Every move, by round and then by robot. Being carried back is no move.</summary>
    public IReadOnlyList<RobotMove> Moves { get; }

    /// <summary>The robots that ended dead or stranded, numbered from 1.</summary>
    public IReadOnlyList<int> RobotsLost => _result.RobotsLost;

    /// <summary>How many readings of a wall or a gap were wrong.</summary>
    public long Misreads => _result.Misreads;
}

/// <summary>A robot crossed an edge. The nodes are those of the world, which numbers them otherwise than a strategy's map.</summary>
/// <param name="Round">From 1.</param>
/// <param name="Robot">From 1.</param>
/// <param name="From">The node that it left.</param>
/// <param name="To">The node that it entered.</param>
public readonly record struct RobotMove(long Round, int Robot, int From, int To);
