using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Full;

/// <summary>A robot of Algorithm 1: its anchor vᵢ, its stack Sᵢ, and the procedures BF and DN.</summary>
internal class Scout(Agent agent, Chart chart, DanglingEdges dangling)
{
    /// <summary>Sᵢ, as the nodes down to its goal by depth, so that a move that was not made is simply chosen again.</summary>
    private int[] _way = [];
    private int _wayDepth;
    private int _goal = Chart.None;
    private (int Node, int Port) _selected;

    public Agent Agent => agent;

    public int Anchor { get; set; } = Chart.Root;

    /// <summary>It came over an edge that closed, and stays: see <see cref="SwapWith"/>.</summary>
    public bool Swapped { get; private set; }

    /// <summary>Its place in the tree. After an edge that closed, that is the node it must go back to.</summary>
    public int Position => MustBackOut ? chart.Neighbour(agent.Node, agent.CameBy) : agent.Node;

    public bool MustBackOut => agent.CameByLoop && !Swapped;

    /// <summary>Sᵢ is not empty.</summary>
    public bool IsOnItsWay => _goal != Chart.None;

    /// <summary>Where Sᵢ leads, or <see cref="Chart.None"/>.</summary>
    public int Goal => _goal;

    /// <summary>Takes in the end of its last move. Returns the node that this opens again, or <see cref="Chart.None"/>.</summary>
    public int Settle()
    {
        Swapped = false;
        _goal = agent.Node == _goal && !agent.CameByLoop ? Chart.None : _goal;
        (int node, int port) = _selected;
        _selected = default;
        return port != Ports.None && dangling.GiveBack(node, port) ? node : Chart.None;
    }

    /// <summary>Stacks the edges that lead to a node; <see cref="Chart.None"/> empties the stack.</summary>
    public void HeadFor(int node)
    {
        _goal = node == Position ? Chart.None : node;
        if (!IsOnItsWay)
        {
            return;
        }

        _wayDepth = chart.Depth(chart.CommonAncestor(Position, node));
        Growth.Ensure(ref _way, chart.Depth(node) - _wayDepth + 1);
        for (int step = chart.Depth(node) - _wayDepth; step >= 0; step--, node = chart.Parent(node))
        {
            _way[step] = node;
        }
    }

    /// <summary>BF: the next port on its way.</summary>
    public int BreadthFirst()
    {
        if (chart.Depth(Position) < _wayDepth)
        {
            HeadFor(_goal);
        }

        int depth = chart.Depth(Position);
        bool onTheWayDown = !MustBackOut && depth < chart.Depth(_goal) && _way[depth - _wayDepth] == agent.Node;
        return onTheWayDown ? chart.PortFromParent(_way[depth - _wayDepth + 1]) : Up(Chart.Root);
    }

    /// <summary>DN in the subtree of a root: a dangling and unselected edge, or else up.</summary>
    public int DepthNext(int root)
    {
        _selected = (agent.Node, MustBackOut ? Ports.None : dangling.Select(agent.Node));
        return _selected.Port != Ports.None ? _selected.Port : Up(root);
    }

    /// <summary>Back over an edge that closed (§4.3), or to the parent. At the root, up is no move.</summary>
    public int Up(int root) => MustBackOut ? agent.CameBy : agent.Node == root ? Ports.None : Ports.Parent;

    /// <summary>§4.3: two robots that crossed one edge from its two ends take over each other's work, and neither goes back.</summary>
    public void SwapWith(Scout other)
    {
        (Anchor, other.Anchor) = (other.Anchor, Anchor);
        Swapped = other.Swapped = true;
    }
}
