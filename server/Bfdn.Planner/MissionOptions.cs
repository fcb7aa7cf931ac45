namespace Bfdn.Planner;

/// <summary>Where PARTITION's marks live.</summary>
internal enum JunctionHome
{
    Served,
    Tags,
}

/// <summary>Everything that shapes the planner's decisions. The same options and inputs give the same replies.</summary>
internal sealed record MissionOptions
{
    public const int FleetLimit = 10_000;

    /// <summary>Tells this mission's tags and tickets from another's.</summary>
    public int MissionId { get; init; } = 1;

    /// <summary>A name from <see cref="Strategies.StrategyCatalog"/>.</summary>
    public string Strategy { get; init; } = "bfdn";

    public JunctionHome Junctions { get; init; }

    public bool KnownDistance { get; init; }

    public int Seed { get; init; }

    public int MaxRobots { get; init; } = FleetLimit;

    public bool UsesTags => Junctions == JunctionHome.Tags;
}
