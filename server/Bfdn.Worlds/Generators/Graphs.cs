namespace Bfdn.Worlds.Generators;

/// <summary>Connected graphs that are not grids. Nodes are named by their numbers, and 0 is the root.</summary>
public static class Graphs
{
    /// <summary>The loops of the complete graph.</summary>
    public static long MostLoops(int nodes) => (nodes - 1L) * (nodes - 2) / 2;

    /// <summary>A random recursive tree, and exactly so many more edges between nodes chosen uniformly.</summary>
    public static World WithLoops(int nodes, int loops, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(loops, MostLoops(nodes));
        var random = new SeededRandom(seed);
        int[] ends = new int[2 * (nodes - 1 + loops)];
        HashSet<(int, int)> joined = new(nodes - 1 + loops);
        while (2 * joined.Count < ends.Length)
        {
            int edge = joined.Count;
            bool inTree = edge < nodes - 1;
            int from = random.Next(inTree ? edge + 1 : nodes);
            int to = inTree ? edge + 1 : random.Next(nodes);
            if (from != to && joined.Add((Math.Min(from, to), Math.Max(from, to))))
            {
                ends[2 * edge] = from;
                ends[(2 * edge) + 1] = to;
            }
        }

        return World.FromEdges(nodes, ends);
    }
}
