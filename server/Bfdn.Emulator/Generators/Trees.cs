using Bfdn.Emulator.Worlds;
using Bfdn.Planner;
using Bfdn.Protocol;

namespace Bfdn.Emulator.Generators;

/// <summary>Families of trees. Nodes are named by their numbers, and 0 is the root.</summary>
internal static class Trees
{
    /// <summary>Each node hangs from an earlier one, chosen uniformly. The depth is about e·ln n.</summary>
    public static World RandomRecursive(int nodes, long seed)
    {
        var random = new SeededRandom(seed);
        return FromParents(nodes, random.Next);
    }

    /// <summary>Filled level by level.</summary>
    public static World Binary(int nodes) => FromParents(nodes, node => (node - 1) / 2);

    /// <summary>A spine of about √n nodes, each with a tooth of that length.</summary>
    public static World Comb(int nodes)
    {
        int tooth = (int)Math.Ceiling(Math.Sqrt(nodes));
        return FromParents(nodes, node => node % tooth == 0 ? node - tooth : node - 1);
    }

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
            (ends[(2 * node) - 2], ends[(2 * node) - 1]) = (parent(node), node);
        }

        return World.FromEdges(nodes, ends);
    }
}
