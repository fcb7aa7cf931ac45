using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Service;

/// <summary>Carries out the operator's orders on a served mission, and refuses those that look like slips.</summary>
internal static class OperatorControls
{
    /// <summary>Returns once the order is in the journal.</summary>
    /// <exception cref="RefusedException">Nothing was changed.</exception>
    public static Task CarryOutAsync(PlannerHost host, OperatorOrder order) => order.Control == Control.NewMission
        ? host.StartNewMissionAsync(order.Force ? null : RefuseWhileRobotsAreOut)
        : host.InvokeAsync(planner => CarryOut(planner, order));

    /// <exception cref="RefusedException">Nothing was changed.</exception>
    public static void CarryOut(MissionPlanner planner, OperatorOrder order)
    {
        switch (order.Control)
        {
            case Control.Pause:
                planner.Pause();
                break;
            case Control.Resume:
                planner.Resume(order.PauseOnly);
                break;
            case Control.Recall:
                planner.Recall();
                break;
            case Control.CarriedBack:
                planner.CarryBack(LiftedRobot(planner, order).Name);
                break;
            case Control.Remove:
                Remove(planner, LiftedRobot(planner, order));
                break;
            case Control.SendHome:
                SendHome(planner, Robot(planner, order));
                break;
            case Control.Blink:
                Tell(planner, Robot(planner, order), RobotCommand.Blink, "blink command");
                break;
            case Control.BlackBox:
                Tell(planner, Robot(planner, order), RobotCommand.BlackBox, "black box");
                break;
            case Control.SelfTest or Control.Calibrate or Control.Configure:
                MaintenanceControls.CarryOut(planner, Robot(planner, order), order);
                break;
            case Control.TimedRun:
                StartTimedRun(planner);
                break;
            case Control.LookAgain:
                LookAgain(planner, order);
                break;
        }
    }

    private static Session Robot(MissionPlanner planner, OperatorOrder order) => planner.Find(order.Target)
        ?? throw new RefusedException(RefusalKind.Unknown, "no robot of that name has joined; 'bfdn status' lists them.");

    /// <summary>With a wrong name, the planner would take a robot that is still on the floor to be out of the maze.</summary>
    private static Session LiftedRobot(MissionPlanner planner, OperatorOrder order)
    {
        Session robot = Robot(planner, order);
        return planner.IsAtWork(robot) && !order.Force
            ? throw new RefusedException(
                RefusalKind.NeedsForce,
                $"robot {robot.Name} is out in the maze, and nothing is known to be wrong with it. Check that it is the one you lifted.")
            : robot;
    }

    private static void Remove(MissionPlanner planner, Session robot)
    {
        // Its body would stay on the emulated floor, where the others would take it for a wall.
        if (planner.Options.SingleLane && EmulatedFleets.Has(robot.Name) && !robot.IsPhysical && !robot.Presence.IsSilent
            && planner.InMaze.Contains(robot))
        {
            throw new RefusedException(
                RefusalKind.Impossible, $"robot {robot.Name} is emulated, and only 'carried-back' can lift it out of a single lane.");
        }

        planner.Remove(robot.Name);
    }

    private static void SendHome(MissionPlanner planner, Session robot)
    {
        if (robot.Presence.IsSpare && planner.Options.RootIsCell)
        {
            throw new RefusedException(RefusalKind.Impossible, $"robot {robot.Name} is off the floor, in the queue.");
        }

        if (robot.Presence.IsSilent && !planner.Mode.IsOutOfRange(robot))
        {
            throw new RefusedException(RefusalKind.Impossible, $"robot {robot.Name} is silent, so it would not hear the order.");
        }

        if (robot.Exchange == Exchange.None)
        {
            throw new RefusedException(
                RefusalKind.Impossible, $"robot {robot.Name} cannot find its way. Put it at the root, and use 'bfdn carried-back'.");
        }

        planner.SendHome(robot.Name);
    }

    private static void Tell(MissionPlanner planner, Session robot, RobotCommand command, string lacking)
    {
        if (!planner.Command(robot.Name, command))
        {
            throw new RefusedException(RefusalKind.Impossible, $"the firmware of robot {robot.Name} has no {lacking}.");
        }
    }

    private static void StartTimedRun(MissionPlanner planner)
    {
        if (planner.StartTimedRun() is { } refusal)
        {
            throw new RefusedException(RefusalKind.Impossible, $"there can be no timed run: {refusal}.");
        }
    }

    private static void LookAgain(MissionPlanner planner, OperatorOrder order)
    {
        (int x, int y) = order.Cell ?? throw new RefusedException(RefusalKind.Impossible, OperatorOrder.CellForm);
        if (!planner.Mode.LearnsMap || planner.Map is { Count: > 0, OnGrid: false })
        {
            throw new RefusedException(RefusalKind.Impossible, "walls can be read again only in a maze of cells, with served junctions.");
        }

        if (!planner.LookAgain(x, y))
        {
            throw new RefusedException(
                RefusalKind.Unknown, $"the cell {x},{y} is neither on the map nor next to it. Cells are counted from the root's 0,0.");
        }
    }

    public static void RefuseWhileRobotsAreOut(MissionPlanner planner)
    {
        List<string> names = [.. planner.InMaze.Select(session => session.Name)];
        if (names.Count > 0 && !planner.CanHandOver)
        {
            throw new RefusedException(
                RefusalKind.NeedsForce,
                $"robots are still in the maze: {TextList.Some(names, ", ")}. Recall them first, and carry back those that are lost.");
        }
    }
}
