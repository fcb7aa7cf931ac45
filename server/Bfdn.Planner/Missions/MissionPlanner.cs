using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>
/// The planner, as a state machine with no I/O and no clock. Its host passes in the messages it has, calls
/// <see cref="Decide"/>, stores what went to the <see cref="Journal"/>, and only then publishes the replies. This file has
/// its dealings with robots. Its other duties have a file each, named after them.
/// </summary>
public sealed partial class MissionPlanner
{
    private const int MostNoticesKept = 20;

    private readonly SessionTable _sessions;
    private readonly WallEvidence _evidence;
    private readonly WallReader _walls;
    private readonly Objective _objective;
    private readonly VisitHandler _visits;
    private readonly RequestHandler _requests;
    private readonly IDownlink _downlink;

    [NotState]
    private readonly List<Agent> _ready = [];

    [NotState]
    private readonly Queue<WallNotice> _notices = [];
    private bool _complete;

    /// <exception cref="ArgumentException">The options have an <see cref="OptionConflict"/>.</exception>
    public MissionPlanner(MissionOptions options, IDownlink downlink)
    {
        StrategyInfo strategy = StrategyCatalog.For(options);
        Options = options;
        Map = new Map(options.KnownDistance);
        Junctions = new JunctionService(Map);
        _downlink = downlink;
        _sessions = new SessionTable(options, Map);
        _evidence = new WallEvidence(options.ConfirmWalls);
        _walls = new WallReader(Map, _evidence, Notify);
        _objective = NewObjective();
        var context = new ModeContext(
            options, Map, _evidence, _walls, Junctions, _sessions.Agents, strategy.Create, () => Recalled || _complete, _objective);
        Mode = options switch
        {
            { SingleLane: true } => new SingleLaneMode(context, () => IsHalted),
            { UsesTags: true } => new TagMode(context),
            _ => new FreePassingMode(context),
        };
        MissionRules rules = strategy.Rules | Mode.Rules | (options.KnownDistance ? MissionRules.KnownDistance : 0);
        _visits = new VisitHandler(context, Mode);
        _requests = new RequestHandler(options, rules, _sessions, Mode, _visits, downlink);
    }

    /// <summary>Raised when readings of a wall disagree, and when the map is corrected.</summary>
    public event Action<WallNotice>? Noticed;

    public MissionOptions Options { get; }

    public Map Map { get; }

    public JunctionService Junctions { get; }

    public MissionMode Mode { get; }

    public IStrategy Strategy => Mode.Strategy;

    public IReadOnlyList<Session> Sessions => _sessions.Sessions;

    /// <summary>Told of every fact, in order.</summary>
    public Action<JournalEntry>? Journal { get; set; }

    /// <summary>Moves granted. Among tags, one grant is a whole trip.</summary>
    [field: NotState]
    public long MovesGranted { get; private set; }

    /// <summary>How often a robot has been told to look again.</summary>
    [field: NotState]
    public long LooksOrdered { get; private set; }

    /// <summary><see cref="Decide"/> has something to do.</summary>
    public bool NeedsDecision { get; private set; }

    /// <summary>At the last decision the objective had nothing left to visit or to read again.</summary>
    public bool Explored { get; private set; }

    /// <summary>A wall must be seen twice alike.</summary>
    public bool ConfirmsWalls => _evidence.IsConfirming;

    /// <summary>The sides of mapped cells that must be read again before the mission can be complete, each once.</summary>
    public IEnumerable<CellSide> UnsettledSides =>
        _evidence.Unsettled.Select(side => Map.NodeAt(side.Cell) == Map.None ? side.Reversed : side)
            .Where(side => Map.NodeAt(side.Cell) != Map.None);

    /// <summary>The last few things that <see cref="Noticed"/> told of, oldest first.</summary>
    public IReadOnlyCollection<WallNotice> RecentNotices => _notices;

    public MissionPhase Phase => this switch
    {
        { HasEnded: true } => _objective.HasFailed ? MissionPhase.Incomplete : MissionPhase.Complete,
        { Paused: true } => MissionPhase.Paused,
        { Sessions.Count: 0 } => MissionPhase.Running,
        { Mode.IsStuck: false, IsHalted: false } when _sessions.Agents.Exists(CanStillHelp) => MissionPhase.Running,
        _ => MissionPhase.Incomplete,
    };

