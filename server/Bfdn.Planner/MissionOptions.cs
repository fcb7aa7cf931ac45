using System.Text.Json.Serialization;
using Bfdn.Planner.Api;

namespace Bfdn.Planner;

/// <summary>Where PARTITION's marks live.</summary>
public enum MarkStorage
{
    Served,
    Tags,
}

/// <summary>Whether robots can share a node or an edge.</summary>
public enum TrafficRule
{
    Free,
    SingleLane,
}

/// <summary>How many robots the root holds in a single lane.</summary>
public enum DepotRule
{
    /// <summary>Any number: someone lifts robots out as they come home, and puts them back as they leave.</summary>
    Unlimited,

    /// <summary>One, like any cell. Robots are put down when they are invited, and end parked round the root.</summary>
    Cell,
}

/// <summary>When a wall must be seen twice alike before a mission can be complete.</summary>
public enum WallConfirmation
{
    /// <summary>From when a robot whose readings can err takes part, or two readings disagree.</summary>
    Auto,
    Always,

    /// <summary>One reading is enough. Readings that disagree are still settled by another look.</summary>
    Never,
}

/// <summary>Everything that shapes the planner's decisions. The same options and inputs give the same replies.</summary>
public sealed record MissionOptions
{
    public const int FleetLimit = 10_000;

    public const int DefaultLevels = 2;

    /// <summary>The <see cref="Strategy"/> of a mission that a <see cref="CustomStrategy"/> steers.</summary>
    public const string CustomStrategyName = "custom";

    /// <summary>Tells this mission's tags and tickets from another's.</summary>
    public int MissionId { get; init; } = 1;

    /// <summary>A name from the strategy catalog.</summary>
    public string Strategy { get; init; } = "bfdn";

    /// <summary>Makes the user's own strategy. It is never stored, so a journal cannot start a program.</summary>
    [JsonIgnore]
    public Func<IExplorationStrategy>? CustomStrategy { get; init; }

    /// <summary>The ℓ of bfdn-recursive.</summary>
    public int Levels { get; init; } = DefaultLevels;

    public MarkStorage Junctions { get; init; }

    public bool KnownDistance { get; init; }

    public int Seed { get; init; }

    public int MaxRobots { get; init; } = FleetLimit;

    public TrafficRule Traffic { get; init; }

    public DepotRule Depot { get; init; }

    /// <summary>The operator promises that physical robots can pass each other. Otherwise free passing admits only one.</summary>
    public bool RobotsCanPass { get; init; }

    /// <summary>
    /// Single lane, off a grid: the operator promises that the world is a tree, so no dangling edge leads to another robot.
    /// </summary>
    public bool NoLoops { get; init; }

    /// <summary>
    /// Single lane: the host promises that the moves of one decision are all made at once, before the next, so that a robot may
    /// follow another into the cell it leaves. Never true of real robots.
    /// </summary>
    public bool LockStep { get; init; }

    public WallConfirmation ConfirmWalls { get; init; }

    /// <summary>What the mission is for.</summary>
    public ObjectiveKind Objective { get; init; }

    /// <summary>Null when exploring.</summary>
    public Goal? Goal { get; init; }

    public bool SingleLane => Traffic == TrafficRule.SingleLane;

    public bool RootIsCell => Depot == DepotRule.Cell;

    public bool UsesTags => Junctions == MarkStorage.Tags;
}
