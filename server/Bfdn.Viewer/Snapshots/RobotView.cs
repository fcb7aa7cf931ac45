using Bfdn.Planner.Sessions;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Viewer.Snapshots;

/// <summary>One robot in a <see cref="Snapshot"/>.</summary>
public sealed record RobotView
{
    public const int None = -1;

    /// <summary>The letters of a cell's sides, by number.</summary>
    public const string Sides = "NESW";

    public static RobotView Unknown { get; } = new();

    public string Name { get; init; } = "";

    public int Node { get; init; }

    /// <summary>It is in a node that is not on the map yet, beyond this side of <see cref="Node"/>.</summary>
    public int Beyond { get; init; } = None;

    /// <summary>One of <see cref="RobotStates"/>.</summary>
    public string State { get; init; } = "";

    /// <summary>One of <see cref="Links"/>.</summary>
    public string Link { get; init; } = "";

    /// <summary>Whole seconds since it was heard, once that is longer than a heartbeat takes.</summary>
    public int Quiet { get; init; }

    /// <summary>In a served mission, the version of its firmware, if it has said.</summary>
    public string Firmware { get; init; } = "";

    /// <summary>Why it is stranded, if that is known.</summary>
    public string StopReason { get; init; } = "";

    public bool SentHome { get; init; }

    /// <summary>It is a board that has reported its <see cref="RobotHealth"/>. A figure that it does not measure is 0.</summary>
    public bool HasHealth { get; init; }

    public int BatteryMillivolts { get; init; }

    public bool LowBattery { get; init; }

    public int MeanStepMs { get; init; }

    public int WorstStepMs { get; init; }

    public int FreeHeapBytes { get; init; }

    public string LastFault { get; init; } = "";

    /// <summary>A self-test or a calibration is running.</summary>
    public bool Testing { get; init; }

    /// <summary>How its last self-test, calibration or change of settings ended.</summary>
    public string Outcome { get; init; } = "";

    public int Anchor { get; init; } = None;

    /// <summary>On a route, the moves that it is granted from <see cref="GrantedFrom"/>, as <see cref="Sides"/>.</summary>
    public string Granted { get; init; } = "";

    public int GrantedFrom { get; init; }

    /// <summary>Among tags, where the map cannot show it: the name of the node where an emulated robot really is.</summary>
    public string Place { get; init; } = "";

    /// <summary>On a floor, where its centre really is, in millimetres from the maze's south-west corner. Off the floor, 0.</summary>
    public int X { get; init; }

    public int Y { get; init; }

    /// <summary>On a floor, in degrees anticlockwise from east.</summary>
    public int Heading { get; init; }

    public int MaxDegree { get; init; }

    public int MaxDepth { get; init; }

    public int Depth { get; init; }

    public int AnchorDepth { get; init; }

    public bool HasReport { get; init; }

    /// <summary>The bytes of its memory, less any zeros at the end.</summary>
    public byte[] Register { get; init; } = [];

    /// <summary>How it counts in a summary.</summary>
    public RobotPlace Counted(bool isAtRoot) => State switch
    {
        RobotStates.Queued or RobotStates.Invited or RobotStates.Removed or RobotStates.Spare or RobotStates.Off => RobotPlace.OffFloor,
        _ when State is RobotStates.Dead or RobotStates.Stranded || Link == Links.Silent => RobotPlace.Lost,
        RobotStates.Parked => RobotPlace.Parked,
        _ => isAtRoot && State != RobotStates.Away ? RobotPlace.AtRoot : RobotPlace.Away,
    };

    /// <summary>A copy of a register, or this robot's own where they are equal.</summary>
    public byte[] Share(ReadOnlySpan<byte> register)
    {
        register = register[..(register.LastIndexOfAnyExcept((byte)0) + 1)];
        return register.SequenceEqual(Register) ? Register : register.ToArray();
    }
}

internal static class RobotStates
{
    public const string Joining = "joining";
    public const string Queued = "queued";
    public const string Spare = "spare";
    public const string Off = "off";
    public const string Invited = "invited";
    public const string Parked = "parked";
    public const string Waiting = "waiting";
    public const string Moving = "moving";
    public const string Looking = "looking";
    public const string Away = "away";
    public const string Stalled = "stalled";
    public const string Overflow = "overflow";
    public const string Stranded = "stranded";
    public const string Removed = "removed";
    public const string Dead = "dead";
}

internal static class Links
{
    public const string Heard = "heard";
    public const string OutOfRange = "out-of-range";
    public const string Silent = "silent";
}
