using Bfdn.Planner.Charting;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// The layer between a strategy and robots that cannot pass each other. The <see cref="Relay"/> or the <see cref="Detour"/>
/// says where each robot wishes to go, and this grants the wishes whose place is free, longest waiting first.
/// docs/traffic.md argues why robots neither collide nor wait for ever.
/// </summary>
internal sealed class SingleLane : IStrategy
{
    private readonly Chart _chart;
    private readonly IReadOnlyList<Agent> _robots;
    private readonly Func<bool> _recalled;
    private readonly Occupancy _occupancy;
    private readonly Obstacles _obstacles;
    private readonly Lookout _lookout;
    private readonly Steering _steering;
    private readonly Relay _relay;
    private readonly Turnstile _turnstile;
    private Detour? _detour;

    /// <summary>Where a dangling edge may end anywhere, the one robot that works.</summary>
    private Agent? _pilot;

    /// <param name="createStrategy">Makes the strategy, given the stand-ins that it is to take for the robots.</param>
    /// <param name="recalled">Whether robots are to come to the depot and stay there.</param>
    public SingleLane(
        MissionOptions options, Chart chart, IReadOnlyList<Agent> robots, Func<IReadOnlyList<Agent>, IStrategy> createStrategy,
        Func<bool> recalled)
    {
        (_chart, _robots, _recalled) = (chart, robots, recalled);
        _occupancy = new Occupancy(chart, options);
        _obstacles = new Obstacles(chart, _occupancy, robots);
        _lookout = new Lookout(chart, _occupancy, options);
        _steering = new Steering(chart);
        _turnstile = new Turnstile(_occupancy, _obstacles);
        List<Agent> standIns = [];
        Strategy = createStrategy(standIns);
        _relay = new Relay(chart, _occupancy, robots, new Homing(Strategy, recalled), standIns);
    }

    public IStrategy Strategy { get; }

    /// <summary>A lost robot has barred the strategy's way, and the layer steers for the rest of the mission.</summary>
    public bool OnDetour => _detour is not null;

    /// <summary>Robots go out one at a time, for the world is not a grid and may have loops.</summary>
    public bool OneAtATime => _chart.Count > 0 && _occupancy.EdgesEndAnywhere;

    /// <summary>At the last decision, lost robots kept the others from what is left to do, or from getting home.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>The last decision was cut short, and another is needed even without news.</summary>
    public bool IsUnsettled { get; private set; }

    /// <summary>Some wall of the chart may have been a robot.</summary>
    public bool HasDoubts => _lookout.Doubts.Count > 0;

    /// <summary>The lost robots in the maze and what they cut off, or null with none.</summary>
    public Blockage? FindBlockage() => Blockage.Find(_chart, _occupancy, _obstacles, _robots, _lookout.Doubts.Count);

    /// <summary>The strategy's robot whose job this one carries, while the strategy steers.</summary>
    public Agent? StandInOf(Agent robot) => OnDetour ? null : _relay.StandInOf(robot);

    public void Decide(IReadOnlyList<Agent> ready)
    {
        // A robot whose memory is too narrow for the depot's ports stays there.
        List<Agent> able = [.. ready.Where(robot => robot.Overflow == Overflow.None)];
        IsUnsettled = false;
        if (_detour is null && !FollowStrategy(able))
        {
            _detour = new Detour(_chart, _occupancy, _obstacles, _lookout, _robots);
        }

        if (_detour is not null)
        {
            bool recalled = _recalled();
            _detour.Prepare(able);
            _turnstile.Admit(able, robot => _detour.Wish(robot, recalled));
            IsStuck = _obstacles.Lost.Any() && IsAtAStandstill(_detour);
        }
    }

    public void Leave(Agent agent)
    {
        if (_detour is null)
        {
            _relay.Leave(agent);
        }

        if (agent.State == AgentState.Absent)
        {
            _occupancy.Vacate(agent);
        }
    }

    public Reply Grant(Session session) => _steering.For(session);

    public Sighting AtStart(in Sighting seen) => _lookout.AtStart(seen);

    /// <summary>Ends a robot's move. Returns false, with nothing changed, if what it saw cannot be true.</summary>
    public bool Arrive(Agent robot, in Sighting seen)
    {
        if (!_lookout.Enter(robot, seen))
        {
            return false;
        }

        robot.Arrive();
        _occupancy.Settle(robot);
        if (_detour is null)
        {
            _relay.Arrived(robot);
        }

        return true;
    }

    /// <summary>No robot has anywhere to go, even without a recall, and yet there is work left or a robot is not home.</summary>
    private bool IsAtAStandstill(Detour detour)
    {
        List<Agent> working = [.. _robots.Where(robot => robot is { State: AgentState.Active, Overflow: Overflow.None })];
        return working.TrueForAll(robot => !robot.IsMoving && detour.Wish(robot, recalled: false) == Ports.None)
            && (!_chart.IsComplete || HasDoubts || working.Exists(robot => robot.Node != Chart.Root));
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

        bool settled = _relay.Decide(able);
        if (_recalled())
        {
            // A job that waits to leave the depot keeps its move for when work resumes.
            able = able.FindAll(robot => robot.Node != Chart.Root);
        }

        if (able.Exists(_relay.IsObstructed))
        {
            return false;
        }

        _turnstile.Admit(able, _relay.Wish);
        IsUnsettled = !settled;
        return true;
    }
}
