using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>A robot's request, as it came from the broker.</summary>
public readonly record struct InboundMessage(string Robot, byte[] Payload);

/// <summary>What became of an <see cref="InboundMessage"/>.</summary>
/// <param name="Joined">It was a join, and was accepted.</param>
/// <param name="Returned">Its robot had been given up for silence, and no longer is.</param>
public readonly record struct Receipt(string Robot, RequestOutcome Outcome, bool Joined, bool Returned);

/// <summary>
/// A planner under the rules of real time, with no thread, socket or clock of its own. Each <see cref="Step"/> takes a batch
/// of messages, decides, commits to the journal, and only then replies. A mission in rounds calls <see cref="Pass"/>,
/// <see cref="Read"/> and <see cref="EndRound"/> in its place. Times are in milliseconds.
/// </summary>
public sealed class HostLoop
{
    /// <summary>Step at least this often, with or without messages.</summary>
    public const int TickMs = 100;

    /// <summary>The longest that a board waits between two attempts to reach its broker.</summary>
    public const int LongestRedialMs = 16_000;

    /// <summary>A longer gap between steps means that this machine slept or stalled, which is no fault of the robots.</summary>
    private const int LongestStepMs = 500;

    /// <summary>After a stall this long, robots may have dropped their connections, as they do in an outage.</summary>
    private const int StallAsOutageMs = 5000;

    private readonly HostRules _rules;
    private readonly IOutbox _outbox;
    private readonly IJournal? _journal;
    private readonly Watchdog _watchdog;
    private readonly ShutdownPolicy _shutdown;
    private MissionClock? _clock;
    private long? _steppedAt;
    private long _checkedAt;
    private long _outageMs;

    /// <summary>The journal's mission was complete, and has been ever since.</summary>
    private bool _completeAtStart;

    /// <summary>The watchdog's clock. It stands still while robots cannot be heard.</summary>
    private long _listenedMs;

    /// <param name="journal">Its mission must have these options. It is replayed here.</param>
    public HostLoop(MissionOptions options, HostRules rules, IOutbox outbox, IJournal? journal = null)
    {
        _rules = rules;
        _outbox = outbox;
        _journal = journal;
        var downlink = new MutedDownlink();
        Planner = new MissionPlanner(options, downlink);
        journal?.ReplayInto(Planner);
        downlink.Target = outbox;
        Planner.Journal = journal is null ? null : journal.Add;
        _completeAtStart = Planner.HasEnded;
        _shutdown = new ShutdownPolicy(Planner, rules);
        _watchdog = new Watchdog(Planner, rules);

        // Nobody knows how long the planner was away. Emulated robots redial within a second, whatever it was.
        _watchdog.Restart(0, session => session.IsPhysical ? LongestRedialMs : 0);
    }

    /// <summary>Raised for each message, once the planner has read it.</summary>
    public event Action<Receipt>? Received;

    /// <summary>Raised for each health report, with what was known before it.</summary>
    public event Action<Session, RobotHealth?>? HealthReported;

    public MissionPlanner Planner { get; }

    /// <summary>What must be added to the clock of <see cref="Step"/> for a time that means the same after a restart.</summary>
    public long EpochMs { get; set; }

    /// <summary>Sees each message first. If it returns true, it has answered with a refusal, and the planner does not read it.</summary>
    public Func<InboundMessage, bool>? TurnAway { get; set; }

    /// <summary>Under <see cref="HostRules.UntilComplete"/>: the mission has ended, and the robots have had time to hear it.</summary>
    public bool IsOver { get; private set; }

    /// <summary>What never came, if that is why it <see cref="IsOver"/>.</summary>
    public Missing Missing => _shutdown.Missing;

    /// <summary>
    /// The first robot that came to a mission which was complete before this loop began. It may be in another maze than the
    /// journal's, so the mission's success says nothing about it.
    /// </summary>
    public string? LateRobot { get; private set; }

    /// <summary>From now on it counts <see cref="MissionPlanner.ElapsedMs"/>. An emulator has a clock of its own.</summary>
    public void KeepTime() => _clock = new MissionClock(Planner);

    public long SilentFor(Session session) => _watchdog.SilentFor(session, _listenedMs);

    /// <param name="nowMs">Any clock that never runs backwards.</param>
    /// <param name="connected">Whether the planner has its broker, and so can hear robots.</param>
    /// <param name="commands">The operator's calls on the planner. What they change is committed with this batch.</param>
    public void Step(IReadOnlyList<InboundMessage> messages, long nowMs, bool connected, Action<MissionPlanner>? commands = null)
    {
        long elapsedMs = AdvanceClock(nowMs, connected);
        for (int index = 0; index < messages.Count; index++)
        {
            Read(messages[index].Robot, messages[index].Payload, messages[index].Payload.Length);
        }

        CheckTimeLimits();
        commands?.Invoke(Planner);
        while (Planner.NeedsDecision)
        {
            Planner.Decide();
        }

        Planner.NoteTime(nowMs);
        _completeAtStart &= Planner.HasEnded;
        _clock?.Advance(elapsedMs, connected);
        _journal?.Commit();
        _outbox.Publish(Planner.AnnouncedId, Planner.Phase);
        IsOver = _rules.UntilComplete && _shutdown.IsOver(elapsedMs, connected, _watchdog.AwaitsRedial(_listenedMs));
    }

