using Bfdn.Planner.Sessions;

namespace Bfdn.Planner.Missions;

/// <summary>Turns silence into <see cref="MissionPlanner.GiveUpOn"/>. Time is its caller's, in milliseconds.</summary>
/// <param name="silenceMs">How long a robot with a radio may be silent. It sends something every second.</param>
/// <param name="tripMs">How long a robot may be away among tags, where it has no radio.</param>
public sealed class Watchdog(MissionPlanner planner, long silenceMs, long tripMs)
{
    private readonly Dictionary<Session, long> _heardAt = [];

    /// <summary>For each robot not heard since the last <see cref="Restart"/>, when it should have its connection back.</summary>
    private readonly Dictionary<Session, long> _redialledBy = [];

    private long _restartedAtMs;

    /// <summary>Only a message that the planner could use is a sign of life.</summary>
    public void Heard(string robot, RequestOutcome outcome, long nowMs)
    {
        if (outcome is RequestOutcome.Accepted or RequestOutcome.Repeated && planner.Find(robot) is { } session)
        {
            _heardAt[session] = nowMs;
            _redialledBy.Remove(session);
        }
    }

    /// <summary>How long since a robot was heard, or since its count was restarted.</summary>
    public long SilentFor(Session session, long nowMs) => nowMs - (_heardAt.TryAdd(session, nowMs) ? nowMs : _heardAt[session]);

    /// <summary>Robots could not be heard until now. Every count starts again, and the time to redial comes on top of it.</summary>
    public void Restart(long nowMs, Func<Session, long> redialMs)
    {
        _restartedAtMs = nowMs;
        foreach (Session session in planner.Sessions)
        {
            _heardAt[session] = nowMs;
            _redialledBy[session] = Math.Max(_redialledBy.GetValueOrDefault(session), nowMs + redialMs(session));
        }
    }

    /// <summary>Whether some robot may still be waiting to redial.</summary>
    public bool AwaitsRedial(long nowMs) => _redialledBy.Values.Any(time => time > nowMs);

    public void Check(long nowMs)
    {
        if (planner.AwaitsStrangers && nowMs - _restartedAtMs > HostLoop.LongestRedialMs + silenceMs)
        {
            planner.GiveUpOnStrangers();
        }

        foreach (Session session in planner.Sessions)
        {
            long silentMs = _redialledBy.TryGetValue(session, out long redialledBy) ? nowMs - redialledBy : SilentFor(session, nowMs);
            if (silentMs > (planner.Mode.IsOutOfRange(session) ? tripMs : silenceMs))
            {
                planner.GiveUpOn(session.Name);
            }
        }
    }
}
