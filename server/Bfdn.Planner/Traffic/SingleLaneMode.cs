using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Robots that cannot pass each other. The <see cref="JobSwapper"/> or the <see cref="Detour"/> says where each robot wants
/// to go, and the <see cref="MoveArbiter"/> grants the moves that are safe. docs/traffic.md argues why robots neither
/// collide nor wait for ever.
/// </summary>
internal sealed class SingleLaneMode : MissionMode
{
    private const int AllSides = 15;

    private readonly ReservationTable _reservations;
    private readonly Obstacles _obstacles;
    private readonly SingleLaneMoveEncoder _encoder;
    private readonly MoveArbiter _arbiter;
    private readonly RunOnPlanner _runOns;
    private readonly Func<bool> _robotIsAstray;
    private readonly CellDepot? _depot;

    // One of these two steers. While a journal is replayed, neither does.
    private JobSwapper? _swapper;
    private Detour? _detour;
    private bool _restoring;

    /// <summary>The latest. Until it is over, it steers in place of the detour.</summary>
    private TimedRun? _timedRun;

    /// <summary>While robots go out one at a time, the one that works.</summary>
    private Agent? _onlyWorker;

    /// <param name="robotIsAstray">Whether some robot may be in the maze at a place that the planner does not know.</param>
    public SingleLaneMode(ModeContext context, Func<bool> robotIsAstray)
        : base(context)
    {
        _robotIsAstray = robotIsAstray;
        _reservations = new ReservationTable(Map, context.Options, context.Evidence);
        _obstacles = new Obstacles(Map, _reservations, context.Agents);
        _runOns = new RunOnPlanner(Map, _reservations);
        _encoder = new SingleLaneMoveEncoder(Map);
        _arbiter = new MoveArbiter(_reservations, _obstacles);
        _depot = context.Options.RootIsCell ? new CellDepot(Map, _reservations, context.Agents) : null;
        Restart();
    }

    public override bool OnDetour => _detour is not null && !(IsParking && !_obstacles.Lost.Any());

    public override bool OneAtATime => Map.Count > 0 && _reservations.EdgesEndAnywhere;

    internal override MissionRules Rules => MissionRules.SingleLane;

    internal override bool ReservesNodes => true;

    internal override IDepot? Depot => _depot;

    /// <summary>
    /// Strategies bring every robot to the root, so where that holds one the detour takes them home. Robots that are walled in
    /// first look for a way out.
    /// </summary>
    private bool IsParking => _depot is not null && ((IsExplored && !Map.IsSplit) || Context.IsRecalled());

    /// <summary>Jobs change robots, so under the strategy no particular robot can be brought home.</summary>
    private bool RobotIsSentHome =>
        _depot?.AwaitsLift ?? Context.Agents.Any(robot => robot is { SentHome: true, State: AgentState.Active, IsAtRoot: false });

    private bool StrategyCanSteer => Context.Agents.All(robot => robot.IsOnTree);

    public override Blockage? FindBlockage() => Map.Count == 0
        ? null
        : _obstacles.FindBlockage(Context.Evidence.Unsettled.Count(side => Context.Evidence.Score(side) == 0));

    public override Agent? StrategyAgentOf(Agent robot) => _swapper?.VirtualRobotOf(robot);

    internal override void Decide(IReadOnlyList<Agent> ready)
    {
        // A robot whose memory is too narrow for the root's ports stays there, as does one that was sent home.
        List<Agent> able = [.. ready.Where(robot => robot.IsAvailable || robot.Node != Map.Root)];
        bool needsDetour = NeedsDetour || RobotIsSentHome || IsParking;
        NeedsDecision = IsStuck = false;
        if (_detour is not null && !needsDetour && !_obstacles.Lost.Any() && StrategyCanSteer)
        {
            Restart();
        }

        if (_swapper is not null && !needsDetour && FollowStrategy(_swapper, able))
        {
            if (!NeedsDecision && able.TrueForAll(robot => _reservations.RunOnOf(robot) is null))
            {
                RestartIfIdle(ready);
            }

            return;
        }

        _swapper = null;
        _detour ??= NewDetour();
        _detour.Prepare(able, IsParking);
        bool recalled = Context.IsRecalled() || IsParking;
        _arbiter.Admit(able, robot => _detour.DesiredPort(robot, recalled));
        IsStuck = IsAtAStandstill(_detour);
    }

