using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>
/// Counts the time for which a mission is running, from its first robot in the maze. It stands still in a pause, a hold-up, an
/// outage and a timed run. The journal gets it when it stops, and every few seconds in which robots move.
/// </summary>
internal sealed class MissionClock(MissionPlanner planner)
{
    private const int SaveEveryMs = 5000;

    private long _savedMs = planner.ElapsedMs;
    private long _savedMoves;
    private bool _wasRunning;

    /// <summary>Call it at the end of each step, before the commit.</summary>
    public void Advance(long elapsedMs, bool connected)
    {
        planner.ElapsedMs += _wasRunning ? elapsedMs : 0;
        _wasRunning = connected && planner is { Phase: MissionPhase.Running, TimedRun: null } && !(planner.Recalled && planner.AllAreHome)
            && planner.Sessions.Any(session => session.Presence.IsActive);
        long unsavedMs = planner.ElapsedMs - _savedMs;
        if (_wasRunning ? unsavedMs >= SaveEveryMs && planner.MovesGranted != _savedMoves : unsavedMs > 0)
        {
            (_savedMs, _savedMoves) = (planner.ElapsedMs, planner.MovesGranted);
            byte[] payload = JournalEntry.Pack((int)(_savedMs / 1000), (int)(_savedMs % 1000));
            planner.Journal?.Invoke(new JournalEntry(EntryKind.Elapsed, "", payload));
        }
    }
}
