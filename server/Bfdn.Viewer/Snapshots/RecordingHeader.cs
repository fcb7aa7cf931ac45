using System.Text.Json.Serialization;

namespace Bfdn.Viewer.Snapshots;

/// <summary>What stays the same throughout a mission. It is the first line of a recording, and of the live stream.</summary>
public sealed record RecordingHeader
{
    public const string FormatName = "bfdn-recording";

    /// <summary>The version of every recording but a floor mission's, so that the first release can still read those.</summary>
    public const int FirstVersion = 1;

    /// <summary>It adds <see cref="Floor"/>.</summary>
    public const int CurrentVersion = 2;

    public required string Format { get; init; }

    public required int Version { get; init; }

    /// <summary>An emulated mission, with true positions and memory.</summary>
    public bool Emulated { get; init; }

    /// <summary>An emulated mission on one floor, whose robots have poses.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Floor { get; init; }

    /// <summary>On a floor, the size of a cell. A recording without it has cells of 180 mm.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double? CellMm { get; init; }

    /// <summary>It is made from a journal of an earlier release, which has no times. Each batch counts as a round.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Untimed { get; init; }

    /// <summary>Where it is made from a journal: the clock at time 0, in milliseconds since 1970.</summary>
    public long? StartedAt { get; init; }

    /// <summary>Otherwise time is in milliseconds.</summary>
    [JsonIgnore]
    public bool CountsRounds => Untimed || (Emulated && !Floor);

    /// <summary>Tells a restarted planner whether a recording is its own.</summary>
    public int MissionId { get; init; }

    /// <summary>The world's file, or the mission's name.</summary>
    public string Title { get; init; } = "";

    public string Strategy { get; init; } = "";

    /// <summary>The planner has no map, and the nodes are the port stacks that it has handed out.</summary>
    public bool Tags { get; init; }

    public bool SingleLane { get; init; }

    /// <summary>How many nodes there are to visit, which only an emulator knows.</summary>
    public int? Nodes { get; init; }

    /// <summary>Of an emulated maze, in cells.</summary>
    public int? Width { get; init; }

    public int? Height { get; init; }

    /// <summary>In a goal mission, the x and y of each goal cell, counted as the frames' cells are.</summary>
    public int[]? Goal { get; init; }
}
