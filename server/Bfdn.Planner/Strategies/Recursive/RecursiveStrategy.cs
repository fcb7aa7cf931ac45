using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>
/// BFDN_ℓ (§5): calls of the recursive algorithm with the depth limits d_j = 2^(jℓ). Its invariants speak of whole rounds,
/// so it keeps rounds of its own: the next is selected when every move of the last has ended. When a robot joins or leaves,
/// it starts a new call with the fleet as it then is.
/// </summary>
internal sealed class RecursiveStrategy : IStrategy
{
    private readonly PartialTree _tree;

    /// <summary>By <see cref="Agent.Index"/>, in the order of joining.</summary>
    private readonly OrderedDictionary<int, TeamRobot> _fleet = [];

    /// <summary>Robots that have left. One that returns keeps its way, or on a bad link none might ever reach a distant anchor.</summary>
    private readonly Dictionary<int, TeamRobot> _away = [];

    /// <summary>The k*^ℓ robots that calls use, and the others.</summary>
    private TeamRobot[] _used = [];
    private TeamRobot[] _spare = [];
    private bool _fleetChanged;

    public RecursiveStrategy(StrategyContext context)
    {
        context.Junctions.FinishTreeEdges();
        _tree = new PartialTree(context);
        Levels = context.Options.Levels;
    }

    /// <summary>The call in progress, or null when no node is open.</summary>
    public AnchorBased? Call { get; private set; }

    /// <summary>k* = ⌊k^(1/ℓ)⌋. Only k*^ℓ robots are used.</summary>
    public int Activity { get; private set; }

    private int Levels { get; }

    public int AnchorOf(Agent agent) =>
        _fleet.GetValueOrDefault(agent.Index) is { Active: true } robot ? robot.Anchor : Map.None;

    public void Decide(IReadOnlyList<Agent> ready)
    {
        foreach (Agent agent in ready.Where(agent => !_fleet.ContainsKey(agent.Index)))
        {
            _fleet.Add(agent.Index, _away.Remove(agent.Index, out TeamRobot? back) ? back : new TeamRobot(agent, _tree));
            _fleetChanged = true;
        }

        if (_fleet.Count > 0 && _fleet.Values.All(robot => robot.Selected == Ports.None && !robot.Agent.IsMoving))
        {
            SelectRound();
        }

        foreach (TeamRobot robot in ready.Select(agent => _fleet[agent.Index]))
        {
            robot.Agent.Take(robot.Selected);
            robot.Selected = Ports.None;
        }
    }

    public void Leave(Agent agent)
    {
        if (_fleet.Remove(agent.Index, out TeamRobot? robot))
        {
            _tree.Reopen(robot.Settle());
            robot.Selected = Ports.None;
            _away[agent.Index] = robot;
            _fleetChanged = true;
        }
    }

    private void SelectRound()
    {
        _tree.BeginRound();
        foreach (TeamRobot robot in _fleet.Values)
        {
            _tree.Reopen(robot.Settle());
        }

        if (_fleetChanged)
        {
            Regroup();
        }

        // A call is interrupted right after its last iteration, without running deep.
        if (Call is null || _tree.Map.IsComplete || Call.Update() < Activity)
        {
            Call = NextCall();
            Call?.Update();
        }

        Call?.Select();

        // Robots that no call has a use for go home.
        foreach (TeamRobot robot in _fleet.Values.Where(robot => robot.MustBackOut).Concat(Call is null ? _fleet.Values : _spare))
        {
            robot.Selected = robot.Up(Map.Root);
        }
    }

    private void Regroup()
    {
        Call = null;
        Activity = 1;
        _fleetChanged = false;
        while (Math.Pow(Activity + 1, Levels) <= _fleet.Count)
        {
            Activity++;
        }

        // The deepest are nearest to the work.
        TeamRobot[] fleet = [.. _fleet.Values.OrderByDescending(robot => robot.Depth)];
        int used = (int)Math.Pow(Activity, Levels);
        _used = fleet[..used];
        _spare = fleet[used..];
        foreach ((int place, TeamRobot robot) in fleet.Index())
        {
            robot.Active = place < used;
            robot.Anchor = Map.Root;
        }
    }

    /// <summary>The call with the least d_j that reaches an open node. Those before it would explore nothing.</summary>
    private AnchorBased? NextCall()
    {
        if (_tree.OpenNodes(Map.Root, long.MaxValue) is not [int shallowest, ..])
        {
            return null;
        }

        var recursion = new Recursion(Levels, Activity, Doublings: 1);
        while (recursion.Depth < _tree.Map.Depth(shallowest))
        {
            recursion = recursion with { Doublings = recursion.Doublings + 1 };
        }

        return recursion.Start(_tree, Map.Root, _used);
    }
}
