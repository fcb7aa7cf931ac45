using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Support;

internal static class RandomWorlds
{
    /// <summary>A tree of any shape from a path to a star: each node hangs from one of the last few, or of the first few.</summary>
    public static World Tree(int nodes, long seed)
    {
        var random = new SeededRandom(seed);
        var reach = 1 << random.Next(9);
        var bushy = random.Next(4) == 0;
        return Trees.FromParents(nodes, node => bushy ? random.Next(Math.Min(node, reach)) : node - 1 - random.Next(Math.Min(node, reach)));
    }

    /// <summary>A connected graph with up to <paramref name="loops"/> edges more than a tree.</summary>
    public static World Graph(int nodes, int loops, long seed)
    {
        var random = new SeededRandom(seed);
        var edges = Enumerable.Range(1, nodes - 1).Select(node => (From: random.Next(node), To: node))
            .Concat(Enumerable.Range(0, loops).Select(_ => (From: random.Next(nodes), To: random.Next(nodes))))
            .Where(edge => edge.From < edge.To).Distinct().ToArray();
        random.Shuffle(edges.AsSpan());
        return World.FromEdges(nodes, [.. edges.SelectMany(edge => new[] { edge.From, edge.To })]);
    }

    /// <summary>A maze with its root in any cell.</summary>
    public static World Maze(int width, int height, long seed)
    {
        var random = new SeededRandom(seed);
        var loops = random.Next((int)Mazes.MostLoops(width, height) + 1);
        return World.FromGrid(Mazes.WithLoops(width, height, loops, seed).Grid!, new Cell(random.Next(width), random.Next(height)));
    }
}
