namespace Bfdn.Planner.Missions;

/// <summary>The numbers are stored in journals.</summary>
public enum EntryKind
{
    /// <summary>An accepted request, with its bytes.</summary>
    Request = 1,

    /// <summary>The planner made its decisions. Their grants follow.</summary>
    Decide = 2,

    /// <summary>A move that was granted, with the reply's bytes.</summary>
    Grant = 3,
    Silent = 4,
    CarriedBack = 5,
    Pause = 6,
    Resume = 7,
    Recall = 8,
}

/// <summary>One step of a mission. The options and the entries, in order, rebuild the planner.</summary>
/// <param name="Robot">Empty for an entry about the whole mission.</param>
public sealed record JournalEntry(EntryKind Kind, string Robot, byte[] Payload);
