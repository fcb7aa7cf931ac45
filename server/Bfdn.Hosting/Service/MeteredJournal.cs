using System.Diagnostics;
using Bfdn.Hosting.Journal;
using Bfdn.Planner.Missions;

namespace Bfdn.Hosting.Service;

/// <summary>A journal file as the host's loop uses it, with its commits counted and timed.</summary>
/// <param name="cancel">Interrupts a long replay.</param>
internal sealed class MeteredJournal(MissionJournal file, HostCounters counters, CancellationToken cancel) : IJournal
{
    public void ReplayInto(MissionPlanner planner) => file.ReplayInto(planner, cancel);

    public void Add(JournalEntry entry) => file.Add(entry);

    public void Commit()
    {
        long start = Stopwatch.GetTimestamp();
        if (file.Commit())
        {
            counters.Commits++;
            counters.CommitTime += Stopwatch.GetElapsedTime(start);
        }
    }
}
