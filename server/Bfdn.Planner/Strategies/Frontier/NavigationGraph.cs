using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>One direction of an edge: the vertex it leads to, and the side it leaves by.</summary>
internal readonly record struct Arc(int To, int Side);

/// <summary>
/// The map in a form that is quick to search. Its vertices are the nodes and, on a grid, the unvisited cells beyond open
/// sides. A frontier is a vertex with something left to see. A dead end with no frontier in it needs no more visits: the arc into it is
/// closed, so that no search looks there again.
/// </summary>
internal sealed class NavigationGraph(Map map)
{
    public const int Root = 0;

    private readonly Dictionary<long, int> _byCell = [];
    private readonly List<int> _vertexOfNode = [];
    private readonly Queue<int> _nearer = new();
    private Vertex[] _vertices = new Vertex[64];

    /// <summary>A slice for each vertex: its open arcs, then its closed ones.</summary>
    private Arc[] _arcs = new Arc[256];

    /// <summary>Sliced in the same way, by side.</summary>
    private bool[] _hasArc = new bool[256];
    private int _slots;
    private int _edges;
    private int _unexploredPorts;

    public int Count { get; private set; }

    public int Frontiers { get; private set; }

    /// <summary>Goes up whenever something new is known.</summary>
    public int Version { get; private set; }

    /// <summary>More than one loop for every four vertices, which is about four times a maze's: rooms, not corridors.</summary>
    public bool IsOpenFloor => 4 * (_edges - Count + 1) > Count;

    public int VertexOf(int node) => _vertexOfNode[node];

    /// <summary><see cref="Map.None"/> for an unvisited cell.</summary>
    public int NodeOf(int vertex) => _vertices[vertex].Node;

    public (int X, int Y) Cell(int vertex) => _vertices[vertex].Cell;

    /// <summary>The robots that could each find something new here: on a grid 1 or 0, elsewhere the unexplored ports.</summary>
    public int Openings(int vertex) => _vertices[vertex].Openings;

    /// <summary>The length of the shortest known way home.</summary>
    public int Depth(int vertex) => _vertices[vertex].Depth;

    public bool HasArc(int vertex, int side) => _hasArc[_vertices[vertex].First + side];

    public ReadOnlySpan<Arc> From(int vertex) => _arcs.AsSpan(_vertices[vertex].First, _vertices[vertex].Open);

    /// <summary>Catches up with the map. Returns false if it took back a wall: the arcs must then be made anew.</summary>
    public bool Update(IReadOnlyList<Agent> agents)
    {
        for (int node = _vertexOfNode.Count; node < map.Count; node++)
        {
            if (node != Map.Root && map.OnGrid && !_byCell.ContainsKey(Map.CellKey(map.Cell(node).X, map.Cell(node).Y)))
            {
                return false;
            }

            Visit(node);
        }

        // Off a grid, a loop between two old nodes shows only when a robot crosses it.
        for (int i = 0; i < agents.Count && !map.OnGrid && _unexploredPorts != map.UnexploredPorts; i++)
        {
            JoinByPort(agents[i].Node, agents[i].IsMoving ? agents[i].Exit : agents[i].CameBy);
        }

        return _unexploredPorts == map.UnexploredPorts;
    }

    /// <summary>Off a grid, hands out the unexplored ports of a frontier in turn.</summary>
    public int NextUnexplored(int vertex)
    {
        ref Vertex here = ref _vertices[vertex];
        do
        {
            here.LastPort = (here.LastPort % map.Degree(here.Node)) + 1;
        }
        while (map.Neighbour(here.Node, here.LastPort) != Map.Unexplored);

        return here.LastPort;
    }