    internal override void Follow(TimedRun run, IReadOnlyList<Agent> ready)
    {
        NeedsDecision = IsStuck = false;
        _timedRun = run;
        _swapper = null;
        _detour ??= NewDetour();
        _arbiter.Admit([.. ready], run.DesiredPort);
    }

    internal override void Leave(Agent agent)
    {
        _swapper?.Leave(agent);
        if (agent is { State: AgentState.Absent, IsInvited: false })
        {
            _reservations.Vacate(agent);
            _reservations.ReleaseRunOn(agent);
        }
    }

    internal override void Restart()
    {
        if (_restoring)
        {
            return;
        }

        List<Agent> virtualRobots = JobSwapper.VirtualRobotsFor(Map, Context.Agents);
        StartStrategy(virtualRobots);
        _detour = StrategyCanSteer ? null : NewDetour();
        _swapper = _detour is not null
            ? null
            : new JobSwapper(Map, _reservations, Context.Agents, new RecallFilter(Strategy, StrategyIsStopped), virtualRobots);
        _onlyWorker = Context.Agents.FirstOrDefault(robot => robot is { State: AgentState.Active, IsAtRoot: false });
    }

    internal override Reply Encode(Session session)
    {
        Reply go = _encoder.For(session);
        Agent robot = session.Agent;
        go.RunOn = session.Has(RobotFeatures.DriveOn) && Map.OnGrid ? _runOns.Reserve(robot, NextSideOf(robot)) : RunOn.None;
        go.Gaps = session.Has(RobotFeatures.KnownGaps) && Map.OnGrid ? _encoder.GapsAlong(robot, Context.Evidence) : KnownGaps.None;
        return go;
    }

    internal override bool EndRunOn(Agent robot) => _reservations.ReleaseRunOn(robot);

    internal override int Identify(Session session, Request visit, in Observation seen)
    {
        Agent robot = session.Agent;
        int node = Updater.Identify(robot.Node, robot.Exit, seen);
        bool closesLoop = node >= 0 && Map.Neighbour(robot.Node, robot.Exit) == Map.Unexplored;
        return closesLoop && (Context.Options.NoLoops || _reservations.Holder(_reservations.SlotOf(node)) is not null)
            ? MapUpdater.Impossible
            : node;
    }

    internal override void Arrive(Session session, Request visit, int node, in Observation seen)
    {
        Agent robot = session.Agent;
        Updater.Enter(robot.Node, robot.Exit, node, seen);
        robot.Arrive();
        _reservations.Settle(robot);
        _swapper?.Arrived(robot);
    }

    internal override void CancelMove(Agent robot)
    {
        base.CancelMove(robot);
        _reservations.Settle(robot);
    }

    internal override int BeginLook(Agent robot)
    {
        (int X, int Y) cell = Map.Count == 0 ? default : Map.Cell(robot.Node);
        _reservations.BeginReading(robot, cell);
        return OccludedInMaze(robot, cell);
    }

    internal override int Occluded(Session session)
    {
        if (_robotIsAstray())
        {
            return AllSides;
        }

        if (session.State != SessionState.Welcomed)
        {
            return OccludedInMaze(session.Agent, session.Reading.Cell);
        }

        // Only a sure wall can have hidden no robot.
        return CellSide.Around((0, 0))
            .Where(side => Context.Evidence.Score(side) < WallEvidence.Sure)
            .Where(side => _reservations.Holder(side.Beyond) is not null
                || _reservations.RootSurroundings.HadOther(side.Side, session.Agent))
            .Sum(side => 1 << side.Side);
    }