    public Session? Find(string robot) => _sessions.Find(robot);

    /// <summary>Takes one message from a robot.</summary>
    public RequestOutcome Receive(string robot, byte[] payload, int length)
    {
        HandledRequest handled = _requests.Receive(robot, payload, length, _complete);
        if (handled.Outcome == RequestOutcome.Accepted)
        {
            Note(EntryKind.Request, robot, payload.AsSpan(0, length));
            DropEmptyCutOffCells();
        }

        if (handled.SuspectedWall is { } side)
        {
            SuspectWall(handled.Session!, side);
        }

        if (handled.Stop != StopReason.None)
        {
            Stop(handled.Session ?? _sessions.Add(robot), handled.Stop);
        }
        else if (handled.IsNewVisit)
        {
            Resolve(handled.Session!, _requests.Last);
        }

        return handled.Outcome;
    }

    /// <summary>Answers every robot that waits: with a move, a look, or the reason why there is neither.</summary>
    public void Decide()
    {
        if (!NeedsDecision)
        {
            return;
        }

        NeedsDecision = false;
        bool mayGrant = !Paused && Map.Count > 0 && !IsHalted && !AwaitsRobots;
        TimedRun?.Advance(isInterrupted: Paused || Recalled || IsHalted || !Mode.IsExplored);
        CheckComplete();
        InviteNext();
        if (mayGrant)
        {
            FindReadyRobots();
            Steer(_ready);
            NeedsDecision |= Mode.NeedsDecision;
            CheckComplete();
        }

        foreach (Session session in _sessions.Sessions)
        {
            if (session.State == SessionState.Asking)
            {
                Answer(session, mayGrant);
            }
        }

        // In lock step, a robot that has just been granted its move out of the root has freed it.
        InviteNext();
    }

    /// <summary>Gives up on a silent robot until it is heard again. Returns false if that changes nothing.</summary>
    public bool GiveUpOn(string robot)
    {
        Session? session = Find(robot);
        if (session is { Awaited: true })
        {
            session.Awaited = false;
            NeedsDecision = true;
        }

        if (session is not { Silent: false, State: not SessionState.Removed })
        {
            return false;
        }

        session.Silent = true;
        _requests.Withdraw(session, AgentState.Lost);
        if (session.Agent.IsInvited)
        {
            // It may have been put down before it fell silent.
            session.Agent.State = AgentState.Lost;
        }

        Note(EntryKind.Silent, robot);
        return true;
    }

    private static bool CanStillHelp(Agent agent) =>
        agent is { IsInvited: true, State: AgentState.Absent }
            || (agent.State == AgentState.Active && (agent.IsAvailable || !agent.IsAtRoot));

    private static bool IsReady(Session session) =>
        session is { State: SessionState.Asking, Stalled: false, Unconfirmed: false, Agent.State: AgentState.Active };

    private void Resolve(Session session, Request visit)
    {
        bool readWalls = visit is { OnGrid: true, Blocked: false };
        if (readWalls && _walls.Judge(session) is not StopReason.None and var reason)
        {
            Stop(session, reason);
        }
        else if (readWalls && _walls.NeedsLook(session) && !(Mode.ComesBack(session) && session.Agent.IsMoving))
        {
            Look(session, isNewReading: false);
        }
        else
        {
            _visits.Conclude(session, visit);
            if (visit.Blocked && WallReader.IsLost(session))
            {
                Stop(session, StopReason.KeptDisagreeing);
            }
        }
    }

    private void FindReadyRobots()
    {
        _ready.Clear();
        foreach (Session session in _sessions.Sessions)
        {
            // A robot that was blocked, or backs out of a node beyond its memory, has its move already.
            if (!IsReady(session) || session.Agent.IsMoving)
            {
                continue;
            }

            if (_visits.CouldSettleOwnCell(session))
            {
                Look(session, isNewReading: true);
            }
            else
            {
                _ready.Add(session.Agent);
            }
        }
    }

