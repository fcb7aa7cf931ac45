using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>The connected components of a graph, by union-find. A component is named by its lowest node.</summary>
internal sealed class Components
{
    private readonly int[] _parent;

    public Components(int nodes, IEnumerable<(int From, int To)> edges)
    {
        _parent = [.. Enumerable.Range(0, nodes)];
        foreach ((int from, int to) in edges)
        {
            int one = Find(from);
            int other = Find(to);
            _parent[Math.Max(one, other)] = Math.Min(one, other);
        }
    }

    /// <summary>The nodes are the cells' indexes.</summary>
    public static Components Of(GridMaze maze) => new(
        maze.Width * maze.Height,
        from cell in maze.CellsByColumn()
        from side in (int[])[Compass.North, Compass.East]
        where maze.IsOpen(cell, side)
        select (maze.IndexOf(cell), maze.IndexOf(cell.Step(side))));

    public int Find(int node)
    {
        while (_parent[node] != node)
        {
            _parent[node] = _parent[_parent[node]];
            node = _parent[node];
        }

        return node;
    }

    public (int Node, int Size) Largest()
    {
        int[] sizes = new int[_parent.Length];
        for (int node = 0; node < sizes.Length; node++)
        {
            sizes[Find(node)]++;
        }

        int largest = sizes.Max();
        return (Array.IndexOf(sizes, largest), largest);
    }
}
