using Bfdn.Planner;

namespace Bfdn.Viewer.Snapshots;

/// <summary>A cell, with one bit for each compass side that is a wall; or, with a name, a junction.</summary>
public readonly record struct MapNode(int X, int Y, int Walls, string? Name = null, int Degree = 0);

/// <summary>The map as five lists that only ever grow. Nodes are numbered in their order, from the root's 0.</summary>
/// <param name="Tree">Those of the edges by which nodes were first entered, from parent to child.</param>
/// <param name="Finished">The nodes whose port at their parent is finished.</param>
/// <param name="Opened">Walls that turned out to have been robots. Only recordings of the first release have any.</param>
public sealed record MapView(
    ArraySegment<MapNode> Nodes,
    ArraySegment<(int From, int To)> Edges,
    ArraySegment<(int From, int To)> Tree,
    ArraySegment<int> Finished,
    ArraySegment<(int Node, int Side)> Opened)
{
    public static MapView Empty { get; } = new MapLog().View();

    /// <summary>A map with another number is not a continuation of this one: it was drawn again, and its nodes numbered anew.</summary>
    public int Drawing { get; init; }

    public bool OnGrid => Nodes.Count > 0 && Nodes[0].Name is null;

    /// <summary>Each node's walls, less those opened since it was first seen.</summary>
    public int[] Walls()
    {
        int[] walls = [.. Nodes.Select(node => node.Walls)];
        foreach ((int node, int side) in Opened)
        {
            walls[node] &= ~(1 << side);
        }

        return walls;
    }
}

/// <summary>Builds a map. What is added later never disturbs a view already taken.</summary>
internal sealed class MapLog
{
    public Log<MapNode> Nodes { get; } = new();

    public Log<(int From, int To)> Edges { get; } = new();

    public Log<(int From, int To)> Tree { get; } = new();

    public Log<int> Finished { get; } = new();

    public Log<(int Node, int Side)> Opened { get; } = new();

    public MapView View() => new(Nodes.Items, Edges.Items, Tree.Items, Finished.Items, Opened.Items);

    internal sealed class Log<T>
    {
        private T[] _items = new T[16];

        public int Count { get; private set; }

        public ArraySegment<T> Items => new(_items, 0, Count);

        public void Add(T item)
        {
            ArrayGrowth.Ensure(ref _items, Count + 1);
            _items[Count++] = item;
        }
    }
}