    /// <param name="isNewReading">The robot's last visit has been concluded, and it has been waiting since.</param>
    private void Look(Session session, bool isNewReading)
    {
        if (isNewReading)
        {
            _visits.BeginReading(session);
        }

        if (!session.Agent.IsMoving)
        {
            Mode.BeginLook(session.Agent);
        }

        _requests.Look(session);
        session.State = SessionState.Looking;
        session.Agent.IsLooking = true;
        LooksOrdered++;
        Note(EntryKind.Look, session.Name, isNewReading ? [1] : []);
    }

    private void SuspectWall(Session session, CellSide side)
    {
        _visits.SuspectWall(session, side);
        Note(EntryKind.SuspectedWall, session.Name, [.. CellPayload(side.X, side.Y), (byte)side.Side]);
    }

    /// <summary>Cells that are cut off stay on the map only for the robots among them.</summary>
    private void DropEmptyCutOffCells()
    {
        if (Map.IsSplit && _sessions.Agents.TrueForAll(agent => Map.InTree(agent.Node)))
        {
            _visits.RedrawMap();
        }
    }

    /// <summary>Finds what is explored and who is parked, and takes back a completion that no longer holds.</summary>
    private void UpdateProgress()
    {
        Explored = Mode.IsExplored;

        // A robot that was given up may be heard again behind a wall, and then it is a live robot that cannot come home.
        _complete &= Explored && !(Map.IsSplit && _sessions.Agents.Exists(IsActiveAndCutOff));
        FindParked();
    }

    private void CheckComplete()
    {
        UpdateProgress();
        if (!_complete && Explored && !IsOnTimedRun && !IsHalted && !AwaitsRobots && Mode.Depot?.Invited is null && AllAreHome(heard: true))
        {
            _complete = true;
            Note(EntryKind.Complete);
        }
    }

    private bool IsActiveAndCutOff(Agent agent) => agent.State == AgentState.Active && !Map.InTree(agent.Node);

    /// <param name="heard">Also require that each has been heard since the journal was resumed.</param>
    private bool AllAreHome(bool heard)
    {
        IEnumerable<Session> active = Sessions.Where(session => session.Agent.State == AgentState.Active);
        return active.Any() && active.All(session => session.Agent.IsAtDepot && !(heard && session.Unconfirmed));
    }

    private void Answer(Session session, bool mayGrant)
    {
        Agent agent = session.Agent;
        if (agent.IsMoving && MoveEncoder.OrderOverflow(session) is not Overflow.None and var overflow)
        {
            agent.Abandon();
            agent.Take(Ports.None);
            agent.Overflow = overflow;
            NeedsDecision = true;
        }

        if (!agent.IsMoving || !mayGrant || !IsReady(session))
        {
            _requests.Hold(session, WhyHeld(agent));
        }
        else if (Mode.Encode(session) is { } go)
        {
            session.Memory.Follow(go, session.PortBits);
            Grant(session, go);
        }
        else
        {
            Stop(session, StopReason.OutOfMemory);
        }
    }

    private void Grant(Session session, Reply go)
    {
        session.Answer(go, _downlink);
        session.State = SessionState.Moving;
        MovesGranted++;
        Note(EntryKind.Grant, session.Name, session.LastAnswer);
    }

    private HoldReason WhyHeld(Agent agent) => agent.IsAtDepot switch
    {
        true when _complete => HoldReason.Complete,
        _ when Paused => HoldReason.Paused,
        true when agent.Overflow != Overflow.None => HoldReason.BeyondCapacity,
        _ => HoldReason.Wait,
    };

    private void Notify(WallNotice notice)
    {
        _notices.Enqueue(notice);
        if (_notices.Count > MostNoticesKept)
        {
            _notices.Dequeue();
        }

        Noticed?.Invoke(notice);
    }

    private void Note(EntryKind kind, string robot = "", ReadOnlySpan<byte> payload = default)
    {
        NeedsDecision = true;
        Journal?.Invoke(new JournalEntry(kind, robot, payload.ToArray()));
    }
}
