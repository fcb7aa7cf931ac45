using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Strategies.Full;

/// <summary>
/// Algorithm 1 of the paper: BFDN with a shared map. Only the robots that can move take part in a round (§4.2), and an
/// edge that closes a loop is backed out of (§4.3).
/// </summary>
internal sealed class FullStrategy : IStrategy
{
    private readonly Chart _chart;
    private readonly DanglingEdges _dangling;
    private readonly OpenNodes _open;

    /// <summary>This round's robots that came over an edge that closed, by the end that they stand at.</summary>
    private readonly Dictionary<(int Node, int Side), Scout> _overLoops = [];
    private Scout?[] _scouts = [];
    private int _discovered;

    public FullStrategy(StrategyContext context)
    {
        (_chart, _dangling) = (context.Chart, new DanglingEdges(context.Chart, context.Junctions));
        _open = new OpenNodes(_chart, _dangling);
    }

    public int? WorkingDepth { get; private set; } = 0;

    public int AnchorOf(Agent agent) => _scouts.ElementAtOrDefault(agent.Index)?.Anchor ?? Chart.None;

    public void Decide(IReadOnlyList<Agent> ready)
    {
        Update(ready);
        for (int i = 0; i < ready.Count; i++)
        {
            Scout scout = _scouts[ready[i].Index]!;
            if (scout.Agent.Node == Chart.Root && !scout.MustBackOut && !scout.IsOnItsWay)
            {
                Reanchor(scout);
            }

            scout.Agent.Take(scout.IsOnItsWay ? scout.BreadthFirst() : scout.DepthNext(Chart.Root));
        }
    }

    /// <summary>
    /// The nodes that it leaves open are candidates for anchors already. It keeps its stack, or on a bad link no robot might
    /// ever reach a distant anchor.
    /// </summary>
    public void Leave(Agent agent)
    {
        if (_scouts.ElementAtOrDefault(agent.Index) is { } scout)
        {
            Settle(scout);
        }
    }

    private void Reanchor(Scout scout)
    {
        int anchor = _open.Reanchor();
        WorkingDepth = anchor == Chart.None ? WorkingDepth : _chart.Depth(anchor);
        scout.Anchor = anchor == Chart.None ? Chart.Root : anchor;
        scout.HeadFor(scout.Anchor);
    }

    /// <summary>Brings (V, E) up to date with the moves that have ended.</summary>
    private void Update(IReadOnlyList<Agent> ready)
    {
        _dangling.BeginRound();
        for (; _discovered < _chart.Tree.Count; _discovered++)
        {
            _open.Add(_chart.Tree[_discovered]);
        }

        _overLoops.Clear();
        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            Growth.Ensure(ref _scouts, agent.Index + 1);
            Scout scout = _scouts[agent.Index] ??= new Scout(agent, _chart, _dangling);
            Settle(scout);
            if (scout.MustBackOut)
            {
                SwapOrWait(scout);
            }
        }
    }

    private void Settle(Scout scout)
    {
        if (scout.Settle() is not Chart.None and int reopened)
        {
            _open.Add(reopened);
        }
    }

    private void SwapOrWait(Scout scout)
    {
        (int node, int port) = (scout.Agent.Node, scout.Agent.CameBy);
        if (_overLoops.Remove((scout.Position, _chart.BackSide(node, port)), out Scout? other))
        {
            scout.SwapWith(other);
        }
        else
        {
            _overLoops[(node, _chart.SideOf(node, port))] = scout;
        }
    }
}
