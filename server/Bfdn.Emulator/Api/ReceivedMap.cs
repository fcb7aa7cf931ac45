using System.Text.Json;
using Bfdn.Planner.Api;

namespace Bfdn.Emulator.Api;

/// <summary>The map that a strategy program builds from the planner's requests.</summary>
internal sealed class ReceivedMap(bool isGrid) : IKnownMap
{
    private readonly List<(int X, int Y)?> _cells = [];
    private readonly List<KnownEdge> _edges = [];

    /// <summary>By node and open side: the neighbour, or null while it is unexplored.</summary>
    private readonly List<SortedList<int, int?>> _beyond = [];

    public bool IsGrid => isGrid;

    public int NodeCount => _beyond.Count;

    public IReadOnlyList<KnownEdge> Edges => _edges.AsReadOnly();

    public (int X, int Y)? CellOf(int node) => _cells[node];

    public IEnumerable<(int Side, int Node)> Neighbours(int node) =>
        _beyond[node].Where(side => side.Value is not null).Select(side => (side.Key, side.Value!.Value));

    public IEnumerable<int> UnexploredSides(int node) => _beyond[node].Where(side => side.Value is null).Select(side => side.Key);

    public void Learn(JsonElement request)
    {
        foreach (JsonElement node in request.GetProperty("nodes").EnumerateArray())
        {
            _cells.Add(isGrid ? (node.GetProperty("cell")[0].GetInt32(), node.GetProperty("cell")[1].GetInt32()) : null);
            _beyond.Add(new(node.GetProperty("open").EnumerateArray().ToDictionary(side => side.GetInt32(), _ => (int?)null)));
        }

        foreach (JsonElement told in request.GetProperty("edges").EnumerateArray())
        {
            var edge = new KnownEdge(
                told.GetProperty("from").GetInt32(), told.GetProperty("side").GetInt32(),
                told.GetProperty("to").GetInt32(), told.GetProperty("backSide").GetInt32());
            _edges.Add(edge);
            _beyond[edge.From][edge.Side] = edge.To;
            _beyond[edge.To][edge.BackSide] = edge.From;
        }
    }
}
