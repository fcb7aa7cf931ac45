using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Finds robots whose jobs have run past each other. They would meet head on and swap jobs there. If they swap now, neither need
/// drive the stretch that both trails share.
/// </summary>
internal static class ShortCuts
{
    /// <summary>Gives two jobs each other's start, if that shortens their trails and saves time. The caller swaps the carriers.</summary>
    public static bool TrySwap(Job a, Job b, Map map)
    {
        int[] nodesOfB = [.. b.Trail.Select(move => move.From), b.Node];
        foreach ((int i, int node) in a.Trail.Select(move => move.From).Append(a.Node).Index())
        {
            if (Array.IndexOf(nodesOfB, node) is not (>= 0 and var j))
            {
                continue;
            }

            List<(int From, int Side)> toA = Job.WithoutLoops(b.Trail[..j].Concat(a.Trail[i..]), a.Node);
            List<(int From, int Side)> toB = Job.WithoutLoops(a.Trail[..i].Concat(b.Trail[j..]), b.Node);
            if (toA.Count + toB.Count < a.Trail.Count + b.Trail.Count
                && Time(b.Carrier, toA, a) + Time(a.Carrier, toB, b) < Time(a.Carrier, a.Trail, a) + Time(b.Carrier, b.Trail, b))
            {
                (a.Trail, b.Trail) = (toA, toB);
                return true;
            }
        }

        return false;

        int Time(Robot robot, List<(int From, int Side)> trail, Job job)
        {
            IEnumerable<int> sides = trail.Select(move => move.Side).Append(map.SideOf(job.Node, job.Exit));
            int first = robot.GrantedSides.LastOrDefault(robot.Heading!.Value);
            return sides.Prepend(first).Zip(sides, (heading, side) => MoveTimes.Of(heading, side)).Sum();
        }
    }
}
