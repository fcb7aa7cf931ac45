using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Service;

/// <summary>Says when a planner that runs until its mission ends may stop. Times are in milliseconds.</summary>
internal sealed class ShutdownPolicy(MissionPlanner planner, HostSettings settings)
{
    /// <summary>Long enough for a robot to connect, or reconnect, and ask, so that it learns of the end or is brought home.</summary>
    private const int LingerMs = 3000;

    private (MissionPhase Phase, long Moves) _last;
    private long _unchangedMs;
    private long _waitedMs;

    /// <summary>Says that the broker or the first robot never came, if that is what ended the mission.</summary>
    public string? Missing { get; private set; }

    public bool IsOver(long elapsedMs, bool connected)
    {
        MissionPhase phase = planner.Phase;
        _unchangedMs = connected && _last == (phase, planner.MovesGranted) ? _unchangedMs + elapsedMs : 0;
        _waitedMs = connected && planner.Sessions.Count > 0 ? 0 : _waitedMs + elapsedMs;
        _last = (phase, planner.MovesGranted);
        if (settings.Wait > TimeSpan.Zero && _waitedMs > settings.Wait.TotalMilliseconds)
        {
            Missing = $"{(connected ? "no robot joined" : $"the broker at {settings.Broker} could not be reached")} "
                + $"in {settings.Wait.TotalSeconds:0} s";
            return true;
        }

        return phase switch
        {
            MissionPhase.Complete => _unchangedMs > Linger(),
            MissionPhase.Incomplete => _unchangedMs > settings.Grace.TotalMilliseconds,
            _ => false,
        };
    }

    /// <summary>A robot that was thought dead may be on its way home, a slow step at a time.</summary>
    private double Linger() =>
        planner.Sessions.Any(session => session.Agent is { State: AgentState.Active } agent && (agent.IsMoving || agent.Node != Map.Root))
            ? LingerMs + settings.Silence.TotalMilliseconds
            : LingerMs;
}
