using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;

namespace Bfdn.Emulator.LockStep;

/// <summary>The referee's account of a mission.</summary>
/// <param name="Problem">Why it is not complete, or null.</param>
/// <param name="RobotsLost">Dead or stranded, numbered from 1.</param>
public sealed record MissionResult(
    MissionSetup Setup, string? Problem, int Visited, long Rounds, long Moves, IReadOnlyList<int> RobotsLost)
{
    public bool Complete => Problem is null;

    /// <summary>The problem and what is left, or null.</summary>
    public string? Shortfall => Complete || Goal is not null || Visited == Setup.World.NodeCount
        ? Problem
        : $"{Problem}; {Setup.World.NodeCount - Visited:N0} of {Setup.World.NodeCount:N0} nodes were not visited";

    public DrivingSummary? Driving { get; init; }

    /// <summary>The robots that were boards on a desk.</summary>
    public IReadOnlyList<BoardResult> Boards { get; init; } = [];

    /// <summary>On a floor, from the first robot put down to the last one at rest.</summary>
    public double? Seconds { get; init; }

    /// <summary>Where the root is a cell, the robots that are off the floor at the end, numbered from 1.</summary>
    public IReadOnlyList<int> RobotsOffFloor { get; init; } = [];

    /// <summary>At the end, the planner was steering the robots itself, and not the strategy.</summary>
    public bool Detour { get; init; }

    /// <summary>The most bits that any robot really held.</summary>
    public long PeakMemoryBits { get; init; }

    /// <summary>Readings of a wall or a gap that were wrong.</summary>
    public long Misreads { get; init; }

    /// <summary>How often a robot was told to read its cell again.</summary>
    public long Looks { get; init; }

    /// <summary>Set where lost robots in a single lane are the problem.</summary>
    public BlockageResult? Blockage { get; init; }

    /// <summary>Null when exploring.</summary>
    public GoalResult? Goal { get; init; }

    /// <summary>Null unless one was ordered and reached the goal.</summary>
    public TimedRunResult? TimedRun { get; init; }

    /// <summary>Why a timed run that was asked for has no time. The mission is no less complete for that.</summary>
    public string? TimedRunProblem { get; init; }

    public long LowerBound => Setup.LowerBound;

    public double? Bound => Setup.Bound;
}
