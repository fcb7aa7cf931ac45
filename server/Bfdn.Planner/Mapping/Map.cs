using System.Runtime.InteropServices;
using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>
/// The partially explored world, as robots have reported it. The edges by which nodes were first entered form the tree;
/// the rest are loops. Nodes are numbered as they are seen, from the root's 0. With tags it holds the root alone.
/// </summary>
public sealed class Map
{
    public const int Root = 0;

    /// <summary>In place of a node: the root's parent.</summary>
    public const int None = -1;

    /// <summary>In place of a neighbour.</summary>
    public const int Wall = -2;

    /// <summary>In place of a neighbour: an edge whose far end no robot has seen.</summary>
    public const int Unexplored = -3;

    private readonly Dictionary<long, int> _byCell = [];
    private readonly JunctionIndex _byId;
    private readonly List<int> _tree = [];

    /// <summary>Each node's cell; empty off a grid.</summary>
    private readonly List<(int X, int Y)> _cells = [];

    // In a large world the time goes on cache misses and fresh pages, so these are small and what a move reads lies together.
    private Node[] _nodes = new Node[64];
    private Side[] _sides = new Side[256];
    private int _sideCount;

    public Map(bool knownDistance = false)
    {
        _byId = new JunctionIndex(this);
        KnownDistance = knownDistance;
    }

    /// <summary>For a viewer: an edge between two nodes has become known.</summary>
    public event Action<int, int>? Linked;

    /// <summary>Goes up each time that the map is corrected, which numbers its nodes anew.</summary>
    [field: NotState]
    public int Version { get; private set; }

    /// <summary>The tree has only edges that lead further from the root, as robots report it. A correction ends that.</summary>
    public bool KnownDistance { get; private set; }

    /// <summary>Some cells are cut off from the root, with a robot among them. They are not in the tree.</summary>
    public bool IsSplit { get; private set; }

    public bool OnGrid { get; private set; }

    public int Count { get; private set; }

    /// <summary>
    /// The nodes of the tree in the order they joined it. With known distances a node can be seen, over an edge that
    /// leads no further from the root, before it joins.
    /// </summary>
    public IReadOnlyList<int> Tree => _tree;

    public int UnexploredPorts { get; private set; }

    public bool IsComplete => Count > 0 && UnexploredPorts == 0 && _tree.Count == Count;

    public bool InTree(int node) => node == Root || _nodes[node].Parent != None;

    public int Parent(int node) => _nodes[node].Parent;

    /// <summary>In the tree; for a node not yet in it, its known distance.</summary>
    public int Depth(int node) => _nodes[node].Depth;

    /// <summary>The number of ports, walls included.</summary>
    public int Degree(int node) => _nodes[node].Degree;

    /// <summary>The ports of all the nodes that were seen before this one.</summary>
    public int PortsBefore(int node) => _nodes[node].FirstSide;

    /// <summary>On a grid, in cells east and north of the root.</summary>
    public (int X, int Y) Cell(int node) => OnGrid ? _cells[node] : default;

    public int JunctionId(int node) => _nodes[node].JunctionId;

    /// <summary>A cell's "x,y" from the root or, off a grid, the junction id.</summary>
    public string NameOf(int node) => OnGrid ? $"{Cell(node).X},{Cell(node).Y}" : $"{JunctionId(node)}";

    /// <summary>On a grid, the node in a cell, or <see cref="None"/>.</summary>
    public int NodeAt(int x, int y) => _byCell.GetValueOrDefault(CellKey(x, y), None);

    public int NodeAt((int X, int Y) cell) => NodeAt(cell.X, cell.Y);

    /// <summary>Off a grid, the node with a junction id, or <see cref="None"/>.</summary>
    public int NodeWithId(int junctionId) => _byId.Find(junctionId);

    /// <summary>The side that a port is on: on a grid, its <see cref="Compass"/> direction.</summary>
    public int SideOf(int node, int port)
    {
        ref Node n = ref _nodes[node];
        int side = n.Entry + Ports.Offset(port, OnGrid);
        return side >= n.Degree ? side - n.Degree : side;
    }

    public int PortOf(int node, int side) => Ports.AtOffset(Ports.Turn(_nodes[node].Entry, side, _nodes[node].Degree), OnGrid);

    /// <summary>The node beyond a port, <see cref="Wall"/> or <see cref="Unexplored"/>.</summary>
    public int Neighbour(int node, int port) => Across(node, SideOf(node, port)).Neighbour;

    /// <summary>The side by which the edge at a port enters a known neighbour.</summary>
    public int BackSide(int node, int port) => Across(node, SideOf(node, port)).Back;

    /// <summary><see cref="Neighbour"/> and <see cref="BackSide"/> at once, by side.</summary>
    public Side Across(int node, int side) => _sides[_nodes[node].FirstSide + side];

    /// <summary>The side that is port 1.</summary>
    public int Entry(int node) => _nodes[node].Entry;

    /// <summary>The parent's port that leads to a node.</summary>
    public int PortFromParent(int node) => PortOf(Parent(node), BackSide(node, Ports.Parent));

    /// <summary>On a grid, the cell beyond a port, seen or not.</summary>
    public (int X, int Y) CellBeyond(int node, int port)
    {
        int side = SideOf(node, port);
        return (_cells[node].X + Compass.StepX(side), _cells[node].Y + Compass.StepY(side));
    }

    /// <summary>On a grid, one bit for each <see cref="Compass"/> side that is a wall.</summary>
    public int Walls(int node)
    {
        int walls = 0;
        for (int side = 0; OnGrid && side < Ports.GridDegree; side++)
        {
            walls |= Across(node, side).Neighbour == Wall ? 1 << side : 0;
        }

        return walls;
    }

