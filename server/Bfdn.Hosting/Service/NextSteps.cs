using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Hosting.Service;

/// <summary>Finds the one thing that the operator of a served mission must do now.</summary>
internal static class NextSteps
{
    private static readonly StepAction PutDown = Action("It is down", Control.CarriedBack);
    private static readonly StepAction CarriedBack = Action("Carried back", Control.CarriedBack);
    private static readonly StepAction TakenOff = Action("Taken off the floor", Control.Remove);
    private static readonly StepAction Resume = Action("Go on", Control.Resume);
    private static readonly StepAction NewMission = Action("Start a new mission", Control.NewMission);
    private static readonly StepAction TimedRun = Action("Time a run", Control.TimedRun);

    /// <summary>Null when nobody need do anything.</summary>
    public static NextStep? Of(PlannerHost host)
    {
        MissionPlanner planner = host.Planner;
        return planner switch
        {
            _ when host.HasLostBroker =>
                new($"The broker at {host.Settings.Shown} is gone. Start it, and the planner and the robots reconnect by themselves.", []),
            { Sessions.Count: 0, Paused: false } => Connect(host, "Switch a robot on"),
            { HasEnded: true } => planner is { Phase: MissionPhase.Complete, Options.Goal: not null }
                ? new("This mission is over. Time a run to the goal, or start a new mission.", [TimedRun, NewMission])
                : new("This mission is over, so start a new one.", [NewMission]),
            _ => LiftOut(planner) ?? (planner.Paused ? new("The mission is paused.", [Resume]) : PutDownOrHelp(host)),
        };
    }

    private static StepAction Action(string label, Control control) => new(label, control.ToWord());

    /// <summary>It moves by itself, so nobody should take hold of it.</summary>
    private static bool IsTesting(Session robot) => robot.Health is { Testing: true };

    private static NextStep? LiftOut(MissionPlanner planner)
    {
        bool rootIsCell = planner.Options.RootIsCell;
        Session? robot = planner.Sessions.FirstOrDefault(each =>
            !IsTesting(each) && (each.Presence is { IsObstacle: true } and not Presence.BeingCarried
                || (rootIsCell && each.Robot is { SentHome: true, IsAtDepot: true, Presence.IsActive: true })));
        robot ??= Holdup.Of(planner) is { Cause: HoldupCause.WalledIn or HoldupCause.NoRoomToRead } holdup
            ? planner.Find(holdup.Robots[0])
            : null;
        if (robot is null)
        {
            return null;
        }

        string why = robot switch
        {
            { WhyStopped: { } reason } => $"it has stopped ({reason})",
            { Presence.IsSilent: true } => "it has fallen silent",
            { Presence.IsObstacle: true } => "it has lost its place",
            { HasLowBattery: true } => "its battery is low",
            _ => robot.Robot.SentHome ? "it was sent home" : "it cannot get where it must go",
        };
        string then = rootIsCell ? "Carry it back to the queue beside the maze" : "Carry it back to the root, facing north";
        string text = $"Lift robot {robot.Name} out {Place(planner, robot)}: {why}. {then}, or take it off.";
        return new(text, [CarriedBack, TakenOff], robot.Name);
    }

    private static string Place(MissionPlanner planner, Session robot)
    {
        if (robot.Presence.IsUnlocated || planner.Mode.IsOutOfRange(robot))
        {
            return "wherever it is";
        }

        if (planner.Map.Count == 0)
        {
            return "at the root";
        }

        return BlockageStatus.Of(planner)?.Robots.FirstOrDefault(blocker => blocker.Name == robot.Name)?.Holds is [_, ..] holds
            ? $"at {string.Join(" or ", holds)}"
            : $"at {(robot.Presence.IsActive ? "" : "or next to ")}{planner.Map.NameOf(robot.Robot.Node)}";
    }

    private static NextStep? PutDownOrHelp(PlannerHost host)
    {
        MissionPlanner planner = host.Planner;
        Session? next = planner.Options.RootIsCell
            ? planner.Invited
            : planner.Sessions.FirstOrDefault(robot => robot is { Presence.IsSpare: true, Exchange: Exchange.None } && !IsTesting(robot));
        if (next is not null)
        {
            return next.Exchange == Exchange.None && !IsTesting(next)
                ? new($"Put robot {next.Name} down at the root, facing north.", [PutDown], next.Name)
                : null;
        }

        Session? takenOff = planner.Sessions.FirstOrDefault(robot => robot.Presence is Presence.Removed or Presence.PassedOver);
        return Holdup.Of(planner)?.Cause switch
        {
            null => planner.Recalled && planner.Sessions.All(robot => !robot.Presence.IsActive || robot.Robot.IsAtDepot)
                ? new("The robots are recalled, and home.", [Resume])
                : null,
            HoldupCause.SentHome => new("The robots that are left were sent home.", [Resume]),
            HoldupCause.BeyondCapacity => Connect(host, "Switch on a robot with more memory"),
            HoldupCause.WrongDistances => new("Start the planner anew, without known distances.", []),
            HoldupCause.LowBatteries => new("Give the robots that are left fresh batteries.", []),
            HoldupCause.NoRobotLeft when takenOff is not null => new(
                $"No robot is left in the mission. Switch one on, or carry robot {takenOff.Name} back "
                    + (planner.Options.RootIsCell ? "to the queue." : "to the root, facing north."),
                [CarriedBack], takenOff.Name),
            HoldupCause.NoRobotLeft when !planner.Sessions.Any(IsTesting) =>
                Connect(host, "No robot is left in the mission. Switch one on"),
            _ => null,
        };
    }

    private static NextStep Connect(PlannerHost host, string order)
    {
        MissionOptions options = host.Planner.Options;
        string mission = host.Settings.Mission;
        MazeSize size = options.Goal?.Size ?? new MazeSize(16, 16);
        string command = $"bfdn generate maze --width {size.Width} --height {size.Height}"
            + $" | bfdn fleet - --broker {host.Settings.Shown} --stay"
            + (options.Goal is { Start: var start } && start != default ? $" --start {start}" : "")
            + (mission == HostSettings.DefaultMission ? "" : $" --mission {mission}")
            + (options.RootIsCell ? " --floor" : "");
        string text = $"{order}, with the broker {host.Settings.Shown} and the mission '{mission}' in its settings.";
        return new($"{text} Or try emulated robots:", [], Command: command);
    }
}
