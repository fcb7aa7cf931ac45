using Bfdn.Planner.Api;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies;

/// <summary>
/// The map as a user's strategy reads it. It speaks of sides and not ports, which depend on the tree. It is good until the
/// map is corrected, and follows the map until it is disposed.
/// </summary>
internal sealed class KnownMap : IKnownMap, IDisposable
{
    private readonly Map _map;
    private readonly List<KnownEdge> _edges = [];

    public KnownMap(Map map)
    {
        _map = map;
        Edges = _edges.AsReadOnly();
        foreach ((int from, int port, int to) in map.Edges())
        {
            _edges.Add(new KnownEdge(from, map.SideOf(from, port), to, map.BackSide(from, port)));
        }

        map.Linked += AddEdge;
    }

    public bool IsGrid => _map.OnGrid;

    public int NodeCount => _map.Count;

    public IReadOnlyList<KnownEdge> Edges { get; }

    public (int X, int Y)? CellOf(int node)
    {
        Check(node);
        return IsGrid ? _map.Cell(node) : null;
    }

    public IEnumerable<(int Side, int Node)> Neighbours(int node) =>
        SidesOf(node).Select(side => (Side: side, Node: _map.Across(node, side).Neighbour)).Where(way => way.Node >= 0);

    public IEnumerable<int> UnexploredSides(int node) => SidesOf(node).Where(side => _map.Across(node, side).Neighbour == Map.Unexplored);

    public void Dispose() => _map.Linked -= AddEdge;

    private IEnumerable<int> SidesOf(int node)
    {
        Check(node);
        return Enumerable.Range(0, _map.Degree(node));
    }

    private void Check(int node)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(node);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(node, NodeCount);
    }

    private void AddEdge(int from, int to)
    {
        // Searching from the end with fewer sides keeps a star cheap.
        (int near, int far) = _map.Degree(from) <= _map.Degree(to) ? (from, to) : (to, from);
        int side = Neighbours(near).First(way => way.Node == far).Side;
        _edges.Add(new KnownEdge(near, side, far, _map.Across(near, side).Back));
    }
}