    /// <summary>The ports of a node whose far end no robot has seen.</summary>
    public IEnumerable<int> Dangling(int node) => Enumerable.Range(1, Degree(node)).Where(port => Neighbour(node, port) == Unexplored);

    public int CommonAncestor(int a, int b)
    {
        while (a != b)
        {
            (a, b) = Depth(a) >= Depth(b) ? (Parent(a), b) : (a, Parent(b));
        }

        return a;
    }

    /// <summary>The port stack that leads from an ancestor down to a node.</summary>
    public int[] PortsDown(int ancestor, int node)
    {
        int[] ports = new int[Depth(node) - Depth(ancestor)];
        for (int i = ports.Length - 1; i >= 0; i--, node = Parent(node))
        {
            ports[i] = PortFromParent(node);
        }

        return ports;
    }

    /// <summary>Each known edge once.</summary>
    public IEnumerable<(int From, int Port, int To)> Edges()
    {
        for (int node = 0; node < Count; node++)
        {
            for (int port = 1; port <= Degree(node); port++)
            {
                if (Neighbour(node, port) > node)
                {
                    yield return (node, port, Neighbour(node, port));
                }
            }
        }
    }

    /// <summary>Distinct for every cell, and spread out so that a diagonal does not share one hash code.</summary>
    public static long CellKey(int x, int y) => (x * 0x1_0000_8001L) + y;

    internal void AddRoot(bool onGrid, in Observation seen)
    {
        OnGrid = onGrid;
        Add(seen with { Entry = onGrid ? Compass.South : 0, Distance = 0 }, (0, 0));
        _tree.Add(Root);
    }

    /// <summary>Adds the node beyond an unexplored port, outside the tree until it is adopted.</summary>
    internal int AddBeyond(int from, int port, in Observation seen)
    {
        int node = Add(seen, OnGrid ? CellBeyond(from, port) : default);
        if (!OnGrid)
        {
            Link(from, port, node, seen.Entry);
        }

        // An open side towards a cell already seen is an edge, even though no robot has crossed it.
        for (int own = 1; OnGrid && own <= Ports.GridDegree; own++)
        {
            (int x, int y) = CellBeyond(node, own);
            int beside = NodeAt(x, y);
            if (beside != None && Neighbour(node, own) == Unexplored)
            {
                Link(node, own, beside, Compass.Opposite(SideOf(node, own)));
            }
        }

        return node;
    }

    internal void Link(int from, int port, int to, int toSide)
    {
        int fromSide = SideOf(from, port);
        _sides[_nodes[from].FirstSide + fromSide] = new Side(to, (ushort)toSide);
        _sides[_nodes[to].FirstSide + toSide] = new Side(from, (ushort)fromSide);
        UnexploredPorts -= 2;
        Linked?.Invoke(from, to);
    }

    /// <summary>Adds a cell that no known edge joins to the root.</summary>
    internal int AddCutOff((int X, int Y) cell, in Observation seen)
    {
        IsSplit = true;
        return Add(seen, cell);
    }

    /// <summary>Empties a grid's map, to be drawn again.</summary>
    internal void Clear()
    {
        _byCell.Clear();
        _tree.Clear();
        _cells.Clear();
        Count = _sideCount = UnexploredPorts = 0;
        KnownDistance = IsSplit = false;
        Version++;
    }

    /// <summary>With known distances, puts into the tree every node to which a known edge leads further from the root.</summary>
    internal void AdoptReachable()
    {
        for (int joined = 0; KnownDistance && joined < _tree.Count && _tree.Count < Count; joined++)
        {
            int node = _tree[joined];
            for (int port = 1; port <= Degree(node); port++)
            {
                if (Neighbour(node, port) is >= 0 and var far && !InTree(far) && Depth(far) == Depth(node) + 1)
                {
                    Adopt(node, port);
                }
            }
        }
    }

    /// <summary>Puts the node beyond a port into the tree. That edge becomes its port 1.</summary>
    internal void Adopt(int parent, int port)
    {
        (int node, ushort entry) = Across(parent, SideOf(parent, port));
        ref Node child = ref _nodes[node];
        child.Parent = parent;
        child.Depth = Depth(parent) + 1;
        child.Entry = entry;
        _tree.Add(node);
    }

    private int Add(in Observation seen, (int X, int Y) cell)
    {
        ArrayGrowth.Reserve(ref _nodes, Count + 1);
        ArrayGrowth.Reserve(ref _sides, _sideCount + seen.Degree);
        _nodes[Count] = new Node
        {
            Parent = None,
            Depth = seen.Distance,
            FirstSide = _sideCount,
            Degree = (ushort)seen.Degree,
            Entry = (ushort)seen.Entry,
            JunctionId = seen.JunctionId,
        };
        for (int side = 0; side < seen.Degree; side++)
        {
            _sides[_sideCount++] = new Side(seen.IsWall(side) ? Wall : Unexplored, 0);
            UnexploredPorts += seen.IsWall(side) ? 0 : 1;
        }

        if (OnGrid)
        {
            _byCell.Add(CellKey(cell.X, cell.Y), Count);
            _cells.Add(cell);
        }
        else
        {
            _byId.Add(seen.JunctionId);
        }

        return Count++;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 2)]
    public readonly record struct Side(int Neighbour, ushort Back);

    private struct Node
    {
        public int Parent;
        public int Depth;
        public int FirstSide;
        public int JunctionId;
        public ushort Degree;

        /// <summary>The side that is port 1.</summary>
        public ushort Entry;
    }
}
