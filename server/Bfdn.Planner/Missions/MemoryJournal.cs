namespace Bfdn.Planner.Missions;

/// <summary>A journal that outlives an emulated planner, but not the process.</summary>
public sealed class MemoryJournal : IJournal
{
    private readonly List<JournalEntry> _entries = [];
    private readonly List<int> _lengths = [];

    public IReadOnlyList<JournalEntry> Entries => _entries;

    /// <summary>How many commits have added something.</summary>
    public int Commits => _lengths.Count;

    public bool IsCommitted => _entries.Count == _lengths.LastOrDefault();

    public void ReplayInto(MissionPlanner planner) => planner.Replay(_entries);

    public void Add(JournalEntry entry) => _entries.Add(entry);

    public void Commit()
    {
        if (!IsCommitted)
        {
            _lengths.Add(_entries.Count);
        }
    }

    /// <summary>Loses all but the first commits, as an older copy of a file does.</summary>
    public void Keep(int commits)
    {
        _lengths.RemoveRange(commits, _lengths.Count - commits);
        _entries.RemoveRange(_lengths.LastOrDefault(), _entries.Count - _lengths.LastOrDefault());
    }
}
