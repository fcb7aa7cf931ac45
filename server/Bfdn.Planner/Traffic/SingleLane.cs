using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// The layer between a strategy and robots that cannot pass each other. The <see cref="JobSwapper"/> or the <see cref="Detour"/>
/// says where each robot wishes to go, and this grants the wishes whose place is free, longest waiting first.
/// docs/traffic.md argues why robots neither collide nor wait for ever.
/// </summary>
public sealed class SingleLane : IStrategy
{
    private readonly Map _map;
    private readonly IReadOnlyList<Agent> _robots;
    private readonly Func<bool> _recalled;
    private readonly ReservationTable _reservations;
    private readonly Obstacles _obstacles;
    private readonly OcclusionFilter _occlusion;
    private readonly SingleLaneMoveEncoder _steering;
    private readonly JobSwapper _swapper;
    private readonly MoveArbiter _arbiter;
    private Detour? _detour;

    /// <summary>Where a dangling edge may end anywhere, the one robot that works.</summary>
    private Agent? _pilot;

    /// <param name="createStrategy">Makes the strategy, given the virtual robots that it is to take for the robots.</param>
    /// <param name="recalled">Whether robots are to come to the root and stay there.</param>
    public SingleLane(
        MissionOptions options, Map map, IReadOnlyList<Agent> robots, Func<IReadOnlyList<Agent>, IStrategy> createStrategy,
        Func<bool> recalled)
    {
        (_map, _robots, _recalled) = (map, robots, recalled);
        _reservations = new ReservationTable(map, options);
        _obstacles = new Obstacles(map, _reservations, robots);
        _occlusion = new OcclusionFilter(map, _reservations, options);
        _steering = new SingleLaneMoveEncoder(map);
        _arbiter = new MoveArbiter(_reservations, _obstacles);
        List<Agent> virtualRobots = [];
        Strategy = createStrategy(virtualRobots);
        _swapper = new JobSwapper(map, _reservations, robots, new RecallFilter(Strategy, recalled), virtualRobots);
    }

    public IStrategy Strategy { get; }

    /// <summary>A lost robot has barred the strategy's way, and the layer steers for the rest of the mission.</summary>
    public bool OnDetour => _detour is not null;

    /// <summary>Robots go out one at a time, for the world is not a grid and may have loops.</summary>
    public bool OneAtATime => _map.Count > 0 && _reservations.EdgesEndAnywhere;

    /// <summary>At the last decision, lost robots kept the others from what is left to do, or from getting home.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>The last decision was cut short, and another is needed even without news.</summary>
    public bool IsUnsettled { get; private set; }

    /// <summary>Some wall of the map may have been a robot.</summary>
    public bool HasUncertainWalls => _occlusion.UncertainWalls.Count > 0;

    /// <summary>The lost robots in the maze and what they cut off, or null with none.</summary>
    public Blockage? FindBlockage() => Blockage.Find(_map, _reservations, _obstacles, _robots, _occlusion.UncertainWalls.Count);

    /// <summary>The strategy's robot whose job this one carries, while the strategy steers.</summary>
    public Agent? VirtualRobotOf(Agent robot) => OnDetour ? null : _swapper.VirtualRobotOf(robot);

    public void Decide(IReadOnlyList<Agent> ready)
    {
        // A robot whose memory is too narrow for the root's ports stays there.
        List<Agent> able = [.. ready.Where(robot => robot.Overflow == Overflow.None)];
        IsUnsettled = false;
        if (_detour is null && !FollowStrategy(able))
        {
            _detour = new Detour(_map, _reservations, _obstacles, _occlusion, _robots);
        }

        if (_detour is not null)
        {
            bool recalled = _recalled();
            _detour.Prepare(able);
            _arbiter.Admit(able, robot => _detour.DesiredPort(robot, recalled));
            IsStuck = _obstacles.Lost.Any() && IsAtAStandstill(_detour);
        }
    }

    public void Leave(Agent agent)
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

    public Reply Grant(Session session) => _steering.For(session);

    public Observation AtStart(in Observation seen) => _occlusion.AtStart(seen);

    /// <summary>Ends a robot's move. Returns false, with nothing changed, if what it saw cannot be true.</summary>
    public bool Arrive(Agent robot, in Observation seen)
    {
        if (!_occlusion.Enter(robot, seen))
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
        List<Agent> working = [.. _robots.Where(robot => robot is { State: AgentState.Active, Overflow: Overflow.None })];
        return working.TrueForAll(robot => !robot.IsMoving && detour.DesiredPort(robot, recalled: false) == Ports.None)
            && (!_map.IsComplete || HasUncertainWalls || working.Exists(robot => robot.Node != Map.Root));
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

            _pilot = _pilot is { State: AgentState.Active, Overflow: Overflow.None } ? _pilot : able.FirstOrDefault();
            able = able.FindAll(robot => robot == _pilot);
        }

        bool settled = _swapper.Decide(able);
        if (_recalled())
        {
            // A job that waits to leave the root keeps its move for when work resumes.
            able = able.FindAll(robot => robot.Node != Map.Root);
        }

        if (able.Exists(_swapper.IsObstructed))
        {
            return false;
        }

        _arbiter.Admit(able, _swapper.DesiredPort);
        IsUnsettled = !settled;
        return true;
    }
}
