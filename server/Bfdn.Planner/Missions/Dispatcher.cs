using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>Gives each robot that has visited its answer: a look, a move, a hold, or a stop.</summary>
internal sealed class Dispatcher(
    MissionOptions options, MissionMode mode, VisitHandler visits, WallReader walls, MapCorrector corrector, RequestHandler requests,
    RollCall rollCall, Invitations? invitations, FactLog facts, IDownlink downlink)
{
    [NotState]
    private readonly List<Robot> _ready = [];

    [field: NotState]
    public long MovesGranted { get; private set; }

    [field: NotState]
    public long LooksOrdered { get; private set; }

    /// <summary>Concludes the visit that was last accepted, unless the robot must look again or cannot be believed.</summary>
    public void Resolve(Session session, Request visit)
    {
        bool readWalls = visit is { OnGrid: true, Blocked: false };
        if (readWalls && walls.Judge(session) is not StopReason.None and var reason)
        {
            Stop(session, reason);
        }
        else if (readWalls && walls.NeedsLook(session) && !(mode.ComesBack(session) && session.Robot.IsMoving))
        {
            Look(session, isNewReading: false);
        }
        else
        {
            visits.Conclude(session, visit);
            if (readWalls)
            {
                invitations?.NoteReading(session);
            }
            else if (visit.Blocked && WallReader.IsDiscredited(session))
            {
                Stop(session, StopReason.KeptDisagreeing);
            }
        }

        if (corrector.ResumedMapIsWrong)
        {
            corrector.ForgetReadings();
            facts.Note(EntryKind.MazeChanged);
        }
    }

    /// <summary>The robots that wait for a move. Those that could settle something by a look are told to look.</summary>
    public IReadOnlyList<Robot> FindReady(List<Session> sessions)
    {
        _ready.Clear();
        foreach (Session session in sessions)
        {
            // A robot that was blocked, or backs out of a node beyond its memory, has its move already.
            if (!IsReady(session) || session.Robot.IsMoving)
            {
                continue;
            }

            if (visits.CouldSettleOwnCell(session) || invitations?.CouldSeeRoot(session) == true)
            {
                Look(session, isNewReading: true);
            }
            else
            {
                _ready.Add(session.Robot);
            }
        }

        return _ready;
    }

    /// <summary>Grants a waiting robot its move in hand. Returns false if it must be held.</summary>
    public bool TryGrant(Session session, bool mayGrant)
    {
        Robot robot = session.Robot;
        if (robot.IsMoving && MoveEncoder.OrderOverflow(session) is not Overflow.None and var overflow)
        {
            robot.Abandon();
            robot.Take(Ports.None);
            robot.Overflow = overflow;
            facts.NeedsDecision = true;
        }

        if (!robot.IsMoving || !mayGrant || !IsReady(session))
        {
            return false;
        }

        if (mode.Encode(session) is { } go)
        {
            Grant(session, go);
        }
        else
        {
            Stop(session, StopReason.OutOfMemory);
        }

        return true;
    }

    /// <summary>Tells a robot on a route of the moves that have been added to its authority, if any have.</summary>
    public void Extend(Session session)
    {
        if (session.Memory is { Granted: > 0 } memory && memory.Depth - 1 + session.Robot.Authority > memory.Granted)
        {
            Grant(session, mode.Encode(session)!);
        }
    }

    public void Grant(Session session, Reply go)
    {
        // A robot that ended its route early is granted the rest again, and those moves have been counted.
        InferredMemory memory = session.Memory;
        bool extends = session.Exchange == Exchange.Moving;
        int counted = extends ? memory.Granted : Math.Max(0, memory.Granted - memory.Depth);
        MovesGranted += go.Granted == 0 ? 1 : Math.Max(0, go.Granted - counted);
        memory.Follow(go, session.PortBits, extends);
        session.Answer(go, downlink);
        session.Exchange = Exchange.Moving;
        rollCall.StrangersHadTime = true;
        facts.Note(EntryKind.Grant, session.Name, session.LastAnswer);
    }

    /// <param name="isNewReading">The robot's last visit has been concluded, and it has been waiting since.</param>
    public void Look(Session session, bool isNewReading)
    {
        if (isNewReading)
        {
            visits.BeginReading(session);
        }

        if (!session.Robot.IsMoving)
        {
            mode.BeginLook(session.Robot);
        }

        requests.Look(session);
        session.Exchange = Exchange.Looking;
        LooksOrdered++;
        facts.Note(EntryKind.Look, session.Name, isNewReading ? [1] : []);
    }

    /// <summary>Stops a robot that may be anywhere.</summary>
    public void Stop(Session session, StopReason reason)
    {
        if (session.Presence.IsOffFloor)
        {
            // It has no more claim to the root than to any other cell.
            invitations?.NoteLifted(session);
            mode.Apply(session.Robot, PresenceEvent.Lift);
        }

        mode.Apply(session.Robot, PresenceEvent.Stop);
        session.Exchange = Exchange.None;
        session.StopReason = reason;

        // One that is ahead of the journal is challenged from now on. Under free passing it then walks home, and joins again.
        session.HasJoined &= reason != StopReason.AheadOfJournal;
        requests.HoldUnplaced(session);
        rollCall.NoteStopped(session);
        corrector.DoubtReadings(reason, options.SingleLane);
        facts.Note(EntryKind.Stopped, session.Name, [(byte)reason]);
    }

    public void SuspectWall(Session session, CellSide side)
    {
        corrector.SuspectWall(session.Name, side);
        facts.Note(EntryKind.SuspectedWall, session.Name, [.. JournalEntry.Pack(side.X, side.Y), (byte)side.Side]);
    }

    private bool IsReady(Session session) =>
        session is { Exchange: Exchange.Asking, Stalled: false, Presence.IsActive: true } && !rollCall.IsUnheard(session);
}
