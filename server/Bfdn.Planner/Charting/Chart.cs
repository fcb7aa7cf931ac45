using Bfdn.Protocol;

namespace Bfdn.Planner.Charting;

/// <summary>
/// The partially explored world, as robots have reported it. The edges by which nodes were first entered form the tree;
/// the rest are loops. Nodes are numbered as they are seen, from the root's 0. With tags it holds the root alone.
/// </summary>
internal sealed class Chart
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
    private Node[] _nodes = new Node[64];
    private int[] _neighbour = new int[256];
    private ushort[] _backSide = new ushort[256];
    private int _sides;

    public Chart() => _byId = new JunctionIndex(this);

    /// <summary>For a viewer: an edge between two nodes has become known.</summary>
    public event Action<int, int>? Linked;

    /// <summary>For a viewer: a side of a node is no wall after all.</summary>
    public event Action<int, int>? Reopened;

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

    /// <summary>On a grid, in cells east and north of the root.</summary>
    public (int X, int Y) Cell(int node) => (_nodes[node].X, _nodes[node].Y);

    public int JunctionId(int node) => _nodes[node].X;

    /// <summary>On a grid, the node in a cell, or <see cref="None"/>.</summary>
    public int NodeAt(int x, int y) => _byCell.GetValueOrDefault(CellKey(x, y), None);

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
    public int Neighbour(int node, int port) => _neighbour[_nodes[node].FirstSide + SideOf(node, port)];

    /// <summary>The side by which the edge at a port enters a known neighbour.</summary>
    public int BackSide(int node, int port) => _backSide[_nodes[node].FirstSide + SideOf(node, port)];

    /// <summary>The parent's port that leads to a node.</summary>
    public int PortFromParent(int node) => PortOf(Parent(node), BackSide(node, Ports.Parent));

    /// <summary>On a grid, the cell beyond a port, seen or not.</summary>
    public (int X, int Y) CellBeyond(int node, int port)
    {
        int side = SideOf(node, port);
        return (_nodes[node].X + Compass.StepX(side), _nodes[node].Y + Compass.StepY(side));
    }

    /// <summary>On a grid, one bit for each <see cref="Compass"/> side that is a wall.</summary>
    public int Walls(int node)
    {
        int walls = 0;
        for (int side = 0; OnGrid && side < Ports.GridDegree; side++)
        {
            walls |= _neighbour[_nodes[node].FirstSide + side] == Wall ? 1 << side : 0;
        }

        return walls;
    }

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

    public void AddRoot(bool onGrid, in Sighting seen)
    {
        OnGrid = onGrid;
        Add(seen with { Entry = onGrid ? Compass.South : 0, Distance = 0 }, (0, 0));
        _tree.Add(Root);
    }

    /// <summary>Adds the node beyond an unexplored port, outside the tree until it is adopted.</summary>
    public int AddBeyond(int from, int port, in Sighting seen)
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

    public void Link(int from, int port, int to, int toSide)
    {
        int fromSide = SideOf(from, port);
        (int near, int far) = (_nodes[from].FirstSide + fromSide, _nodes[to].FirstSide + toSide);
        (_neighbour[near], _backSide[near]) = (to, (ushort)toSide);
        (_neighbour[far], _backSide[far]) = (from, (ushort)fromSide);
        UnexploredPorts -= 2;
        Linked?.Invoke(from, to);
    }

    /// <summary>What was taken for a wall turns out to have been a robot.</summary>
    public void Reopen(int node, int side)
    {
        _neighbour[_nodes[node].FirstSide + side] = Unexplored;
        UnexploredPorts++;
        Reopened?.Invoke(node, side);
    }

    /// <summary>Puts the node beyond a port into the tree. That edge becomes its port 1.</summary>
    public void Adopt(int parent, int port)
    {
        int node = Neighbour(parent, port);
        ref Node child = ref _nodes[node];
        (child.Parent, child.Depth, child.Entry) = (parent, Depth(parent) + 1, (ushort)BackSide(parent, port));
        _tree.Add(node);
    }

    private int Add(in Sighting seen, (int X, int Y) cell)
    {
        Growth.Reserve(ref _nodes, Count + 1);
        Growth.Reserve(ref _neighbour, _sides + seen.Degree);
        Growth.Reserve(ref _backSide, _sides + seen.Degree);
        _nodes[Count] = new Node
        {
            Parent = None,
            Depth = seen.Distance,
            FirstSide = _sides,
            Degree = (ushort)seen.Degree,
            Entry = (ushort)seen.Entry,
            X = OnGrid ? cell.X : seen.JunctionId,
            Y = cell.Y,
        };
        for (int side = 0; side < seen.Degree; side++)
        {
            _neighbour[_sides++] = seen.IsWall(side) ? Wall : Unexplored;
            UnexploredPorts += seen.IsWall(side) ? 0 : 1;
        }

        if (OnGrid)
        {
            _byCell.Add(CellKey(cell.X, cell.Y), Count);
        }
        else
        {
            _byId.Add(seen.JunctionId);
        }

        return Count++;
    }

    private struct Node
    {
        public int Parent;
        public int Depth;
        public int FirstSide;

        /// <summary>Off a grid, the junction id.</summary>
        public int X;
        public int Y;
        public ushort Degree;

        /// <summary>The side that is port 1.</summary>
        public ushort Entry;
    }
}