    private void Visit(int node)
    {
        int vertex = map.OnGrid ? VertexAt(map.Cell(node)) : Add(map.Degree(node), map.Degree(node));
        _vertexOfNode.Add(vertex);
        _vertices[vertex].Node = node;
        Version++;
        for (int port = 1; port <= map.Degree(node); port++)
        {
            int side = map.SideOf(node, port);
            if (!map.OnGrid)
            {
                _unexploredPorts++;
                JoinByPort(node, port);
            }
            else if (HasArc(vertex, side))
            {
                _unexploredPorts--;
            }
            else if (map.Neighbour(node, port) != Map.Wall)
            {
                int far = VertexAt(map.CellBeyond(node, port));
                _unexploredPorts++;
                Join(vertex, side, far, Compass.Opposite(side));
            }
        }

        if (map.OnGrid)
        {
            CloseOpening(vertex);
        }
    }

    private void JoinByPort(int node, int port)
    {
        int far = map.Neighbour(node, port);
        if (far >= 0 && far < _vertexOfNode.Count && !HasArc(node, map.SideOf(node, port)))
        {
            Join(node, map.SideOf(node, port), far, map.BackSide(node, port));
            _unexploredPorts -= 2;
            Version++;
            CloseOpening(far);
            CloseOpening(node);
        }
    }

    private int VertexAt((int X, int Y) cell)
    {
        long key = Map.CellKey(cell.X, cell.Y);
        if (!_byCell.TryGetValue(key, out int vertex))
        {
            _byCell[key] = vertex = Add(Ports.GridDegree, openings: 1);
            _vertices[vertex].Cell = cell;
        }

        return vertex;
    }

    private int Add(int sides, int openings)
    {
        ArrayGrowth.Ensure(ref _vertices, Count + 1);
        ArrayGrowth.Ensure(ref _arcs, _slots + sides);
        ArrayGrowth.Ensure(ref _hasArc, _slots + sides);
        int depth = Count == Root ? 0 : int.MaxValue;
        _vertices[Count] = new Vertex { Node = Map.None, First = _slots, Openings = openings, Depth = depth };
        _slots += sides;
        Frontiers += openings > 0 ? 1 : 0;
        return Count++;
    }

    private void Join(int a, int sideOfA, int b, int sideOfB)
    {
        _edges++;
        AddArc(a, new Arc(b, sideOfA));
        AddArc(b, new Arc(a, sideOfB));
        _nearer.Enqueue(Depth(a) < Depth(b) ? b : a);
        ref int depth = ref _vertices[_nearer.Peek()].Depth;
        depth = Math.Min(depth, Math.Min(Depth(a), Depth(b)) + 1);
        while (_nearer.TryDequeue(out int vertex))
        {
            foreach (Arc arc in _arcs.AsSpan(_vertices[vertex].First, _vertices[vertex].All))
            {
                if (Depth(arc.To) - 1 > Depth(vertex))
                {
                    _vertices[arc.To].Depth = Depth(vertex) + 1;
                    _nearer.Enqueue(arc.To);
                }
            }
        }
    }

    private void AddArc(int vertex, Arc arc)
    {
        ref Vertex from = ref _vertices[vertex];
        _hasArc[from.First + arc.Side] = true;
        _arcs[from.First + from.All++] = _arcs[from.First + from.Open];
        _arcs[from.First + from.Open++] = arc;
    }

    /// <summary>Takes one opening from a vertex, and closes the dead end that this may leave.</summary>
    private void CloseOpening(int vertex)
    {
        Frontiers -= --_vertices[vertex].Openings == 0 ? 1 : 0;
        while (vertex != Root && _vertices[vertex] is { Openings: 0, Open: 1 })
        {
            int parent = From(vertex)[0].To;
            Span<Arc> arcs = _arcs.AsSpan(_vertices[parent].First, _vertices[parent].Open);
            int at = arcs.Length - 1;
            while (at >= 0 && arcs[at].To != vertex)
            {
                at--;
            }

            if (at < 0)
            {
                return;
            }

            (arcs[at], arcs[^1]) = (arcs[^1], arcs[at]);
            _vertices[parent].Open--;
            vertex = parent;
        }
    }

    private struct Vertex
    {
        public int Node;
        public (int X, int Y) Cell;
        public int First;
        public int Open;
        public int All;
        public int Openings;
        public int Depth;
        public int LastPort;
    }
}
