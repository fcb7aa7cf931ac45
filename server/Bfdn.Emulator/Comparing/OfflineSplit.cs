using Bfdn.Worlds;

namespace Bfdn.Emulator.Comparing;

/// <summary>
/// What a fleet with a map can do (§1 of the paper): a depth-first tour is cut into k equal pieces, and each robot walks to
/// its piece, along it, and home. Among loops the tour is of a tree of shortest paths.
/// </summary>
public static class OfflineSplit
{
    public static long Rounds(World world, int robots)
    {
        List<int> depths = TourDepths(world);
        long longest = 0;
        for (long piece = 0, length = depths.Count - 1; piece < robots; piece++)
        {
            int start = (int)(piece * length / robots);
            int end = (int)((piece + 1) * length / robots);
            longest = Math.Max(longest, start == end ? 0 : depths[start] + (end - start) + depths[end]);
        }

        return longest;
    }

    /// <summary>The distance from the root before each move of the tour, and after the last.</summary>
    private static List<int> TourDepths(World world)
    {
        List<int> depths = new((2 * world.NodeCount) - 1) { 0 };
        bool[] toured = new bool[world.NodeCount];
        Stack<(int Node, int Side)> path = new([(World.Root, 0)]);
        while (path.TryPop(out (int Node, int Side) at))
        {
            if (at.Side < world.Sides(at.Node))
            {
                path.Push((at.Node, at.Side + 1));
                int next = world.Neighbour(at.Node, at.Side);
                if (next != World.Wall && !toured[next] && world.Distance(next) > world.Distance(at.Node))
                {
                    toured[next] = true;
                    path.Push((next, 0));
                    depths.Add(world.Distance(next));
                }
            }
            else if (at.Node != World.Root)
            {
                depths.Add(world.Distance(at.Node) - 1);
            }
        }

        return depths;
    }
}
