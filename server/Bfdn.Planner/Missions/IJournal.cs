namespace Bfdn.Planner.Missions;

/// <summary>Where a <see cref="HostLoop"/> keeps its mission across a restart.</summary>
public interface IJournal
{
    /// <summary>Brings a new planner to the state of the last commit. It is called once, before anything is added.</summary>
    void ReplayInto(MissionPlanner planner);

    void Add(JournalEntry entry);

    /// <summary>Returns once all that was added would survive a crash.</summary>
    void Commit();
}
