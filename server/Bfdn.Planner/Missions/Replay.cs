namespace Bfdn.Planner.Missions;

/// <summary>Rebuilds a planner from its journal, and checks that it grants again exactly the moves it granted then.</summary>
public static class Replay
{
    /// <summary>Feeds the entries to a new planner. Its replies go to its downlink again, and the caller throws them away.</summary>
    /// <exception cref="InvalidDataException">The journal is not one that this planner would have written.</exception>
    public static void Into(MissionPlanner planner, IEnumerable<JournalEntry> entries)
    {
        var redone = new Queue<JournalEntry>();
        planner.Journal = redone.Enqueue;
        long number = 0;
        foreach (JournalEntry entry in entries)
        {
            number++;
            if (redone.Count == 0)
            {
                Apply(planner, entry);
            }

            if (!redone.TryDequeue(out JournalEntry? again) || again.Kind != entry.Kind || again.Robot != entry.Robot
                || !again.Payload.AsSpan().SequenceEqual(entry.Payload))
            {
                throw new InvalidDataException($"entry {number} does not follow from the ones before it");
            }
        }

        planner.Journal = null;
        if (redone.Count > 0)
        {
            throw new InvalidDataException($"it ends at entry {number}, in the middle of a decision");
        }
    }

    private static void Apply(MissionPlanner planner, JournalEntry entry)
    {
        switch (entry.Kind)
        {
            case EntryKind.Request:
                planner.Receive(entry.Robot, entry.Payload, entry.Payload.Length);
                break;
            case EntryKind.Decide:
                planner.Decide();
                break;
            case EntryKind.Silent:
                planner.GiveUpOn(entry.Robot);
                break;
            case EntryKind.CarriedBack:
                planner.CarryBack(entry.Robot);
                break;
            case EntryKind.Pause:
                planner.Pause();
                break;
            case EntryKind.Resume:
                planner.Resume();
                break;
            case EntryKind.Recall:
                planner.Recall();
                break;
        }
    }
}
