namespace Bfdn.Planner.Sessions;

/// <summary>Why the planner has stopped a robot. Such a robot may be anywhere. The numbers are stored in journals.</summary>
public enum StopReason
{
    None = 0,

    /// <summary>Its readings contradicted the map in cell after cell, or would not settle.</summary>
    KeptDisagreeing = 1,

    /// <summary>What it read when it was put down is not the root, seen facing north.</summary>
    NotAtRoot = 2,

    /// <summary>It went on sending a visit that cannot be true.</summary>
    ImpossibleVisit = 3,

    /// <summary>It has made moves that the journal does not hold.</summary>
    AheadOfJournal = 4,

    /// <summary>It was in a mission that this planner knows nothing of.</summary>
    FromAnotherMission = 5,

    /// <summary>It is cut off from the root, and its way has grown longer than its memory.</summary>
    OutOfMemory = 6,

    /// <summary>It lost its place while the planner was away, so it cannot show that the journal holds its last moves.</summary>
    StoppedUnheard = 7,

    /// <summary>It was put down while another robot held the root.</summary>
    NotInvited = 8,
}

/// <summary>The words for a <see cref="StopReason"/>.</summary>
public static class StopReasons
{
    /// <summary>The rest of a sentence about the robot, or null for <see cref="StopReason.None"/>.</summary>
    public static string? Describe(this StopReason reason) => reason switch
    {
        StopReason.KeptDisagreeing => "its readings kept disagreeing with the map, so it is lost",
        StopReason.NotAtRoot => "what it saw when it was put down is not the root, facing north",
        StopReason.ImpossibleVisit => "it reported a node that cannot be where it was sent",
        StopReason.AheadOfJournal => "it has made moves that the journal does not hold",
        StopReason.FromAnotherMission => "it comes from a mission that this planner has no journal of, and may be in the maze",
        StopReason.OutOfMemory => "it is cut off from the root, and its way has grown longer than its memory",
        StopReason.StoppedUnheard => "it lost its place while the planner was away, and may have moved on before that",
        StopReason.NotInvited => "it was put down without an invitation, while another robot held the root",
        _ => null,
    };
}
