using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>Where the root is a cell: which spare may be put down and when, and what follows if it does not come.</summary>
internal sealed class Invitations(ModeContext context, SingleLaneMode mode, List<Session> sessions, RequestHandler requests, FactLog facts)
{
    private readonly CellDepot _depot = mode.Depot!;

    /// <summary>While the root is closed, by side: the readings towards it as a wall, less those as a gap.</summary>
    private readonly int[] _rootScores = new int[Ports.GridDegree];

    public Session? Invited => _depot.Invited is { } robot ? sessions[robot.Index] : null;

    /// <summary>The robot that may be in the root although its invitation has run out, or null.</summary>
    public Session? NoShow =>
        _depot.RootHolder is { Presence: { IsOffFloor: true } and not Presence.Invited } robot ? sessions[robot.Index] : null;

    /// <summary>A spare will be invited, or has been, unless its health turns out to be poor or the operator keeps it back.</summary>
    public bool CanSendRobot => !_depot.AwaitsLift
        && sessions.Exists(session => session is { Presence.IsSpare: true, HasLowBattery: false }
            && (Invited is not null || _depot.HasRoomFor(session.Robot)));

    /// <summary>A robot that cannot look again has to leave its cell and come back, which takes a second free cell.</summary>
    private bool LeavesRoomToRead => !context.Evidence.IsConfirming || sessions.TrueForAll(session => session.Has(RobotFeatures.Look))
        || sessions.Count(session => !session.Presence.IsOffFloor) + 2 <= context.Map.Count;

    /// <summary>Invites the first spare that is fit if the root is free, and tells the others to wait.</summary>
    /// <param name="mayInvite">The mission is running, and not complete.</param>
    public void InviteNext(bool mayInvite, bool isExplored)
    {
        if (Invited is { HasLowBattery: true })
        {
            RunOut();
        }

        Session? next = mayInvite && _depot is { Invited: null, AwaitsLift: false } ? NextInQueue(isExplored) : null;
        _depot.QueueWaits = next is not null && !_depot.HasRoomFor(next.Robot);
        if (next is not null && !_depot.QueueWaits)
        {
            Invite(next);
        }

        sessions.FindAll(session => session is { Presence.IsSpare: true, Exchange: Exchange.None }).ForEach(requests.HoldUnplaced);
    }

    public void Invite(Session session)
    {
        _depot.Reserve(session.Robot);
        mode.Apply(session.Robot, PresenceEvent.Invite);
        mode.NoteNotPlaced(session.Robot);
        facts.Note(EntryKind.Invited, session.Name);
    }

    /// <summary>Ends the invitation. Returns false if there is none.</summary>
    public bool RunOut()
    {
        if (Invited is not { } session)
        {
            return false;
        }

        Array.Clear(_rootScores);
        _depot.NoShows.Add(session.Robot);
        session.Exchange = Exchange.None;
        mode.Apply(session.Robot, PresenceEvent.LetInvitationRunOut);
        requests.HoldUnplaced(session);
        facts.Note(EntryKind.InvitationRanOut, session.Name);
        return true;
    }

    /// <summary>The operator has a robot in hand, so it is not in the root.</summary>
    public void NoteLifted(Session session) => _depot.NoShows.RemoveAll(robot => robot == session.Robot);

    /// <summary>Whether a robot that stands waiting could see into the closed root.</summary>
    public bool CouldSeeRoot(Session session) =>
        session.Has(RobotFeatures.Look) && SideToClosedRoot(session.Robot) is { } side && side != session.Robot.WayIn;

    /// <summary>Counts what a robot has just read towards the closed root. Two readings alike settle it, as they do a wall.</summary>
    public void NoteReading(Session session)
    {
        if (SideToClosedRoot(session.Robot) is not { } side || side == session.Reading.Behind)
        {
            return;
        }

        // With a robot's place beyond it, only the readings as a gap have been counted.
        _rootScores[side] += (2 * session.Reading.Net(side)) + session.Reading.Count;
        if (Math.Abs(_rootScores[side]) >= WallEvidence.Sure)
        {
            SettleRoot(isEmpty: _rootScores[side] < 0);
        }
    }

    /// <summary>Opens the closed root, or takes the robot that did not come to be in it. Returns false if it is not closed.</summary>
    public bool SettleRoot(bool isEmpty)
    {
        if (NoShow is not { } session)
        {
            return false;
        }

        Array.Clear(_rootScores);
        if (isEmpty)
        {
            _depot.OpenRoot();
        }
        else
        {
            mode.Apply(session.Robot, PresenceEvent.SuspectInRoot);
            requests.HoldUnplaced(session);
        }

        facts.Note(EntryKind.RootChecked, isEmpty ? "" : session.Name);
        return true;
    }

    public void FindParked(bool homeTime) => _depot.FindParked(homeTime);

    private Session? NextInQueue(bool isExplored)
    {
        // One that is heard again while the root is still closed for it gets its invitation back.
        if (NoShow is { Presence: Presence.Spare } back && FleetHealth.IsFit(back))
        {
            return back;
        }

        if (!sessions.Exists(session => session.Presence.IsActive))
        {
            return FirstFit(Presence.Spare) ?? FirstFit(Presence.PassedOver);
        }

        // While only readings are left no robot is of use, and the last cell that was found stays free for robots to make way in.
        return !isExplored && context.Objective.HasOpenings && LeavesRoomToRead ? FirstFit(Presence.Spare) : null;
    }

    private Session? FirstFit(Presence presence) =>
        sessions.Find(session => session.Presence == presence && session.HasJoined && FleetHealth.IsFit(session));

    private int? SideToClosedRoot(Robot robot) => NoShow is null || !context.Map.OnGrid
        ? null
        : CellSide.Around(robot.Cell).Where(side => side.Beyond == default && !context.Evidence.IsWall(side))
            .Select(side => (int?)side.Side).FirstOrDefault();
}
