using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Agents;

/// <summary>
/// What a strategy steers: a place on the map, and at most one move in hand. Under free passing that is a <see cref="Robot"/>, and
/// in a single lane a job that robots carry.
/// </summary>
public abstract class Agent(int index, Map map)
{
    private const int NoSide = -1;

    // Sides and not ports, for a node's ports are renumbered when it joins the tree.
    private int _wayInSide;
    private int _exitSide = NoSide;

    /// <summary>From 0, in the order of joining. A robot that joins again keeps it.</summary>
    public int Index => index;

    public abstract Presence Presence { get; }

    /// <summary>Where it stands or, while it moves, the node it left. Among tags that is always the root.</summary>
    public int Node { get; private set; }

    /// <summary>The port of <see cref="Node"/> that it has been told to take, or <see cref="Ports.None"/>.</summary>
    public int Exit => IsMoving ? map.PortOf(Node, _exitSide) : Ports.None;

    public bool IsMoving => _exitSide != NoSide;

    /// <summary>The port of <see cref="Node"/> that it came in by.</summary>
    public int CameBy => map.PortOf(Node, _wayInSide);

    /// <summary>It came in by an edge outside the tree. From a node that is itself outside the tree it can only go back.</summary>
    public bool CameByLoop { get; private set; }

    /// <summary>It came in by climbing from a child, or by backing out of a loop.</summary>
    public bool Returned { get; private set; }

    /// <summary>When it has <see cref="Returned"/>, the port it came in by is finished.</summary>
    public bool Finishing { get; private set; }

    /// <summary>The move in hand pops the robot's stack.</summary>
    public bool Returning => BacksOut || (Node != Map.Root && _exitSide == map.Entry(Node));

    /// <summary>The move in hand undoes a move round a loop.</summary>
    public bool BacksOut => CameByLoop && _exitSide == _wayInSide;

    /// <summary>It stands at the root with an empty stack.</summary>
    public bool IsHome => Node == Map.Root && !IsMoving && !CameByLoop;

    /// <summary>The anchor that the robot itself carries, under the strategy that hands them out.</summary>
    public Trip? Trip { get; internal set; }

    /// <summary>It can be given work.</summary>
    public virtual bool IsAvailable => true;

    /// <summary>It stands at the root.</summary>
    public bool IsAtRoot => Node == Map.Root && !IsMoving;

    /// <summary>The robot's own stack may not be the way down the tree to its node, so its next grant must replace it.</summary>
    internal bool StackIsStale { get; set; }

    /// <summary>A strategy can take it over where it is: in the tree, or one step out of it, from where it can back out.</summary>
    internal bool IsOnTree =>
        map.InTree(Node) || (CameByLoop && !IsMoving && map.Neighbour(Node, CameBy) is >= 0 and var from && map.InTree(from));

    /// <summary>The side of <see cref="Node"/> that it came in by.</summary>
    internal int WayIn => _wayInSide;

    /// <summary>
    /// The compass side that its robot faced at its last visit, if that robot drives on, so that a turn costs it time. Otherwise null.
    /// </summary>
    internal int? Heading { get; set; }

    /// <summary>The strategy may count on it: it is active, and not being brought home.</summary>
    public bool Working { get; internal set; }

    private protected Map Map => map;

    /// <summary>The paper's SELECT.</summary>
    public void Take(int port, bool finishing = false)
    {
        _exitSide = port == Ports.None ? NoSide : map.SideOf(Node, port);
        Finishing = finishing;
    }

    /// <summary>One step towards the root: back out of a loop, or up to the parent.</summary>
    public void Climb(bool finishing = false) => Take(CameByLoop ? CameBy : Ports.Parent, finishing);

    /// <summary>The move in hand has ended at the node that the map has beyond <see cref="Exit"/>.</summary>
    internal void Arrive()
    {
        (int node, ushort wayIn) = map.Across(Node, _exitSide);
        Returned = Returning;
        CameByLoop = !Returned && map.Parent(node) != Node;
        _wayInSide = wayIn;
        Node = node;
        _exitSide = NoSide;
    }

    /// <summary>It is back in the node it left, from somewhere that the map does not follow.</summary>
    internal void ComeBack()
    {
        _wayInSide = _exitSide;
        Returned = true;
        CameByLoop = false;
        _exitSide = NoSide;
    }

    /// <summary>Its trip is given up, and proves nothing about the ports it passes.</summary>
    internal void Abandon()
    {
        Trip = null;
        Finishing = false;
    }

    /// <summary>The map has been corrected, and its cell has another number.</summary>
    internal void Renumber(int node) => Node = node;

    /// <summary>It is taken over by a strategy, or by the planner, which knows nothing of how it got here.</summary>
    internal void ForgetPast()
    {
        Abandon();
        CameByLoop &= !map.InTree(Node);
        Returned = Working = false;
        StackIsStale = true;
    }

    /// <summary>Takes the node, the way in and the move in hand of another agent.</summary>
    internal void CopyPlaceOf(Agent other)
    {
        Node = other.Node;
        _wayInSide = other._wayInSide;
        _exitSide = other._exitSide;
        CameByLoop = other.CameByLoop;
    }

    /// <summary>It starts the mission in a node that it has entered by this side.</summary>
    internal void StandAt(int node, int wayIn)
    {
        Node = node;
        _wayInSide = wayIn;
    }

    /// <summary>It has been put at the root.</summary>
    internal virtual void PlaceAtRoot()
    {
        Abandon();
        Node = Map.Root;
        _exitSide = NoSide;
        CameByLoop = false;
        Returned = StackIsStale = false;
        _wayInSide = 0;
    }
}
