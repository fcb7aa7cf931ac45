using Bfdn.Protocol;

namespace Bfdn.Worlds.Generators;

/// <summary>Families of trees. Nodes are named by their numbers, and 0 is the root.</summary>
public static class Trees
{
    /// <summary>Each node hangs from an earlier one, chosen uniformly. The depth is about e·ln n.</summary>
    public static World RandomRecursive(int nodes, long seed)
    {
        var random = new SeededRandom(seed);
        return FromParents(nodes, random.Next);
    }

    /// <summary>A path of that depth from the root. Each further node hangs from a uniformly chosen earlier one that has room.</summary>
    public static World RandomOfDepth(int nodes, int depth, long seed)
    {
        var random = new SeededRandom(seed);
        int[] depths = new int[nodes];
        List<int> withRoom = [0];
        return FromParents(nodes, node =>
        {
            int parent = node <= depth ? node - 1 : withRoom[random.Next(withRoom.Count)];
            depths[node] = depths[parent] + 1;
            if (depths[node] < depth)
            {
                withRoom.Add(node);
            }

            return parent;
        });
    }

    /// <summary>A binary tree, filled level by level.</summary>
    public static World Binary(int nodes) => FromParents(nodes, node => (node - 1) / 2);

    /// <summary>A spine of about √n nodes, each with a tooth of that length.</summary>
    public static World Comb(int nodes)
    {
        int tooth = (int)Math.Ceiling(Math.Sqrt(nodes));
        return FromParents(nodes, node => node % tooth == 0 ? node - tooth : node - 1);
    }

    /// <summary>
    /// A spine of k forks, each with a dead end of about n/k nodes. CTE sends half of its k robots into each dead end, so
    /// it passes about log₂ k forks for each trip down one, where k robots that knew the tree would need one trip in all.
    /// That is the gap of k/log k shown by Higashikawa, Katoh, Langerman and Tanigawa (2014); it needs n ≥ k². The seed
    /// orders the two ports of each fork, so that no rule for breaking ties escapes it.
    /// </summary>
    public static World BadForCte(int nodes, int robots, long seed)
    {
        var random = new SeededRandom(seed);
        int forks = Math.Min(robots, nodes);
        int[] ends = new int[2 * (nodes - 1)];
        int next = 0;
        for (int fork = 0; fork < forks; fork++)
        {
            // The spine is nodes 0 to k − 1, and the dead end of a fork goes on in steps of k.
            int[] children = [.. new[] { fork + 1 < forks ? fork + 1 : nodes, fork + forks }.Where(child => child < nodes)];
            random.Shuffle(children.AsSpan());
            foreach (int child in children)
            {
                ends[next++] = fork;
                ends[next++] = child;
            }
        }

        for (int node = 2 * forks; node < nodes; node++)
        {
            ends[next++] = node - forks;
            ends[next++] = node;
        }

        return World.FromEdges(nodes, ends);
    }

    /// <summary>One line of nodes, with the root at an end.</summary>
    public static World Path(int nodes) => FromParents(nodes, node => node - 1);

    /// <summary>The root and <paramref name="nodes"/> − 1 leaves.</summary>
    public static World Star(int nodes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(nodes, Ports.MaxDegree + 1);
        return FromParents(nodes, _ => 0);
    }

    /// <summary>Asks for the parent of nodes 1, 2, 3 and so on, which must be an earlier node.</summary>
    public static World FromParents(int nodes, Func<int, int> parent)
    {
        int[] ends = new int[2 * (nodes - 1)];
        for (int node = 1; node < nodes; node++)
        {
            ends[(2 * node) - 2] = parent(node);
            ends[(2 * node) - 1] = node;
        }

        return World.FromEdges(nodes, ends);
    }
}
