using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>One direction of an edge: the place it leads to, and the side it leaves by.</summary>
internal readonly record struct Road(int To, int Side);

/// <summary>
/// The chart in a form that is quick to search. Its places are the nodes and, on a grid, the unvisited cells beyond open
/// sides. A frontier is a place with something left to see. A dead end with no frontier in it is spent: the road into it is
/// closed, so that no search looks there again.
/// </summary>
internal sealed class Roads(Chart chart)
{
    public const int Home = 0;

    private readonly Dictionary<long, int> _byCell = [];
    private readonly List<int> _placeOfNode = [];
    private readonly Queue<int> _nearer = new();
    private Place[] _places = new Place[64];

    /// <summary>A slice for each place: its open roads, then its closed ones.</summary>
    private Road[] _roads = new Road[256];

    /// <summary>Sliced in the same way, by side.</summary>
    private bool[] _hasRoad = new bool[256];
    private int _slots;
    private int _edges;
    private int _unexploredPorts;

    public int Count { get; private set; }

    public int Frontiers { get; private set; }

    /// <summary>Goes up whenever something new is known.</summary>
    public int Version { get; private set; }

    /// <summary>More than one loop for every four places, which is about four times a maze's: rooms, not corridors.</summary>
    public bool IsOpenFloor => 4 * (_edges - Count + 1) > Count;

    public int PlaceOf(int node) => _placeOfNode[node];

    /// <summary><see cref="Chart.None"/> for an unvisited cell.</summary>
    public int NodeOf(int place) => _places[place].Node;

    public (int X, int Y) Cell(int place) => _places[place].Cell;

    /// <summary>The robots that could each find something new here: on a grid 1 or 0, elsewhere the unexplored ports.</summary>
    public int Openings(int place) => _places[place].Openings;

    /// <summary>The length of the shortest known way home.</summary>
    public int Depth(int place) => _places[place].Depth;

    public bool HasRoad(int place, int side) => _hasRoad[_places[place].First + side];

    public ReadOnlySpan<Road> From(int place) => _roads.AsSpan(_places[place].First, _places[place].Open);

    /// <summary>Catches up with the chart. Returns false if it took back a wall: the roads must then be made anew.</summary>
    public bool Update(IReadOnlyList<Agent> agents)
    {
        for (int node = _placeOfNode.Count; node < chart.Count; node++)
        {
            if (node != Chart.Root && chart.OnGrid && !_byCell.ContainsKey(Chart.CellKey(chart.Cell(node).X, chart.Cell(node).Y)))
            {
                return false;
            }

            Visit(node);
        }

        // Off a grid, a loop between two old nodes shows only when a robot crosses it.
        for (int i = 0; i < agents.Count && !chart.OnGrid && _unexploredPorts != chart.UnexploredPorts; i++)
        {
            JoinByPort(agents[i].Node, agents[i].IsMoving ? agents[i].Exit : agents[i].CameBy);
        }

        return _unexploredPorts == chart.UnexploredPorts;
    }

    /// <summary>Off a grid, hands out the unexplored ports of a frontier in turn.</summary>
    public int NextUnexplored(int place)
    {
        ref Place here = ref _places[place];
        do
        {
            here.LastPort = (here.LastPort % chart.Degree(here.Node)) + 1;
        }
        while (chart.Neighbour(here.Node, here.LastPort) != Chart.Unexplored);

        return here.LastPort;
    }

    private void Visit(int node)
    {
        int place = chart.OnGrid ? PlaceAt(chart.Cell(node)) : Add(chart.Degree(node), chart.Degree(node));
        _placeOfNode.Add(place);
        _places[place].Node = node;
        Version++;
        for (int port = 1; port <= chart.Degree(node); port++)
        {
            int side = chart.SideOf(node, port);
            if (!chart.OnGrid)
            {
                _unexploredPorts++;
                JoinByPort(node, port);
            }
            else if (HasRoad(place, side))
            {
                _unexploredPorts--;
            }
            else if (chart.Neighbour(node, port) != Chart.Wall)
            {
                int far = PlaceAt(chart.CellBeyond(node, port));
                _unexploredPorts++;
                Join(place, side, far, Compass.Opposite(side));
            }
        }

        if (chart.OnGrid)
        {
            Fill(place);
        }
    }

    private void JoinByPort(int node, int port)
    {
        int far = chart.Neighbour(node, port);
        if (far >= 0 && far < _placeOfNode.Count && !HasRoad(node, chart.SideOf(node, port)))
        {
            Join(node, chart.SideOf(node, port), far, chart.BackSide(node, port));
            _unexploredPorts -= 2;
            Version++;
            Fill(far);
            Fill(node);
        }
    }

    private int PlaceAt((int X, int Y) cell)
    {
        long key = Chart.CellKey(cell.X, cell.Y);
        if (!_byCell.TryGetValue(key, out int place))
        {
            _byCell[key] = place = Add(Ports.GridDegree, openings: 1);
            _places[place].Cell = cell;
        }

        return place;
    }

    private int Add(int sides, int openings)
    {
        Growth.Ensure(ref _places, Count + 1);
        Growth.Ensure(ref _roads, _slots + sides);
        Growth.Ensure(ref _hasRoad, _slots + sides);
        int depth = Count == Home ? 0 : int.MaxValue;
        _places[Count] = new Place { Node = Chart.None, First = _slots, Openings = openings, Depth = depth };
        _slots += sides;
        Frontiers += openings > 0 ? 1 : 0;
        return Count++;
    }

    private void Join(int a, int sideOfA, int b, int sideOfB)
    {
        _edges++;
        AddRoad(a, new Road(b, sideOfA));
        AddRoad(b, new Road(a, sideOfB));
        _nearer.Enqueue(Depth(a) < Depth(b) ? b : a);
        ref int depth = ref _places[_nearer.Peek()].Depth;
        depth = Math.Min(depth, Math.Min(Depth(a), Depth(b)) + 1);
        while (_nearer.TryDequeue(out int place))
        {
            foreach (Road road in _roads.AsSpan(_places[place].First, _places[place].All))
            {
                if (Depth(road.To) - 1 > Depth(place))
                {
                    _places[road.To].Depth = Depth(place) + 1;
                    _nearer.Enqueue(road.To);
                }
            }
        }
    }

    private void AddRoad(int place, Road road)
    {
        ref Place from = ref _places[place];
        _hasRoad[from.First + road.Side] = true;
        _roads[from.First + from.All++] = _roads[from.First + from.Open];
        _roads[from.First + from.Open++] = road;
    }

    /// <summary>Takes one opening from a place, and closes the dead end that this may leave.</summary>
    private void Fill(int place)
    {
        Frontiers -= --_places[place].Openings == 0 ? 1 : 0;
        while (place != Home && _places[place] is { Openings: 0, Open: 1 })
        {
            int parent = From(place)[0].To;
            Span<Road> roads = _roads.AsSpan(_places[parent].First, _places[parent].Open);
            int at = roads.Length - 1;
            while (at >= 0 && roads[at].To != place)
            {
                at--;
            }

            if (at < 0)
            {
                return;
            }

            (roads[at], roads[^1]) = (roads[^1], roads[at]);
            _places[parent].Open--;
            place = parent;
        }
    }

    private struct Place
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
