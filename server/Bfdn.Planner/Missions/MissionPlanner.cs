using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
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
    private readonly MoveEncoder _grants;
    private readonly IDownlink _downlink;
    private readonly IStrategy _dispatch;

    [NotState]
    private readonly List<Agent> _ready = [];
    private bool _complete;

    public MissionPlanner(MissionOptions options, IDownlink downlink)
    {
        StrategyInfo strategy = StrategyCatalog.For(options);
        (Options, _downlink) = (options, downlink);
        _sessions = new SessionTable(options, Map);
        _grants = new MoveEncoder(Map);
        Junctions = new JunctionService(Map, options.KnownDistance);
        Lane = options.SingleLane ? new SingleLane(options, Map, _sessions.Agents, Create, KeepsHome) : null;
        Strategy = Lane?.Strategy ?? Create(_sessions.Agents);
        _dispatch = Lane ?? (IStrategy)new RecallFilter(Strategy, KeepsHome);
        MissionRules rules = strategy.Rules | (options.UsesTags ? MissionRules.Tags : 0)
            | (options.KnownDistance ? MissionRules.KnownDistance : 0) | (options.SingleLane ? MissionRules.SingleLane : 0);
        _requests = new RequestHandler(options, rules, _sessions, new VisitHandler(options, Map, Lane), _dispatch, downlink);

        IStrategy Create(IReadOnlyList<Agent> agents) => strategy.Create(new StrategyContext(options, Map, Junctions, agents));
        bool KeepsHome() => Recalled || _complete;
    }

    public MissionOptions Options { get; }

    public Map Map { get; } = new();

    public JunctionService Junctions { get; }

    public IStrategy Strategy { get; }

    /// <summary>Null under free passing.</summary>
    public SingleLane? Lane { get; }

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

    public MissionPhase Phase =>
        _complete && Lane is not { IsStuck: true } ? MissionPhase.Complete
        : Paused ? MissionPhase.Paused
        : Sessions.Count == 0 || (_sessions.Agents.Exists(CanStillHelp) && Lane is not { IsStuck: true }) ? MissionPhase.Running
        : MissionPhase.Incomplete;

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

            _dispatch.Decide(_ready);
            NeedsDecision = Lane is { IsUnsettled: true };
            Explored |= Options.UsesTags && _dispatch.Explored;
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
        if (Lane is not null && !session.Silent)
        {
            _requests.Withdraw(session, AgentState.Lost);
        }
        else
        {
            _requests.Withdraw(session, AgentState.Absent);
            session.Agent.Place();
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
        (Paused, Recalled) = (paused, recalled);
        Note(kind);
    }

    private void CheckComplete()
    {
        Explored |= !Options.UsesTags && Map.IsComplete && Lane is not { HasUncertainWalls: true };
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
            (agent.Overflow, NeedsDecision) = (misfit, true);
        }

        if (agent.IsMoving && IsReady(session))
        {
            session.Answer(Lane?.Grant(session) ?? _grants.For(session), _downlink);
            session.State = SessionState.Moving;
            MovesGranted++;
            Note(EntryKind.Grant, session.Name, session.LastAnswer);
        }
        else
        {
            _requests.Hold(
                session,
                _complete && IsAtRoot(agent) ? HoldReason.Complete
                : Paused ? HoldReason.Paused
                : agent.Overflow != Overflow.None && IsAtRoot(agent) ? HoldReason.BeyondCapacity
                : HoldReason.Wait);
        }
    }

    private void Note(EntryKind kind, string robot = "", ReadOnlySpan<byte> payload = default)
    {
        NeedsDecision = true;
        Journal?.Invoke(new JournalEntry(kind, robot, payload.ToArray()));
    }
}
