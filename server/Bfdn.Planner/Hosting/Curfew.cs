using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Hosting;

/// <summary>Says when a planner that runs until its mission ends may stop. Times are in milliseconds.</summary>
internal sealed class Curfew(MissionPlanner planner, HostSettings settings)
{
    /// <summary>Long enough for a robot to connect, or reconnect, and ask, so that it learns of the end or is brought home.</summary>
    private const int LingerMs = 3000;

    private (MissionPhase Phase, long Moves) _last;
    private long _changedAt;
    private long _waitingSince = Environment.TickCount64;

    /// <summary>What was waited for in vain, if that is what ended the mission.</summary>
    public string? Missing { get; private set; }

    /// <param name="nowMs">The host's clock, which stands still while the broker is away.</param>
    public bool IsOver(long nowMs, bool connected)
    {
        MissionPhase phase = planner.Phase;
        if (_last != (phase, planner.MovesGranted))
        {
            (_last, _changedAt) = ((phase, planner.MovesGranted), nowMs);
        }

        if (connected && planner.Sessions.Count > 0)
        {
            _waitingSince = Environment.TickCount64;
        }
        else if (settings.Wait > TimeSpan.Zero && Environment.TickCount64 - _waitingSince > settings.Wait.TotalMilliseconds)
        {
            Missing = $"{(connected ? "no robot joined" : $"the broker at {settings.Broker} could not be reached")} in {settings.Wait.TotalSeconds:0} s";
            return true;
        }

        return phase switch
        {
            MissionPhase.Complete => nowMs - _changedAt > Linger(),
            MissionPhase.Incomplete => nowMs - _changedAt > settings.Grace.TotalMilliseconds,
            _ => false,
        };
    }

    /// <summary>A robot that was thought dead may be on its way home, a slow step at a time.</summary>
    private double Linger() => planner.Sessions.Any(session => session.Agent is { State: AgentState.Active } agent && (agent.IsMoving || agent.Node != Chart.Root))
        ? LingerMs + settings.Silence.TotalMilliseconds
        : LingerMs;
}
