using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

// Robots that may be in the maze at a place that the planner does not know. In a single lane they keep all others from moving.
public sealed partial class MissionPlanner
{
    /// <summary>A robot has been stopped or the journal resumed, so <see cref="Astray"/> is worth a search.</summary>
    private bool _mayBeAstray;

    /// <summary>A robot was ahead of the resumed journal, so any other may be.</summary>
    private bool _journalWasBehind;
    private bool _strangersHadTime;

    /// <summary>
    /// In a single lane, the robots that may be in the maze at a place that the planner does not know. Any wall could be one
    /// of them, and any move could hit one, so no robot moves until they are carried back or taken off the floor.
    /// </summary>
    public IEnumerable<Session> Astray => _mayBeAstray && Mode.ReservesNodes
        ? Sessions.Where(session => session.Stopped != StopReason.None || (_journalWasBehind && session.Unconfirmed))
        : [];

    /// <summary>The robots that take up a node, or may. An unlimited depot is not part of the maze.</summary>
    public IEnumerable<Session> InMaze => Sessions.Where(TakesUpNode).Union(Astray);

    /// <summary>
    /// In a single lane, a robot has come from a mission of which there is no journal. Others of that mission may be in the maze
    /// and have yet to redial, so nothing moves and nothing is complete until <see cref="GiveUpOnStrangers"/>. Emulated robots
    /// redial at once, which is soon enough unless they are parked beside the root.
    /// </summary>
    public bool AwaitsStrangers => _requests.HasMetStranger && !_strangersHadTime && MovesGranted == 0 && Mode.ReservesNodes
        && (Options.RootIsCell || Sessions.Any(session => session.IsPhysical));

    private bool IsHalted => _mayBeAstray && Astray.Any();

    /// <summary>After a restart in a single lane, a robot that has not been heard may be further on than the journal says.</summary>
    private bool AwaitsRobots => AwaitsStrangers
        || (_mayBeAstray && Mode.ReservesNodes && _sessions.Sessions.Exists(session => session is { Unconfirmed: true, Awaited: true }));

    /// <summary>The mission before this one left no robot <see cref="InMaze"/>, so its robots may join at once.</summary>
    public void NoteEmptyMaze() => _strangersHadTime = _requests.MazeWasEmpty = true;

    /// <summary>Any robot of an earlier mission has had time to speak.</summary>
    internal void GiveUpOnStrangers() => _strangersHadTime = NeedsDecision = true;

    private bool TakesUpNode(Session session) => session.Agent.IsInvited
        || (session.Agent.State != AgentState.Absent
            && (Options.RootIsCell || session.State == SessionState.Stranded || !session.Agent.IsAtRoot));

    private void Stop(Session session, StopReason reason)
    {
        _requests.Withdraw(session, AgentState.Lost);
        session.State = SessionState.Stranded;
        session.Stopped = reason;
        session.Unconfirmed = false;
        _mayBeAstray = true;
        _requests.HasMetStranger |= reason == StopReason.FromAnotherMission;
        if (reason == StopReason.AheadOfJournal)
        {
            // It is challenged from now on. Under free passing that makes it walk home by its own stack, and join again.
            session.HasJoined = false;
            _journalWasBehind = true;
        }
        else if (session.HasJoined)
        {
            _requests.Hold(session, HoldReason.Stranded);
        }

        // It may have read walls in the wrong cells, or been read as a wall. If the root has changed, its second try is believed.
        if (reason == StopReason.KeptDisagreeing || Mode.ReservesNodes)
        {
            _evidence.DoubtAll();
        }
        else if (reason == StopReason.NotAtRoot)
        {
            CellSide.Around((0, 0)).ToList().ForEach(_evidence.Doubt);
        }

        Note(EntryKind.Stopped, session.Name, [(byte)reason]);
    }
}
