using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>What a planner has waited for in vain.</summary>
public enum Missing
{
    Nothing,
    Broker,
    FirstRobot,
}

/// <summary>Says when a planner that runs until its mission ends may stop. Times are in milliseconds.</summary>
internal sealed class ShutdownPolicy(MissionPlanner planner, HostRules rules)
{
    /// <summary>Long enough for a robot to connect, or reconnect, and ask, so that it learns of the end or is brought home.</summary>
    private const int LingerMs = 3000;

    private (MissionPhase Phase, long Moves) _last;
    private long _unchangedMs;
    private long _waitedMs;

    public Missing Missing { get; private set; }

    /// <param name="redialling">Some robot may not have its connection back yet, so it cannot have heard of the end.</param>
    public bool IsOver(long elapsedMs, bool connected, bool redialling)
    {
        MissionPhase phase = planner.Phase;
        _unchangedMs = connected && !redialling && _last == (phase, planner.MovesGranted) ? _unchangedMs + elapsedMs : 0;
        _waitedMs = connected && planner.Sessions.Count > 0 ? 0 : _waitedMs + elapsedMs;
        _last = (phase, planner.MovesGranted);
        if (rules.Wait > TimeSpan.Zero && _waitedMs > rules.Wait.TotalMilliseconds)
        {
            Missing = connected ? Missing.FirstRobot : Missing.Broker;
            return true;
        }

        return phase switch
        {
            _ when planner.HasEnded => _unchangedMs > Linger(),
            MissionPhase.Incomplete => _unchangedMs > rules.Grace.TotalMilliseconds,
            _ => false,
        };
    }

    /// <summary>A robot that was thought dead may be on its way home, a slow step at a time.</summary>
    private double Linger() =>
        planner.Sessions.Any(session => session.Robot is { Presence.IsActive: true, IsAtDepot: false })
            ? LingerMs + rules.Silence.TotalMilliseconds
            : LingerMs;
}
