using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies.Algorithm1;

/// <summary>
/// Algorithm 1 of the paper: BFDN with a shared map. Only the robots that can move take part in a round (§4.2), and an
/// edge that closes a loop is backed out of (§4.3).
/// </summary>
internal sealed class Algorithm1Strategy : IStrategy
{
    private readonly Map _map;
    private readonly DanglingEdges _dangling;
    private readonly OpenNodes _open;

    /// <summary>This round's robots that came over an edge that closed, by the end that they stand at.</summary>
    private readonly Dictionary<(int Node, int Side), Algorithm1Robot> _overLoops = [];
    private Algorithm1Robot?[] _robots = [];
    private int _discovered;

    public Algorithm1Strategy(StrategyContext context)
    {
        context.Junctions.FinishTreeEdges();
        _map = context.Map;
        _dangling = new DanglingEdges(context.Map, context.Junctions);
        _open = new OpenNodes(_map, _dangling);
    }

    public int? WorkingDepth { get; private set; } = 0;

    public int AnchorOf(Agent agent) => _robots.ElementAtOrDefault(agent.Index)?.Anchor ?? Map.None;

    public void Decide(IReadOnlyList<Agent> ready)
    {
        Update(ready);
        for (int i = 0; i < ready.Count; i++)
        {
            Algorithm1Robot robot = _robots[ready[i].Index]!;
            if (robot.Agent.Node == Map.Root && !robot.MustBackOut && !robot.IsOnItsWay)
            {
                Reanchor(robot);
            }

            robot.Agent.Take(robot.IsOnItsWay ? robot.BreadthFirst() : robot.DepthNext(Map.Root));
        }
    }

    /// <summary>
    /// The nodes that it leaves open are candidates for anchors already. It keeps its stack, or on a bad link no robot might
    /// ever reach a distant anchor.
    /// </summary>
    public void Leave(Agent agent)
    {
        if (_robots.ElementAtOrDefault(agent.Index) is { } robot)
        {
            Settle(robot);
        }
    }

    private void Reanchor(Algorithm1Robot robot)
    {
        int anchor = _open.Reanchor();
        WorkingDepth = anchor == Map.None ? WorkingDepth : _map.Depth(anchor);
        robot.Anchor = anchor == Map.None ? Map.Root : anchor;
        robot.HeadFor(robot.Anchor);
    }

    /// <summary>Brings (V, E) up to date with the moves that have ended.</summary>
    private void Update(IReadOnlyList<Agent> ready)
    {
        _dangling.BeginRound();
        for (; _discovered < _map.Tree.Count; _discovered++)
        {
            _open.Add(_map.Tree[_discovered]);
        }

        _overLoops.Clear();
        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            ArrayGrowth.Ensure(ref _robots, agent.Index + 1);
            Algorithm1Robot robot = _robots[agent.Index] ??= new Algorithm1Robot(agent, _map, _dangling);
            Settle(robot);
            if (robot.MustBackOut)
            {
                SwapOrWait(robot);
            }
        }
    }

    private void Settle(Algorithm1Robot robot)
    {
        if (robot.Settle() is not Map.None and int reopened)
        {
            _open.Add(reopened);
        }
    }

    private void SwapOrWait(Algorithm1Robot robot)
    {
        int node = robot.Agent.Node;
        int port = robot.Agent.CameBy;
        if (_overLoops.Remove((robot.Position, _map.BackSide(node, port)), out Algorithm1Robot? other))
        {
            robot.SwapWith(other);
        }
        else
        {
            _overLoops[(node, _map.SideOf(node, port))] = robot;
        }
    }
}
