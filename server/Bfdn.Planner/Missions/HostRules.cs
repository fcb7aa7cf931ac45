namespace Bfdn.Planner.Missions;

/// <summary>The time limits of a <see cref="HostLoop"/>. None changes what a journal means, so they may differ at each start.</summary>
public record HostRules
{
    /// <summary>How long an invitation may keep the robots in the maze out of the root.</summary>
    public static readonly TimeSpan Invitation = TimeSpan.FromSeconds(60);

    /// <summary>How long a robot may be silent before its work goes to others. It sends something every second.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The same for a robot that is away among tags, where it has no radio.</summary>
    public TimeSpan Trip { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>Stop when the mission has ended, and not only when told to.</summary>
    public bool UntilComplete { get; init; }

    /// <summary>How long a mission stays incomplete before that is its end: a robot may yet join or return.</summary>
    public TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>With <see cref="UntilComplete"/>, how long to wait for the broker or the first robot. Zero is for ever.</summary>
    public TimeSpan Wait { get; init; }
}
