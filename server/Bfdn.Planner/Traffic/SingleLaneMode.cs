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
    private readonly ReservationTable _reservations;
    private readonly Obstacles _obstacles;
    private readonly OcclusionFilter _occlusion;
    private readonly SingleLaneMoveEncoder _encoder;
    private readonly JobSwapper _swapper;
    private readonly MoveArbiter _arbiter;
    private Detour? _detour;
    private bool _stuck;
    private bool _cutShort;

    /// <summary>While robots go out one at a time, the one that works.</summary>
    private Agent? _onlyWorker;

    public SingleLaneMode(ModeContext context)
        : base(context)
    {
        _reservations = new ReservationTable(Map, context.Options);
        _obstacles = new Obstacles(Map, _reservations, context.Agents);
        _occlusion = new OcclusionFilter(Map, _reservations, context.Options);
        _encoder = new SingleLaneMoveEncoder(Map);
        _arbiter = new MoveArbiter(_reservations, _obstacles);
        List<Agent> virtualRobots = [];
        Strategy = context.CreateStrategy(virtualRobots);
        _swapper = new JobSwapper(Map, _reservations, context.Agents, new RecallFilter(Strategy, context.IsRecalled), virtualRobots);
    }

    public override IStrategy Strategy { get; }

    public override bool OnDetour => _detour is not null;

    public override bool OneAtATime => Map.Count > 0 && _reservations.EdgesEndAnywhere;

    public override bool IsStuck => _stuck;

    /// <summary>Some wall of the map may have been a robot.</summary>
    public bool HasUncertainWalls => _occlusion.UncertainWalls.Count > 0;

    internal override MissionRules Rules => MissionRules.SingleLane;

    internal override bool IsExplored => Map.IsComplete && !HasUncertainWalls;

    internal override bool NeedsDecision => _cutShort;

    internal override bool ReservesNodes => true;

    public override Blockage? FindBlockage() => _obstacles.FindBlockage(_occlusion.UncertainWalls.Count);

    public override Agent? StrategyAgentOf(Agent robot) => OnDetour ? null : _swapper.VirtualRobotOf(robot);

    internal override void Decide(IReadOnlyList<Agent> ready)
    {
        // A robot whose memory is too narrow for the root's ports stays there.
        List<Agent> able = [.. ready.Where(robot => robot.Overflow == Overflow.None)];
        _cutShort = false;
        if (_detour is null && !FollowStrategy(able))
        {
            _detour = new Detour(Map, _reservations, _obstacles, _occlusion, Context.Agents);
        }

        if (_detour is not null)
        {
            bool recalled = Context.IsRecalled();
            _detour.Prepare(able);
            _arbiter.Admit(able, robot => _detour.DesiredPort(robot, recalled));
            _stuck = _obstacles.Lost.Any() && IsAtAStandstill(_detour);
        }
    }

    internal override void Leave(Agent agent)
    {
        if (_detour is null)
        {
            _swapper.Leave(agent);
        }

        if (agent.State == AgentState.Absent)
        {
            _reservations.Vacate(agent);
        }
    }

    internal override Reply Encode(Session session) => _encoder.For(session);

    private protected override Observation FilterFirstLook(in Observation seen) => _occlusion.AtStart(seen);

    private protected override bool Arrive(Session session, Request visit)
    {
        Agent robot = session.Agent;
        if (!_occlusion.Enter(robot, ObserveAhead(session, visit)))
        {
            return false;
        }

        robot.Arrive();
        _reservations.Settle(robot);
        if (_detour is null)
        {
            _swapper.Arrived(robot);
        }

        return true;
    }

    /// <summary>No robot has anywhere to go, even without a recall, and yet there is work left or a robot is not home.</summary>
    private bool IsAtAStandstill(Detour detour)
    {
        List<Agent> working = [.. Context.Agents.Where(robot => robot is { State: AgentState.Active, Overflow: Overflow.None })];
        return working.TrueForAll(robot => !robot.IsMoving && detour.DesiredPort(robot, recalled: false) == Ports.None)
            && (!Map.IsComplete || HasUncertainWalls || working.Exists(robot => robot.Node != Map.Root));
    }

    /// <summary>Returns false, with no move granted, if a lost robot is in the way.</summary>
    private bool FollowStrategy(List<Agent> able)
    {
        if (OneAtATime)
        {
            if (_obstacles.Lost.Any())
            {
                return false;
            }

            _onlyWorker = _onlyWorker is { State: AgentState.Active, Overflow: Overflow.None } ? _onlyWorker : able.FirstOrDefault();
            able = able.FindAll(robot => robot == _onlyWorker);
        }

        bool settled = _swapper.Decide(able);
        if (Context.IsRecalled())
        {
            // A job that waits to leave the root keeps its move for when work resumes.
            able = able.FindAll(robot => robot.Node != Map.Root);
        }

        if (able.Exists(_swapper.IsObstructed))
        {
            return false;
        }

        _arbiter.Admit(able, _swapper.DesiredPort);
        _cutShort = !settled;
        return true;
    }
}
