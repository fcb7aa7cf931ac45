using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Algorithm1;

/// <summary>A robot of Algorithm 1: its anchor vᵢ, its stack Sᵢ, and the procedures BF and DN.</summary>
internal class Algorithm1Robot(Agent agent, Map map, DanglingEdges dangling)
{
    /// <summary>Sᵢ, as the nodes down to its goal by depth, so that a move that was not made is simply chosen again.</summary>
    private int[] _way = [];
    private int _wayDepth;
    private int _goal = Map.None;
    private (int Node, int Port) _selected;

    public Agent Agent => agent;

    public int Anchor { get; set; } = Map.Root;

    /// <summary>It came over an edge that closed, and stays: see <see cref="SwapWith"/>.</summary>
    public bool Swapped { get; private set; }

    /// <summary>Its place in the tree. After an edge that closed, that is the node it must go back to.</summary>
    public int Position => MustBackOut ? map.Neighbour(agent.Node, agent.CameBy) : agent.Node;

    public bool MustBackOut => agent.CameByLoop && !Swapped;

    /// <summary>Sᵢ is not empty.</summary>
    public bool IsOnItsWay => _goal != Map.None;

    /// <summary>Where Sᵢ leads, or <see cref="Map.None"/>.</summary>
    public int Goal => _goal;

    /// <summary>Takes in the end of its last move. Returns the node that this opens again, or <see cref="Map.None"/>.</summary>
    public int Settle()
    {
        Swapped = false;
        _goal = agent.Node == _goal && !agent.CameByLoop ? Map.None : _goal;
        (int node, int port) = _selected;
        _selected = default;
        return port != Ports.None && dangling.GiveBack(node, port) ? node : Map.None;
    }

    /// <summary>Stacks the edges that lead to a node; <see cref="Map.None"/> empties the stack.</summary>
    public void HeadFor(int node)
    {
        _goal = node == Position ? Map.None : node;
        if (!IsOnItsWay)
        {
            return;
        }

        _wayDepth = map.Depth(map.CommonAncestor(Position, node));
        ArrayGrowth.Ensure(ref _way, map.Depth(node) - _wayDepth + 1);
        for (int step = map.Depth(node) - _wayDepth; step >= 0; step--, node = map.Parent(node))
        {
            _way[step] = node;
        }
    }

    /// <summary>BF: the next port on its way.</summary>
    public int BreadthFirst()
    {
        if (map.Depth(Position) < _wayDepth)
        {
            HeadFor(_goal);
        }

        int depth = map.Depth(Position);
        bool onTheWayDown = !MustBackOut && depth < map.Depth(_goal) && _way[depth - _wayDepth] == agent.Node;
        return onTheWayDown ? map.PortFromParent(_way[depth - _wayDepth + 1]) : Up(Map.Root);
    }

    /// <summary>DN in the subtree of a root: a dangling and unselected edge, or else up.</summary>
    public int DepthNext(int root)
    {
        _selected = (agent.Node, MustBackOut ? Ports.None : dangling.Select(agent.Node));
        return _selected.Port != Ports.None ? _selected.Port : Up(root);
    }

    /// <summary>Back over an edge that closed (§4.3), or to the parent. At the root, up is no move.</summary>
    public int Up(int root) => MustBackOut switch
    {
        true => agent.CameBy,
        false => agent.Node == root ? Ports.None : Ports.Parent,
    };

    /// <summary>§4.3: two robots that crossed one edge from its two ends take over each other's work, and neither goes back.</summary>
    public void SwapWith(Algorithm1Robot other)
    {
        (Anchor, other.Anchor) = (other.Anchor, Anchor);
        Swapped = other.Swapped = true;
    }
}