    internal override void NoteNotPlaced(Agent robot) => _reservations.RootSurroundings.NoteNotPlaced(robot);

    internal override void BeginRestore()
    {
        _restoring = true;
        _swapper = null;
    }

    internal override void RestoreGrant(Session session, Reply go, int port)
    {
        // A robot that was blocked tries the same move again, and holds its slots already.
        if (!session.Agent.IsMoving)
        {
            _reservations.Grant(session.Agent, port);
        }

        if (go.RunOn != RunOn.None)
        {
            _runOns.Restore(session.Agent);
        }
    }

    internal override void EndRestore()
    {
        _restoring = false;
        Restart();
    }

    private int? NextSideOf(Agent robot)
    {
        if (_timedRun is { IsOver: false })
        {
            return _timedRun.NextSide();
        }

        if (_detour is not null)
        {
            return IsExplored || Context.IsRecalled() ? _detour.NextSideHome(robot) : null;
        }

        return _swapper?.VirtualRobotWith(robot) is { } agent ? Strategy.NextSideOf(agent) : null;
    }

    private int OccludedInMaze(Agent robot, (int X, int Y) cell) => _obstacles.MayJudgeRootWall
        ? _reservations.Occluded(robot) & ~CellSide.Around(cell).Where(side => side.Beyond == default).Sum(side => 1 << side.Side)
        : _reservations.Occluded(robot);

    private Detour NewDetour() => new(Map, _reservations, _obstacles, Objective, Context.Agents, _depot);

    /// <summary>No robot has anywhere to go, even without a recall, and yet there is work left or a robot is not home.</summary>
    private bool IsAtAStandstill(Detour detour)
    {
        List<Agent> working = [.. Context.Agents.Where(robot => robot is { State: AgentState.Active, Overflow: Overflow.None })];
        return _depot?.Invited is not { State: AgentState.Absent }
            && working.TrueForAll(robot => robot is { IsMoving: false, IsLooking: false } && detour.DesiredPort(robot, false) == Ports.None)
            && (!IsExplored || working.Exists(robot => !robot.IsAtDepot));
    }

    /// <summary>Returns false, with no move granted, if a lost robot is in the way.</summary>
    private bool FollowStrategy(JobSwapper swapper, List<Agent> able)
    {
        if (OneAtATime)
        {
            if (_obstacles.Lost.Any() || Context.Agents.Any(robot => robot != _onlyWorker && _reservations.IsInMaze(robot)))
            {
                return false;
            }

            _onlyWorker = _onlyWorker is { State: AgentState.Active, IsAvailable: true } ? _onlyWorker : able.FirstOrDefault();
            able = able.FindAll(robot => robot == _onlyWorker);
        }

        bool settled = swapper.Decide(able);
        if (StrategyIsStopped())
        {
            // A job that waits to leave the root keeps its move for when work resumes.
            able = able.FindAll(robot => robot.Node != Map.Root);
        }

        if (able.Exists(swapper.IsObstructed))
        {
            return false;
        }

        if (_depot is { QueueWaits: true } && settled && !OneAtATime)
        {
            AdmitAndMakeWay(swapper, able, _depot);
        }
        else
        {
            _arbiter.Admit(able, swapper.DesiredPort);
        }

        NeedsDecision = !settled;
        return true;
    }

    /// <summary>Idle robots clear the root for the queue. Meanwhile none catches up with its job, which could fill the gap again.</summary>
    private void AdmitAndMakeWay(JobSwapper swapper, List<Agent> able, CellDepot depot)
    {
        HashSet<Agent> idle = [.. able.Where(swapper.IsIdle)];
        (Agent? wayMaker, int port) = depot.FindWayMaker(idle) ?? default;
        able = able.FindAll(robot => robot == wayMaker || !idle.Contains(robot));
        _arbiter.Admit(able, robot => robot == wayMaker ? port : swapper.DesiredPort(robot));
        if (wayMaker is { IsMoving: true })
        {
            swapper.MakesWay(wayMaker);
        }
    }
}
