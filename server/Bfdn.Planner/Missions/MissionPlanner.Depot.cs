using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

// Where the root is a cell: which robot may be put down, and when.
public sealed partial class MissionPlanner
{
    /// <summary>The robot that may be put down at the root now, or null.</summary>
    public Session? Invited => Mode.Depot?.Invited is { } robot ? Sessions[robot.Index] : null;

    /// <summary>
    /// Another robot could be of use. While only readings are left none is, and the last cell that was found stays free for
    /// robots to make way in.
    /// </summary>
    private bool WantsRobot =>
        _sessions.Agents.Exists(agent => agent.State == AgentState.Active)
            ? !Explored && _objective.HasOpenings && LeavesRoomToRead
            : !_complete;

    /// <summary>A robot that cannot look again has to leave its cell and come back, which takes a second free cell.</summary>
    private bool LeavesRoomToRead => !ConfirmsWalls || Sessions.All(session => session.Has(RobotFeatures.Look))
        || _sessions.Agents.Count(agent => agent.State != AgentState.Absent) + 2 <= Map.Count;

    /// <summary>The operator has taken a robot off the floor, and will put it down again when it is invited.</summary>
    public void LiftOut(string robot)
    {
        Remove(robot);
        CarryBack(robot);
    }

    private void FindParked() => Mode.Depot?.FindParked(homeTime: Explored || Recalled);

    /// <summary>Invites the first spare with a good battery if the root is free, and tells the others to wait.</summary>
    private void InviteNext()
    {
        if (Mode.Depot is not { } depot)
        {
            return;
        }

        bool mayInvite = !Paused && !Recalled && !IsHalted && !AwaitsRobots && depot is { Invited: null, AwaitsLift: false }
            && WantsRobot;
        Session? next = mayInvite ? _sessions.Sessions.Find(session => session.IsSpare && !session.HasLowBattery) : null;
        depot.QueueWaits = next is not null && !depot.HasRoomFor(next.Agent);
        if (next is not null && !depot.QueueWaits)
        {
            Invite(next);
        }

        _sessions.Sessions.FindAll(session => session.IsSpare).ForEach(_requests.HoldOutOfAction);
    }

    private void Invite(Session session)
    {
        Mode.Depot!.Invite(session.Agent);
        Mode.NoteNotPlaced(session.Agent);
        Note(EntryKind.Invited, session.Name);
    }

    /// <summary>The root may be in use, so a robot that has been lifted out waits for its invitation like any other.</summary>
    private void Queue(Session session)
    {
        Lift(session, AgentState.Absent);
        session.State = SessionState.Stranded;
        if (session.HasJoined)
        {
            _requests.Hold(session, HoldReason.Queued);
        }
    }
}
