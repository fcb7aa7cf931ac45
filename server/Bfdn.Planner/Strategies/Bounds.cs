using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies;

/// <summary>The figures of a world and a fleet that the paper's bounds are stated in.</summary>
public readonly record struct BoundInputs(int Nodes, int Edges, int Depth, int MaxDegree, int Robots, bool OnGrid)
{
    public bool IsTree => Edges == Nodes - 1;

    /// <summary>
    /// The figures of a map so far. Its depth is the greatest distance from the root, which loops make less than the tree's.
    /// </summary>
    public static BoundInputs Of(Map map, int robots)
    {
        var fromRoot = new DistanceField(map, [Map.Root], _ => true);
        IEnumerable<int> nodes = Enumerable.Range(0, map.Count);
        return new(map.Count, map.Edges().Count(), nodes.Max(fromRoot.From) ?? 0, nodes.Max(map.Degree), robots, map.OnGrid);
    }
}

/// <summary>Limits on the rounds of a mission. Logarithms are natural.</summary>
public static class Bounds
{
    /// <summary>
    /// Someone must reach the furthest node and return; and every edge of a tree is crossed twice, or else each node entered
    /// once.
    /// </summary>
    public static long Lower(BoundInputs world)
    {
        long work = (world.IsTree ? 2L : 1L) * (world.Nodes - 1);
        return Math.Max(2L * world.Depth, (work + world.Robots - 1) / world.Robots);
    }

    /// <summary>Theorem 1, for Algorithm 1.</summary>
    public static double? Full(MissionOptions options, BoundInputs world) => Formula(options, world, constant: 2);

    /// <summary>
    /// Proposition 6 of the published paper (DISC 2023), for Algorithm 2. §4.3 needs each closed edge to cost two moves, and these
    /// robots cannot swap identities, so it carries over only where no edge is tried from both ends: on a grid with served junctions.
    /// </summary>
    public static double? Bfdn(MissionOptions options, BoundInputs world)
    {
        if (!(world.IsTree || (world.OnGrid && !options.UsesTags)) || Formula(options, world, constant: 3) is not { } bound)
        {
            return null;
        }

        // On the smallest stars even that falls short. There the fleet takes k edges every two rounds, and spare robots make one
        // more trip, to leaves that are not yet known to be leaves.
        return world.Depth == 1 ? Math.Max(bound, (2 * Math.Ceiling((double)world.Edges / world.Robots)) + 2) : bound;
    }

    /// <summary>The theorem of §5, which is for trees.</summary>
    public static double? Recursive(MissionOptions options, BoundInputs world)
    {
        if (!world.IsTree)
        {
            return null;
        }

        double levels = options.Levels;
        double log = Math.Min(Math.Log(Math.Max(1, world.MaxDegree)), Math.Log(world.Robots) / levels);
        return (4.0 * world.Nodes / Math.Pow(world.Robots, 1 / levels))
            + (Math.Pow(2, levels + 1) * (levels + 1 + log) * Math.Pow(world.Depth, 1 + (1 / levels)));
    }

    /// <summary>
    /// 2n/k + D²(min(ln k, ln Δ) + constant) on trees. On graphs with known distances, §4.3 gives the same with n as the number of
    /// edges and D as the greatest distance from the root, but that fails where every node is next to the root.
    /// </summary>
    private static double? Formula(MissionOptions options, BoundInputs world, int constant)
    {
        if (!world.IsTree && (!options.KnownDistance || world.Depth < 2))
        {
            return null;
        }

        double n = world.IsTree ? world.Nodes : world.Edges;
        double log = Math.Log(Math.Max(1, Math.Min(world.Robots, world.MaxDegree)));
        return (2 * n / world.Robots) + ((double)world.Depth * world.Depth * (log + constant));
    }
}
