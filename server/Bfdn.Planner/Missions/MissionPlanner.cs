using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>
/// The planner, as a state machine with no I/O and no clock. Its host passes in the messages it has, calls
/// <see cref="Decide"/>, stores what went to the <see cref="Journal"/>, and only then publishes the replies.
/// </summary>
public sealed class MissionPlanner
{
    private readonly SessionTable _sessions;
    private readonly RequestHandler _requests;
    private readonly IDownlink _downlink;

    [NotState]
    private readonly List<Agent> _ready = [];
    private bool _complete;

    public MissionPlanner(MissionOptions options, IDownlink downlink)
    {
        StrategyInfo strategy = StrategyCatalog.For(options);
        Options = options;
        _downlink = downlink;
        _sessions = new SessionTable(options, Map);
        Junctions = new JunctionService(Map, options.KnownDistance);
        var context = new ModeContext(
            options, Map, _sessions.Agents, agents => strategy.Create(new StrategyContext(options, Map, Junctions, agents)),
            () => Recalled || _complete);
        Mode = options switch
        {
            { SingleLane: true } => new SingleLaneMode(context),
            { UsesTags: true } => new TagMode(context),
            _ => new FreePassingMode(context),
        };
        MissionRules rules = strategy.Rules | Mode.Rules | (options.KnownDistance ? MissionRules.KnownDistance : 0);
        _requests = new RequestHandler(options, rules, _sessions, Mode, downlink);
    }

    public MissionOptions Options { get; }

    public Map Map { get; } = new();

    public JunctionService Junctions { get; }

    public MissionMode Mode { get; }

    public IStrategy Strategy => Mode.Strategy;

    public IReadOnlyList<Session> Sessions => _sessions.Sessions;

    /// <summary>Told of every change, in order.</summary>
    public Action<JournalEntry>? Journal { get; set; }

    public bool Paused { get; private set; }

    public bool Recalled { get; private set; }

    /// <summary>Moves granted. Among tags, one grant is a whole trip.</summary>
    [field: NotState]
    public long MovesGranted { get; private set; }

    /// <summary><see cref="Decide"/> has something to do.</summary>
    public bool NeedsDecision { get; private set; }

    /// <summary>Every node has been visited.</summary>
    public bool Explored { get; private set; }

    public MissionPhase Phase => this switch
    {
        { _complete: true, Mode.IsStuck: false } => MissionPhase.Complete,
        { Paused: true } => MissionPhase.Paused,
        { Sessions.Count: 0 } => MissionPhase.Running,
        { Mode.IsStuck: false } when _sessions.Agents.Exists(CanStillHelp) => MissionPhase.Running,
        _ => MissionPhase.Incomplete,
    };

    public Session? Find(string robot) => _sessions.Find(robot);

    public RequestOutcome Receive(string robot, byte[] payload, int length)
    {
        RequestOutcome outcome = _requests.Receive(robot, payload, length);
        if (outcome == RequestOutcome.Accepted)
        {
            Note(EntryKind.Request, robot, payload.AsSpan(0, length));
        }

        return outcome;
    }

    /// <summary>Answers every robot that waits: with a move, or with the reason why there is none.</summary>
    public void Decide()
    {
        if (!NeedsDecision)
        {
            return;
        }

        Note(EntryKind.Decide);
        NeedsDecision = false;
        CheckComplete();
        if (!Paused && Map.Count > 0)
        {
            _ready.Clear();
            foreach (Session session in _sessions.Sessions)
            {
                if (IsReady(session) && !session.BackingOut)
                {
                    _ready.Add(session.Agent);
                }
            }

            Mode.Decide(_ready);
            NeedsDecision = Mode.NeedsDecision;
            CheckComplete();
        }

        foreach (Session session in _sessions.Sessions)
        {
            if (session.State == SessionState.Asking)
            {
                Answer(session);
            }
        }
    }

    /// <summary>Gives up on a silent robot until it is heard again. Returns false if that changes nothing.</summary>
    public bool GiveUpOn(string robot)
    {
        if (Find(robot) is not { Silent: false } session)
        {
            return false;
        }

        session.Silent = true;
        _requests.Withdraw(session, AgentState.Lost);
        Note(EntryKind.Silent, robot);
        return true;
    }

    /// <summary>The operator has lifted a robot out and put it at the root, facing north. Returns false for an unknown name.</summary>
    public bool CarryBack(string robot)
    {
        if (Find(robot) is not { } session)
        {
            return false;
        }

        // In a single lane, one that still talks keeps its cells until it joins again: it may be carrying out a grant.
        if (Mode.ReservesNodes && !session.Silent)
        {
            _requests.Withdraw(session, AgentState.Lost);
        }
        else
        {
            _requests.Withdraw(session, AgentState.Absent);
            session.Agent.PlaceAtRoot();
        }

        session.State = SessionState.CarriedBack;
        session.Joins++;
        Note(EntryKind.CarriedBack, robot);
        return true;
    }

    /// <summary>No more moves are granted until <see cref="Resume"/> or <see cref="Recall"/>.</summary>
    public void Pause() => Command(EntryKind.Pause, paused: true, Recalled);

    /// <summary>Ends a pause or a recall.</summary>
    public void Resume() => Command(EntryKind.Resume, paused: false, recalled: false);

    /// <summary>Brings every robot to the root and keeps it there. Among tags, each first ends its trip.</summary>
    public void Recall() => Command(EntryKind.Recall, paused: false, recalled: true);

    private static bool CanStillHelp(Agent agent) =>
        agent.State == AgentState.Active && (agent.Overflow == Overflow.None || !IsAtRoot(agent));

    private static bool IsAtRoot(Agent agent) => agent.Node == Map.Root && !agent.IsMoving;

    private bool IsReady(Session session) =>
        session is { State: SessionState.Asking, Stalled: false, Agent.State: AgentState.Active } && !Paused;

    private void Command(EntryKind kind, bool paused, bool recalled)
    {
        Paused = paused;
        Recalled = recalled;
        Note(kind);
    }

    private void CheckComplete()
    {
        Explored |= Mode.IsExplored;
        _complete |= Explored && _sessions.Agents.Exists(agent => agent.State == AgentState.Active)
            && _sessions.Agents.TrueForAll(agent => agent.State != AgentState.Active || IsAtRoot(agent));
    }

    private void Answer(Session session)
    {
        Agent agent = session.Agent;
        if (agent.IsMoving && MoveEncoder.OrderOverflow(session) is not Overflow.None and var misfit)
        {
            agent.Abandon();
            agent.Take(Ports.None);
            agent.Overflow = misfit;
            NeedsDecision = true;
        }

        if (agent.IsMoving && IsReady(session))
        {
            session.Answer(Mode.Encode(session), _downlink);
            session.State = SessionState.Moving;
            MovesGranted++;
            Note(EntryKind.Grant, session.Name, session.LastAnswer);
        }
        else
        {
            _requests.Hold(session, WhyHeld(agent));
        }
    }

    private HoldReason WhyHeld(Agent agent) => IsAtRoot(agent) switch
    {
        true when _complete => HoldReason.Complete,
        _ when Paused => HoldReason.Paused,
        true when agent.Overflow != Overflow.None => HoldReason.BeyondCapacity,
        _ => HoldReason.Wait,
    };

    private void Note(EntryKind kind, string robot = "", ReadOnlySpan<byte> payload = default)
    {
        NeedsDecision = true;
        Journal?.Invoke(new JournalEntry(kind, robot, payload.ToArray()));
    }
}
