using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>Plans single moves, as in a sliding puzzle, for robots that cannot pass each other and are all alike.</summary>
internal static class SlidingMoves
{
    /// <summary>The nodes from a start to the nearest goal of a field; empty if there is no way.</summary>
    public static List<int> Way(Map map, DistanceField field, int start)
    {
        List<int> way = field.From(start) is null ? [] : [start];
        while (way.Count > 0 && field.Downhill(way[^1]) is not Ports.None and var port)
        {
            way.Add(map.Neighbour(way[^1], port));
        }

        return way;
    }

    /// <summary>Empties the first node of a way and fills its last. Each robot on it moves up to the place of the one ahead.</summary>
    public static void Shift(List<int> way, HashSet<int> occupied, Queue<(int From, int To)> moves)
    {
        int target = way.Count - 1;
        for (int start = target - 1; start >= 0; start--)
        {
            if (occupied.Remove(way[start]))
            {
                for (int step = start; step < target; step++)
                {
                    moves.Enqueue((way[step], way[step + 1]));
                }

                occupied.Add(way[target]);
                target = start;
            }
        }
    }

    /// <summary>The port of a node that leads to a neighbour.</summary>
    public static int PortTo(Map map, int from, int to) =>
        Enumerable.Range(1, map.Degree(from)).First(port => map.Neighbour(from, port) == to);
}
