using Bfdn.Planner.Sessions;

namespace Bfdn.Planner.Missions;

/// <summary>Turns silence into <see cref="MissionPlanner.GiveUpOn"/>. Time is its caller's, in milliseconds.</summary>
/// <param name="silenceMs">How long a robot with a radio may be silent. It sends something every second.</param>
/// <param name="tripMs">How long a robot may be away among tags, where it has no radio.</param>
public sealed class Watchdog(MissionPlanner planner, long silenceMs, long tripMs)
{
    private readonly Dictionary<Session, long> _heardAt = [];

    /// <summary>Only a message that the planner could use is a sign of life.</summary>
    public void Heard(string robot, RequestOutcome outcome, long nowMs)
    {
        if (outcome is RequestOutcome.Accepted or RequestOutcome.Repeated && planner.Find(robot) is { } session)
        {
            _heardAt[session] = nowMs;
        }
    }

    /// <summary>How long since a robot was heard. After a restart the count starts again.</summary>
    public long SilentFor(Session session, long nowMs) => nowMs - (_heardAt.TryAdd(session, nowMs) ? nowMs : _heardAt[session]);

    public void Check(long nowMs)
    {
        foreach (Session session in planner.Sessions)
        {
            if (SilentFor(session, nowMs) > (planner.Mode.IsOutOfRange(session) ? tripMs : silenceMs))
            {
                planner.GiveUpOn(session.Name);
            }
        }
    }
}
