using System.Buffers.Binary;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>Takes robots' requests in turn, so that one that is lost, late or repeated has its effect at most once.</summary>
internal sealed class RequestHandler(
    MissionOptions options, MissionRules rules, SessionTable sessions, RollCall rollCall, MissionMode mode, VisitHandler visits,
    IDownlink downlink)
{
    private const RobotFeatures KnownFeatures =
        RobotFeatures.Look | RobotFeatures.ReportsBlocked | RobotFeatures.Fallible | RobotFeatures.Blink | RobotFeatures.Maintenance
        | RobotFeatures.DriveOn | RobotFeatures.KnownGaps | RobotFeatures.DoubtsCount | RobotFeatures.BlackBox | RobotFeatures.Routes;

    /// <summary>A robot that reads its node afresh for each repeat may yet get it right.</summary>
    private const int MostImpossibleVisits = 3;

    /// <summary>A robot that has never been placed has joined by this request number, even if one planner has followed another.</summary>
    private const int LastNumberOfASpare = 3;

    private readonly CellDepot? _depot = (mode as SingleLaneMode)?.Depot;
    private readonly Reply _reply = new();

    [NotState]
    private readonly byte[] _buffer = new byte[Reply.MaxSize(0, 0) + Reply.LongestArgument];

    /// <summary>The mission's id in a welcome.</summary>
    public int AnnouncedId { get; set; } = options.MissionId;

    /// <summary>The request that was received last.</summary>
    public Request Last { get; } = new();

    /// <summary>Handles a request. Its caller carries out what the result asks for.</summary>
    /// <param name="complete">The mission is complete, so what a robot that joins now reads at the root does not count.</param>
    /// <param name="isReplay">It is from the journal, so its ticket was good.</param>
    public HandledRequest Receive(string robot, byte[] payload, int length, bool complete, bool isReplay = false)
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

        bool joined = session is { HasJoined: true } && session.BootId == Last.BootId && session.Exchange != Exchange.CarriedBack;
        if (session is not null && rollCall.IsUnheard(session) && IsAheadOfJournal(session, joined))
        {
            // Even if the journal ends with the operator carrying it back, it has driven on since.
            return Challenge(robot, session, carriedBack: false) with { Stop = StopReason.AheadOfJournal };
        }

        if (joined && Last.Number == session!.Number)
        {
            return Repeat(session);
        }

        if (Last.Kind == RequestKind.Join && (Last.Ticket == sessions.Ticket(session) || isReplay))
        {
            return Join(robot, session);
        }

        if (joined && Last.Kind != RequestKind.Join)
        {
            return Visit(session!, complete);
        }

        bool isStranger =
            session is null && Last.Kind != RequestKind.Join && options.SingleLane && sessions.HasRoom && !rollCall.MazeWasEmpty;
        bool carriedBack = session is { Exchange: Exchange.CarriedBack } && session.BootId == Last.BootId;
        return Challenge(robot, session, carriedBack) with { Stop = isStranger ? StopReason.FromAnotherMission : StopReason.None };
    }

    public void Hold(Session session, HoldReason reason)
    {
        if (session.HasJoined && session.Held != reason)
        {
            _reply.Kind = ReplyKind.Hold;
            _reply.Reason = reason;
            session.Answer(_reply, downlink);
        }
    }

    /// <summary>Answers a robot that has no place in the mission.</summary>
    public void HoldUnplaced(Session session) => Hold(session, session.Presence switch
    {
        Presence.Invited => HoldReason.Invited,
        { IsOffFloor: true } and not Presence.Removed when options.RootIsCell => HoldReason.Queued,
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

    /// <summary>Returns whether that is news.</summary>
    private bool NoteHeard(Session session)
    {
        bool wasSilent = session.Presence.IsSilent;
        if (wasSilent)
        {
            if (_depot?.NoShows.Contains(session.Robot) == true)
            {
                // It was only suspected of being in the root.
                mode.Apply(session.Robot, PresenceEvent.Lift);
            }

            mode.Apply(session.Robot, session.Exchange == Exchange.None ? PresenceEvent.SpeakUnplaced : PresenceEvent.Speak);
        }

        return rollCall.Tick(session) || wasSilent;
    }

    /// <summary>Whether the request can only follow from a join or a grant that the journal does not hold.</summary>
    private bool IsAheadOfJournal(Session session, bool joined)
    {
        int ahead = (short)(Last.Number - session.Number);
        if (Last.Kind == RequestKind.Join)
        {
            // Being carried back, joining and visiting take three numbers.
            return session.Exchange == Exchange.CarriedBack && session.BootId == Last.BootId && ahead >= 3
                && (Last.Traits & RobotTraits.Placed) == 0;
        }

        if (!joined)
        {
            return session.BootId != Last.BootId ? !session.IsEarlierBoot(Last.BootId) : ahead > 1;
        }

        // A robot pings with the number of the request that was answered, and visits with the next.
        int answered = ahead - (Last.Kind == RequestKind.Visit ? 1 : 0);

        // An extension of its route answers that request too.
        return answered > 0 || (answered == 0 && (session.Exchange == Exchange.Asking || Last.Granted > session.Memory.Granted));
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
        bool changed = NoteHeard(session);
        if (Last.Kind == RequestKind.Visit && session.Exchange == Exchange.Asking && session.Stalled != Last.Stalled)
        {
            session.Stalled = Last.Stalled;
            changed = true;
        }

        // Once the visit is answered, a run-on is that of the next move, and a late repeat must not end it.
        if (Last is { Kind: RequestKind.Visit, RunsOn: false } && session.Exchange == Exchange.Asking)
        {
            changed |= mode.EndRunOn(session.Robot);
        }

        changed |= Last.Kind == RequestKind.Ping && session.Exchange == Exchange.Moving && visits.PassCells(session, Last.Made);

        // A ping that knows of fewer moves than were granted has missed an extension.
        if (Last.Kind != RequestKind.Ping || (Last.Granted < session.Memory.Granted && session.Exchange == Exchange.Moving))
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
        rollCall.HasMetStranger |= isStranger;
        StopReason stop = session switch
        {
            _ when placed || !options.SingleLane => StopReason.None,
            _ when isStranger => StopReason.FromAnotherMission,
            not null when rollCall.IsUnheard(session) => StopReason.StoppedUnheard,
            _ => StopReason.None,
        };
        session ??= sessions.Add(robot);
        if (placed && !MakeRoomAtRoot(session.Robot))
        {
            // An emulated robot takes up no room until it is let in. A physical one is there already.
            placed = false;
            stop = (Last.Traits & RobotTraits.Physical) != 0 ? StopReason.NotInvited : StopReason.None;
        }

        // In a single lane a wall with a robot behind it is not believed, so only this can keep the next robot from driving at it.
        bool isSameBoot = !session.HasJoined || session.BootId == Last.BootId;
        bool gaveUpInMove = !placed && session.Exchange == Exchange.Moving && isSameBoot && options.SingleLane;
        CellSide? suspected = gaveUpInMove ? visits.UnreportedWallAhead(session) : null;
        if (!isSameBoot)
        {
            mode.Apply(session.Robot, PresenceEvent.Reboot);
        }

        mode.Apply(session.Robot, placed ? PresenceEvent.Lift : PresenceEvent.SpeakUnplaced);
        session.Exchange = placed ? Exchange.Welcomed : Exchange.None;
        session.Join(Last, Last.Features & KnownFeatures);
        rollCall.Tick(session);
        if (placed)
        {
            Welcome(session);
        }
        else
        {
            mode.NoteNotPlaced(session.Robot);
            HoldUnplaced(session);
        }

        return new(RequestOutcome.Accepted, session, Stop: stop, SuspectedWall: suspected, IsJoin: true);
    }

    private void Welcome(Session session)
    {
        _depot?.OpenRoot();
        mode.Apply(session.Robot, PresenceEvent.Join);
        _depot?.Reserve(session.Robot);
        _reply.Kind = ReplyKind.Welcome;
        _reply.MissionId = AnnouncedId;
        _reply.Rules = rules;
        _reply.Features = session.Features;
        session.Answer(_reply, downlink);
    }

    /// <summary>Returns whether a robot that joins at the root may be there, and if so ends any invitation.</summary>
    private bool MakeRoomAtRoot(Robot robot)
    {
        // Whoever puts down another robot than the one invited has seen the root empty. One that was invited earlier came first.
        if (_depot?.Invited is { } invited
            && (invited == robot || (Last.Traits & RobotTraits.Physical) != 0 || _depot.NoShows.Contains(robot)))
        {
            mode.Apply(invited, PresenceEvent.Lift);
            if (invited != robot && invited.Exchange == Exchange.None)
            {
                HoldUnplaced(sessions.Sessions[invited.Index]);
            }
        }

        return _depot?.HasRoomFor(robot) ?? true;
    }

    private HandledRequest Visit(Session session, bool complete)
    {
        if (Last.Kind != RequestKind.Visit || Last.Number != ((session.Number + 1) & 0xFFFF))
        {
            return new(RequestOutcome.Stale, session);
        }

        if (session.Exchange == Exchange.None)
        {
            session.Accept(Last);
            NoteHeard(session);
            HoldUnplaced(session);
            return new(RequestOutcome.Accepted, session);
        }

        if (session.Exchange == Exchange.Asking || !visits.Accept(session, Last, readWalls: session.HasStarted || !complete))
        {
            bool insists = ++session.ImpossibleVisits >= MostImpossibleVisits;
            return new(RequestOutcome.Impossible, session, Stop: insists ? StopReason.ImpossibleVisit : StopReason.None);
        }

        session.Accept(Last);
        session.Exchange = Exchange.Asking;
        NoteHeard(session);
        if (!Last.RunsOn)
        {
            mode.EndRunOn(session.Robot);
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
    RequestOutcome Outcome, Session? Session, bool IsNewVisit = false, StopReason Stop = StopReason.None, CellSide? SuspectedWall = null,
    bool IsJoin = false);
