using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;

namespace Bfdn.Planner.Missions;

/// <summary>Tells a planner when a time limit has passed. Time is its caller's, in milliseconds.</summary>
internal sealed class Watchdog(MissionPlanner planner, HostRules rules)
{
    /// <summary>By robot: when it was last heard, and when it should have its connection back if it has been cut off since.</summary>
    private (long HeardAt, long RedialledBy)[] _times = [];

    private int _counted;
    private long _restartedAtMs;

    /// <summary>The invitation that keeps working robots out of the root, and since when.</summary>
    private (Session? Robot, long SinceMs) _invitation;

    public void Heard(Session session, long nowMs) => TimesOf(session, nowMs) = (nowMs, nowMs);

    /// <summary>How long since a robot was heard, or since its count was restarted.</summary>
    public long SilentFor(Session session, long nowMs) => nowMs - TimesOf(session, nowMs).HeardAt;

    /// <summary>Robots could not be heard until now. Every count starts again, and the time to redial comes on top of it.</summary>
    public void Restart(long nowMs, Func<Session, long> redialMs)
    {
        _restartedAtMs = nowMs;
        foreach (Session session in planner.Sessions)
        {
            TimesOf(session, nowMs) = (nowMs, Math.Max(TimesOf(session, nowMs).RedialledBy, nowMs + redialMs(session)));
        }
    }

    /// <summary>Whether some robot may still be waiting to redial.</summary>
    public bool AwaitsRedial(long nowMs) => _times.Take(_counted).Any(times => times.RedialledBy > nowMs);

    public void Check(long nowMs)
    {
        if (planner.ListensForStrangers && nowMs - _restartedAtMs > HostLoop.LongestRedialMs + rules.Silence.TotalMilliseconds)
        {
            planner.GiveUpOnStrangers();
        }

        Session? invited = planner.Invited is { } robot && !planner.Paused && planner.Sessions.Any(other => other.Presence.IsActive)
            ? robot
            : null;
        _invitation = invited == _invitation.Robot ? _invitation : (invited, nowMs);
        if (invited is not null && nowMs - _invitation.SinceMs > HostRules.Invitation.TotalMilliseconds)
        {
            planner.EndInvitation();
        }

        foreach (Session session in planner.Sessions)
        {
            long silentMs = nowMs - TimesOf(session, nowMs).RedialledBy;
            if (silentMs > (planner.Mode.IsOutOfRange(session) ? rules.Trip : rules.Silence).TotalMilliseconds)
            {
                planner.GiveUpOn(session.Name);
            }
        }
    }

    /// <summary>The count of a robot that has never been heard starts now.</summary>
    private ref (long HeardAt, long RedialledBy) TimesOf(Session session, long nowMs)
    {
        for (; _counted <= session.Robot.Index; _counted++)
        {
            ArrayGrowth.Ensure(ref _times, _counted + 1);
            _times[_counted] = (nowMs, nowMs);
        }

        return ref _times[session.Robot.Index];
    }
}