    /// <summary>Lets time pass in which robots can be heard.</summary>
    public void Pass(long ms) => _listenedMs += ms;

    /// <summary>Takes one message. Returns null for a health report or a piece of a black box, which are no signs of life.</summary>
    public RequestOutcome? Read(string robot, byte[] payload, int length)
    {
        if (HealthReport.IsOne(payload, length) && new HealthReport() is var report && report.Read(payload, length))
        {
            TakeHealth(Planner.Find(robot), report);
            return null;
        }

        if (BoxPiece.IsOne(payload, length) && new BoxPiece() is var piece && piece.Read(payload, length))
        {
            TakePiece(robot, piece, payload.AsSpan(BoxPiece.RowsAt..length));
            return null;
        }

        bool wasSilent = Received is not null && Planner.Find(robot) is { Presence.IsSilent: true };
        HandledRequest handled = TurnAway?.Invoke(new InboundMessage(robot, payload)) == true
            ? new HandledRequest(RequestOutcome.Refused, null)
            : Planner.Handle(robot, payload, length);
        if (handled.Outcome is RequestOutcome.Accepted or RequestOutcome.Repeated)
        {
            _watchdog.Heard(handled.Session!, _listenedMs);
        }

        if (_completeAtStart && (handled.IsJoin || handled.Outcome == RequestOutcome.Refused))
        {
            LateRobot ??= robot;
        }

        Received?.Invoke(new Receipt(robot, handled.Outcome, handled.IsJoin, wasSilent && handled.Session is { Presence.IsSilent: false }));
        return handled.Outcome;
    }

    /// <summary>Decides once, for the moves of one decision are made at once.</summary>
    public void EndRound()
    {
        CheckTimeLimits();
        long granted = Planner.MovesGranted;
        do
        {
            // In a single lane a user's strategy can swap jobs for ever with no robot moving. Asking on lets the planner name the move.
            Planner.Decide();
        }
        while (Planner is { Options.CustomStrategy: not null, NeedsDecision: true } && Planner.MovesGranted == granted);
    }

    /// <summary>
    /// Once all is over robots are switched off, and that is no loss. But a robot that comes back to life in the maze may wait for one.
    /// </summary>
    private void CheckTimeLimits()
    {
        if (_listenedMs - _checkedAt >= TickMs
            && (!Planner.HasEnded || Planner.Sessions.Any(session => session is { Presence.IsActive: true, Robot.IsAtDepot: false })))
        {
            _checkedAt = _listenedMs;
            _watchdog.Check(_listenedMs);
        }
    }

    /// <summary>Returns the time since the last step, less any stall.</summary>
    private long AdvanceClock(long nowMs, bool connected)
    {
        long gapMs = nowMs - (_steppedAt ?? nowMs);
        long elapsedMs = Math.Min(gapMs, LongestStepMs);
        _steppedAt = nowMs;
        if (!connected || gapMs >= StallAsOutageMs)
        {
            _outageMs += gapMs;
        }

        if (!connected)
        {
            return elapsedMs;
        }

        Pass(elapsedMs);
        if (_outageMs > 0)
        {
            // A board doubles its wait after each failure, so its next attempt is about as far off as the outage was long.
            long redialMs = Math.Min(_outageMs, LongestRedialMs);
            _watchdog.Restart(_listenedMs, _ => redialMs);
            _outageMs = 0;
        }

        return elapsedMs;
    }

    /// <summary>The receipt leaves with the other replies, and so after the commit of a box that is now whole.</summary>
    private void TakePiece(string robot, BoxPiece piece, ReadOnlySpan<byte> rows)
    {
        if (Planner.Find(robot)?.BootId == piece.BootId)
        {
            long held = Planner.Boxes.Take(robot, piece, rows, EpochMs + (_steppedAt ?? 0));
            byte[] receipt = new byte[BoxReceipt.Size];
            _outbox.Send(robot, receipt, new BoxReceipt { BootId = piece.BootId, Number = piece.Number, Held = held }.Write(receipt));
        }
    }

    /// <summary>A report from a boot that has not joined is dropped.</summary>
    private void TakeHealth(Session? session, HealthReport report)
    {
        if (session?.BootId == report.BootId)
        {
            RobotHealth? before = session.Health;
            Planner.TakeHealth(session, report);
            HealthReported?.Invoke(session, before);
        }
    }

    /// <summary>Throws replies away until it has a target: those of a replay were sent before the restart.</summary>
    private sealed class MutedDownlink : IDownlink
    {
        public IDownlink? Target { get; set; }

        public void Send(string robot, byte[] payload, int length) => Target?.Send(robot, payload, length);
    }
}
