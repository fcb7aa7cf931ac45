using System.Buffers.Binary;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>Takes robots' requests in turn, so that one that is lost, late or repeated has its effect at most once.</summary>
internal sealed class RequestHandler(
    MissionOptions options, MissionRules rules, SessionTable sessions, MissionMode mode, VisitHandler visits, IDownlink downlink)
{
    private const RobotFeatures KnownFeatures =
        RobotFeatures.Look | RobotFeatures.ReportsBlocked | RobotFeatures.Fallible | RobotFeatures.Blink | RobotFeatures.Maintenance
        | RobotFeatures.DriveOn | RobotFeatures.KnownGaps;

    /// <summary>A robot that reads its node afresh for each repeat may yet get it right.</summary>
    private const int MostImpossibleVisits = 3;

    /// <summary>A robot that has never been placed has joined by this request number, even if one planner has followed another.</summary>
    private const int LastNumberOfASpare = 3;

    private readonly Reply _reply = new();

    [NotState]
    private readonly byte[] _buffer = new byte[Reply.MaxSize(0, 0) + Reply.LongestArgument];

    /// <summary>The mission's id in a welcome.</summary>
    public int AnnouncedId { get; set; } = options.MissionId;

    /// <summary>A robot has come that was in another planner's mission, or in its queue.</summary>
    public bool HasMetStranger { get; set; }

    /// <summary>The last mission's robots are all home, so a visit from one of them is no sign that it is astray.</summary>
    public bool MazeWasEmpty { get; set; }

    /// <summary>The request that was received last.</summary>
    public Request Last { get; } = new();

    /// <summary>Handles a request. Its caller carries out what the result asks for.</summary>
    /// <param name="complete">The mission is complete, so what a robot that joins now reads at the root does not count.</param>
    public HandledRequest Receive(string robot, byte[] payload, int length, bool complete)
    {
        Session? session = sessions.Find(robot);
        if (session is null && !Topics.IsName(robot))
        {
            return new(RequestOutcome.Malformed, session);
        }

        if (!Last.Read(payload, length))
        {
            SayNotUnderstood(robot, payload.AsSpan(0, length));
            return new(RequestOutcome.Malformed, session);
        }

        bool joined = session is { HasJoined: true } && session.BootId == Last.BootId && session.State != SessionState.CarriedBack;
        if (session is { Unconfirmed: true } && IsAheadOfJournal(session, joined))
        {
            // Even if the journal ends with the operator carrying it back, it has driven on since.
            return Challenge(robot, session, carriedBack: false) with { Stop = StopReason.AheadOfJournal };
        }

        if (joined && Last.Number == session!.Number)
        {
            return Repeat(session);
        }

        if (Last.Kind == RequestKind.Join && Last.Ticket == sessions.Ticket(session))
        {
            return Join(robot, session);
        }

        if (joined && Last.Kind != RequestKind.Join)
        {
            return Visit(session!, complete);
        }

        bool astray = session is null && Last.Kind != RequestKind.Join && mode.ReservesNodes && sessions.HasRoom && !MazeWasEmpty;
        bool carriedBack = session is { State: SessionState.CarriedBack } && session.BootId == Last.BootId;
        return Challenge(robot, session, carriedBack) with { Stop = astray ? StopReason.FromAnotherMission : StopReason.None };
    }

    public void Hold(Session session, HoldReason reason)
    {
        if (session.Held != reason)
        {
            _reply.Kind = ReplyKind.Hold;
            _reply.Reason = reason;
            session.Answer(_reply, downlink);
        }
    }

    /// <summary>Answers a robot that is stranded or off the floor.</summary>
    public void HoldOutOfAction(Session session) => Hold(session, session switch
    {
        { IsSpare: true, Agent.IsInvited: true } => HoldReason.Invited,
        { IsSpare: true } when mode.Depot is not null => HoldReason.Queued,
        _ => HoldReason.Stranded,
    });

    public void Look(Session session)
    {
        _reply.Kind = ReplyKind.Look;
        session.Answer(_reply, downlink);
    }

    /// <summary>Sends a command once. It answers no request, so the answer that is kept for repeats stays.</summary>
    public void Command(Session session, RobotCommand command, string? argument = null)
    {
        _reply.Kind = ReplyKind.Command;
        _reply.Command = command;
        _reply.Argument = argument;
        Send(session.Name, session.BootId, 0);
    }

    /// <summary>Takes a robot off its work.</summary>
    public void Withdraw(Session session, AgentState state)
    {
        // A robot that was never in the maze cannot be lost in it.
        Agent agent = session.Agent;
        agent.State = session.State == SessionState.CarriedBack || agent.State == AgentState.Absent ? AgentState.Absent : state;
        mode.Leave(agent);
        if (agent.State == AgentState.Absent)
        {
            agent.PlaceAtRoot();
        }
    }

    private static bool IsOutOfAction(Session session) => session.State is SessionState.Stranded or SessionState.Removed;

    private static bool Revive(Session session)
    {
        bool wasSilent = session.Silent;
        session.Silent = false;
        session.Unconfirmed = false;
        if (!IsOutOfAction(session))
        {
            session.Agent.State = AgentState.Active;
        }
        else if (session.Agent.IsInvited)
        {
            session.Agent.State = AgentState.Absent;
        }

        return wasSilent;
    }

    /// <summary>Whether the request can only follow from a join or a grant that the journal does not hold.</summary>
    private bool IsAheadOfJournal(Session session, bool joined)
    {
        int ahead = (short)(Last.Number - session.Number);
        if (Last.Kind == RequestKind.Join)
        {
            // Being carried back, joining and visiting take three numbers.
            return session.State == SessionState.CarriedBack && session.BootId == Last.BootId && ahead >= 3
                && (Last.Traits & RobotTraits.Placed) == 0;
        }

        if (!joined)
        {
            return session.BootId != Last.BootId ? !session.IsEarlierBoot(Last.BootId) : ahead > 1;
        }

        // A robot pings with the number of the request that was answered, and visits with the next.
        int answered = ahead - (Last.Kind == RequestKind.Visit ? 1 : 0);
        return answered > 0 || (answered == 0 && session.State == SessionState.Asking);
    }

    private HandledRequest Challenge(string robot, Session? session, bool carriedBack)
    {
        _reply.Kind = ReplyKind.Challenge;
        _reply.Ticket = sessions.Ticket(session);
        _reply.CarriedBack = carriedBack;
        Send(robot, Last.BootId, Last.Number);
        return new(RequestOutcome.Challenged, session);
    }

    private HandledRequest Repeat(Session session)
    {
        bool changed = session.Unconfirmed;
        changed |= Revive(session);
        if (Last.Kind == RequestKind.Visit && session.State == SessionState.Asking && session.Stalled != Last.Stalled)
        {
            session.Stalled = Last.Stalled;
            changed = true;
        }

        // Once the visit is answered, a run-on is that of the next move, and a late repeat must not end it.
        if (Last is { Kind: RequestKind.Visit, RunsOn: false } && session.State == SessionState.Asking)
        {
            changed |= mode.EndRunOn(session.Agent);
        }

        if (Last.Kind != RequestKind.Ping)
        {
            session.Repeat(downlink);
        }

        return new(changed ? RequestOutcome.Accepted : RequestOutcome.Repeated, session);
    }

    private HandledRequest Join(string robot, Session? session)
    {
        HoldReason refusal = sessions.Refusal(session, Last);
        if (refusal != HoldReason.None)
        {
            _reply.Kind = ReplyKind.Hold;
            _reply.Reason = refusal;
            Send(robot, Last.BootId, Last.Number);
            return new(RequestOutcome.Refused, session);
        }

        bool placed = (Last.Traits & RobotTraits.Placed) != 0;
        bool isStranger = session is null && Last.Number > LastNumberOfASpare;
        HasMetStranger |= isStranger;
        StopReason astray = session switch
        {
            _ when placed || !mode.ReservesNodes => StopReason.None,
            _ when isStranger => StopReason.FromAnotherMission,
            { Unconfirmed: true } => StopReason.StoppedUnheard,
            _ => StopReason.None,
        };
        session ??= sessions.Add(robot);
        if (placed && !MakeRoomAtRoot(session.Agent))
        {
            // An emulated robot takes up no room until it is let in. A physical one is there already.
            placed = false;
            astray = (Last.Traits & RobotTraits.Physical) != 0 ? StopReason.NotInvited : StopReason.None;
        }

        // In a single lane a wall with a robot behind it is not believed, so only this can keep the next robot from driving at it.
        bool gaveUpInMove = !placed && session is { State: SessionState.Moving, HasJoined: true } && session.BootId == Last.BootId;
        CellSide? suspected = gaveUpInMove && mode.ReservesNodes ? visits.UnreportedWallAhead(session) : null;
        Withdraw(session, placed ? AgentState.Absent : AgentState.Lost);
        session.State = placed ? SessionState.Welcomed : UnplacedState(session);
        session.Join(Last, Last.Features & KnownFeatures);
        Revive(session);
        if (placed)
        {
            session.Stopped = StopReason.None;
            mode.Depot?.Admit(session.Agent);
            _reply.Kind = ReplyKind.Welcome;
            _reply.MissionId = AnnouncedId;
            _reply.Rules = rules;
            _reply.Features = session.Features;
            session.Answer(_reply, downlink);
        }
        else
        {
            mode.NoteNotPlaced(session.Agent);
            HoldOutOfAction(session);
        }

        return new(RequestOutcome.Accepted, session, Stop: astray, SuspectedWall: suspected);
    }

    /// <summary>A removed robot may report from the hand that it is stranded. Only a reboot makes it a spare.</summary>
    private SessionState UnplacedState(Session session) =>
        session.State == SessionState.Removed && (!session.HasJoined || session.BootId == Last.BootId)
            ? SessionState.Removed
            : SessionState.Stranded;

    /// <summary>Returns whether a robot that joins at the root may be there, and if so ends any invitation.</summary>
    private bool MakeRoomAtRoot(Agent robot)
    {
        if (mode.Depot is not { } depot)
        {
            return true;
        }

        // Whoever puts down another robot than the one invited has seen the root empty.
        if (depot.Invited == robot || (Last.Traits & RobotTraits.Physical) != 0)
        {
            depot.WithdrawInvitation();
        }

        return depot.HasRoomFor(robot);
    }

    private HandledRequest Visit(Session session, bool complete)
    {
        if (Last.Kind != RequestKind.Visit || Last.Number != ((session.Number + 1) & 0xFFFF))
        {
            return new(RequestOutcome.Stale, session);
        }

        if (IsOutOfAction(session))
        {
            session.Accept(Last);
            Revive(session);
            HoldOutOfAction(session);
            return new(RequestOutcome.Accepted, session);
        }

        if (session.State == SessionState.Asking || !visits.Accept(session, Last, readWalls: session.HasStarted || !complete))
        {
            bool insists = ++session.ImpossibleVisits >= MostImpossibleVisits;
            return new(RequestOutcome.Impossible, session, Stop: insists ? StopReason.ImpossibleVisit : StopReason.None);
        }

        session.Accept(Last);
        session.State = SessionState.Asking;
        Revive(session);
        if (!Last.RunsOn)
        {
            mode.EndRunOn(session.Agent);
        }

        return new(RequestOutcome.Accepted, session, IsNewVisit: true);
    }

    /// <summary>Every version keeps the boot id and the number in the same bytes, so the answer can name its request.</summary>
    private void SayNotUnderstood(string robot, ReadOnlySpan<byte> payload)
    {
        Span<byte> header = stackalloc byte[7];
        header.Clear();
        payload[..Math.Min(payload.Length, header.Length)].CopyTo(header);
        _reply.Kind = ReplyKind.NotUnderstood;
        Send(robot, BinaryPrimitives.ReadInt32LittleEndian(header[1..]), BinaryPrimitives.ReadUInt16LittleEndian(header[5..]));
    }

    /// <summary>Sends without keeping anything, so that strangers cannot make the planner grow.</summary>
    private void Send(string robot, int bootId, int number)
    {
        _reply.BootId = bootId;
        _reply.Number = number;
        downlink.Send(robot, _buffer, _reply.Write(_buffer, 0));
    }
}

/// <summary>What became of a request, and what is left for the planner to do about it.</summary>
/// <param name="IsNewVisit">The visit must be concluded, or the robot told to look again.</param>
/// <param name="Stop">The robot must be stopped, for this reason.</param>
/// <param name="SuspectedWall">A side that may have stopped the robot.</param>
internal readonly record struct HandledRequest(
    RequestOutcome Outcome, Session? Session, bool IsNewVisit = false, StopReason Stop = StopReason.None, CellSide? SuspectedWall = null);
