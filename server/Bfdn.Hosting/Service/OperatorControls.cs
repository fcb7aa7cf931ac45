using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;

namespace Bfdn.Hosting.Service;

/// <summary>What an operator can tell a mission.</summary>
public enum Control
{
    Pause,
    Resume,
    Recall,
    CarriedBack,
    NewMission,
}

/// <summary>One use of a control.</summary>
/// <param name="Target">The name of the robot or cell that it is about, if any.</param>
/// <param name="Force">Carry it out even if it looks like a slip.</param>
public sealed record OperatorOrder(Control Control, string Target = "", bool Force = false);

/// <summary>Carries out the operator's orders on a served mission, and refuses those that look like slips.</summary>
internal static class OperatorControls
{
    /// <summary>Returns once the order is in the journal.</summary>
    /// <exception cref="RefusedException">Nothing was changed.</exception>
    public static Task CarryOutAsync(PlannerHost host, OperatorOrder order) => order.Control == Control.NewMission
        ? host.StartNewMissionAsync(order.Force ? null : RefuseWhileRobotsAreOut)
        : host.InvokeAsync(planner => CarryOut(planner, order));

    private static void CarryOut(MissionPlanner planner, OperatorOrder order)
    {
        switch (order.Control)
        {
            case Control.Pause:
                planner.Pause();
                break;
            case Control.Resume:
                planner.Resume();
                break;
            case Control.Recall:
                planner.Recall();
                break;
            case Control.CarriedBack:
                planner.CarryBack(Robot(planner, order).Name);
                break;
        }
    }

    private static Session Robot(MissionPlanner planner, OperatorOrder order) => planner.Find(order.Target)
        ?? throw new RefusedException(RefusalKind.Unknown, "no robot of that name has joined; 'bfdn status' lists them.");

    private static void RefuseWhileRobotsAreOut(MissionPlanner planner)
    {
        List<string> names = [.. planner.Sessions.Where(IsInMaze).Select(session => session.Name)];
        if (names.Count > 0)
        {
            throw new RefusedException(
                RefusalKind.NeedsForce,
                $"robots are still in the maze: {TextList.Some(names, ", ")}. Recall them first, and carry back those that are lost.");
        }
    }

    private static bool IsInMaze(Session session) =>
        session.Agent.State != AgentState.Absent
        && (session.State == SessionState.Stranded || session.Agent.IsMoving || session.Agent.Node != Map.Root);
}
