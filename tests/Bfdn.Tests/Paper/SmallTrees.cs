using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Paper;

internal static class SmallTrees
{
    /// <summary>Every rooted tree in every order of its ports, smallest first, each as the parents of nodes 1, 2, 3 and so on.</summary>
    public static IEnumerable<int[]> UpTo(int nodes) => Enumerable.Range(0, nodes).SelectMany(edges => Grow([], edges));

    public static World Build(params int[] parents) => Trees.FromParents(parents.Length + 1, node => parents[node - 1]);

    /// <summary>The failing case with the fewest nodes, and then the fewest robots.</summary>
    public static string FirstFailure(int nodes, int robots, Func<World, int, bool> fails) =>
        (from size in UpTo(nodes).GroupBy(parents => parents.Length)
         from fleet in Enumerable.Range(1, robots)
         from parents in size
         where fails(Build(parents), fleet)
         select $"parents {string.Join(' ', parents)} with {fleet} robots").FirstOrDefault("none");

    /// <summary>Numbered breadth first, an ordered tree is a sequence of parents that never falls.</summary>
    private static IEnumerable<int[]> Grow(int[] parents, int edges) => parents.Length == edges
        ? [parents]
        : Enumerable.Range(parents.LastOrDefault(), parents.Length + 1 - parents.LastOrDefault())
            .SelectMany(parent => Grow([.. parents, parent], edges));
}
