using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

// The operator's controls. Each goes into the journal, except a command that only a robot's light obeys.
public sealed partial class MissionPlanner
{
    public bool Paused { get; private set; }

    public bool Recalled { get; private set; }

    /// <summary>No more moves are granted until <see cref="Resume"/> or <see cref="Recall"/>.</summary>
    public void Pause()
    {
        Paused = true;
        Note(EntryKind.Pause);
    }

    /// <summary>Ends a pause or a recall, and puts robots that were sent home back to work.</summary>
    public void Resume()
    {
        Paused = Recalled = false;
        _sessions.Agents.ForEach(agent => agent.SentHome = false);
        Note(EntryKind.Resume);
    }

    /// <summary>Brings every robot to the root and keeps it there. Among tags, each first ends its trip.</summary>
    public void Recall()
    {
        Paused = false;
        Recalled = true;
        Note(EntryKind.Recall);
    }

    /// <summary>
    /// Whether a robot is in the maze, with nothing known to be wrong with it and no reason to lift it. An unlimited depot is not
    /// part of the maze, but the cells of parked robots are.
    /// </summary>
    public bool IsAtWork(Session session) =>
        session.Agent is { State: AgentState.Active } robot && !(robot.IsAtDepot && (robot.SentHome || !Options.RootIsCell));

    /// <summary>
    /// The operator has lifted a robot out and put it at the root, facing north. Returns false for an unknown name. Check
    /// <see cref="IsAtWork"/> first: with a wrong name, a sound robot would take its cell for the root. Where the root is
    /// a cell, only the robot that is invited has been put there. Any other is off the floor, and joins the queue.
    /// </summary>
    public bool CarryBack(string robot)
    {
        if (Find(robot) is not { } session)
        {
            return false;
        }

        if (Options.RootIsCell && !session.Agent.IsInvited)
        {
            Queue(session);
        }
        else
        {
            // In a single lane, one that still talks keeps its cells until it joins again: it may be carrying out a grant.
            Lift(session, Mode.ReservesNodes && !session.Silent ? AgentState.Lost : AgentState.Absent);
            session.State = SessionState.CarriedBack;
            session.Joins++;
        }

        Mode.NoteNotPlaced(session.Agent);
        Note(EntryKind.CarriedBack, robot);
        return true;
    }

    /// <summary>
    /// The operator has taken a robot off the floor. It is in nobody's way, and is held until it joins placed. Returns false
    /// for an unknown name. Check <see cref="IsAtWork"/> first.
    /// </summary>
    public bool Remove(string robot)
    {
        if (Find(robot) is not { } session)
        {
            return false;
        }

        if (session.Agent.IsInvited)
        {
            Mode.Depot!.WithdrawInvitation();
        }

        Lift(session, AgentState.Absent);
        session.State = SessionState.Removed;
        if (session.HasJoined)
        {
            _requests.Hold(session, HoldReason.Stranded);
        }

        Note(EntryKind.Removed, robot);
        return true;
    }

    /// <summary>
    /// Brings one robot to the root and keeps it there, until <see cref="Resume"/> or until it joins again. Where the root is a
    /// cell it parks, and the others wait until it is lifted out. Returns false for an unknown name.
    /// </summary>
    public bool SendHome(string robot)
    {
        if (Find(robot) is not { } session)
        {
            return false;
        }

        session.Agent.SentHome = true;
        if (Mode.ReservesNodes)
        {
            // The job that it carries goes back to the strategy.
            Mode.Restart();
        }

        Note(EntryKind.SentHome, robot);
        return true;
    }

    /// <summary>
    /// Forgets the readings of a cell's four sides, so that the mission is not complete until they have been read again.
    /// Returns false unless the map is a grid's and has that cell or one next to it.
    /// </summary>
    /// <param name="x">Cells east of the root.</param>
    /// <param name="y">Cells north of the root.</param>
    public bool LookAgain(int x, int y)
    {
        List<CellSide> sides =
            [.. CellSide.Around((x, y)).Where(side => Map.NodeAt(x, y) != Map.None || Map.NodeAt(side.Beyond) != Map.None)];
        if (sides.Count == 0 || !Mode.LearnsMap)
        {
            return false;
        }

        sides.ForEach(_evidence.Forget);
        _complete = Explored = false;
        Note(EntryKind.LookAgain, payload: CellPayload(x, y));
        return true;
    }

    /// <summary>Tells a robot to flash its light. Returns false for an unknown name, or firmware that cannot.</summary>
    public bool Blink(string robot)
    {
        if (Find(robot) is not { } session || !session.Has(RobotFeatures.Blink))
        {
            return false;
        }

        _requests.Command(session, RobotCommand.Blink);
        return true;
    }

    private void Lift(Session session, AgentState state)
    {
        _requests.Withdraw(session, state);
        session.Stopped = StopReason.None;
        session.Unconfirmed = false;
        DropEmptyCutOffCells();
        FindParked();
    }
}
