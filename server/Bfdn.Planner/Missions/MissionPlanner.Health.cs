using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>Robots' health reports, and the commands whose outcomes they carry.</summary>
public sealed partial class MissionPlanner
{
    /// <summary>Tells a robot to test, calibrate or configure itself. Returns false for an unknown name, or firmware that cannot.</summary>
    public bool Maintain(string robot, RobotCommand command, string? argument = null)
    {
        if (Find(robot) is not { } session || !session.Has(RobotFeatures.Maintenance))
        {
            return false;
        }

        _requests.Command(session, command, argument);
        return true;
    }

    /// <summary>Keeps a report, and sends its robot home if its battery is low.</summary>
    internal void TakeHealth(Session session, HealthReport report)
    {
        NeedsDecision |= session.HasLowBattery != report.LowBattery;
        session.Health = RobotHealth.Of(report, session.Health);
        if (report.LowBattery && session.Agent is { State: AgentState.Active, SentHome: false } && Phase != MissionPhase.Complete)
        {
            SendHome(session.Name);
        }
    }
}
