namespace Bfdn.Planner.Missions;

/// <summary>Where the parts of a planner put the facts of a mission, in order. Each fact calls for a new decision.</summary>
internal sealed class FactLog
{
    public Action<JournalEntry>? Journal { get; set; }

    public bool NeedsDecision { get; set; }

    public void Note(EntryKind kind, string robot = "", ReadOnlySpan<byte> payload = default)
    {
        NeedsDecision = true;
        Journal?.Invoke(new JournalEntry(kind, robot, payload.ToArray()));
    }
}
