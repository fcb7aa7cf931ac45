using Bfdn.Planner.Api;

namespace Samples;

/// <summary>
/// The locally greedy rule (Cosson, arXiv:2309.07011). A robot takes an unexplored edge if there is one where it stands, and
/// otherwise steps towards its target. The target changes only when the robot stands on it with nothing left there.
/// </summary>
public sealed class LocallyGreedy : IExplorationStrategy
{
    private readonly Dictionary<int, int> _targets = [];

    public IEnumerable<Move> Decide(IKnownMap map, IReadOnlyList<RobotState> robots)
    {
        HashSet<(int Node, int? Side)> taken = [.. robots.Select(robot => (robot.Node, robot.Side))];
        IEnumerable<int> FreeSides(int node) => map.UnexploredSides(node).Where(side => !taken.Contains((node, side)));

        foreach (RobotState robot in robots.Where(robot => robot.Waiting))
        {
            int target = _targets.GetValueOrDefault(robot.Id, IKnownMap.Root);
            int? side = FreeSides(robot.Node).Cast<int?>().FirstOrDefault();
            if (side is null)
            {
                if (robot.Node == target)
                {
                    // Any choice keeps the rule. This one is the nearest node with work, and at the end the root.
                    target = Search(map, robot.Node).Select(way => way.Node)
                        .FirstOrDefault(node => map.UnexploredSides(node).Any(), IKnownMap.Root);
                    _targets[robot.Id] = target;
                }

                side = Search(map, robot.Node).First(way => way.Node == target).FirstSide;
            }

            if (side is not null)
            {
                taken.Add((robot.Node, side));
                yield return new Move(robot.Id, side.Value, target);
            }
        }
    }

    /// <summary>Each node, nearest first, with the first side of a shortest way to it.</summary>
    private static IEnumerable<(int Node, int? FirstSide)> Search(IKnownMap map, int start)
    {
        HashSet<int> seen = [start];
        Queue<(int Node, int? FirstSide)> queue = new([(start, null)]);
        while (queue.TryDequeue(out (int Node, int? FirstSide) way))
        {
            yield return way;
            foreach ((int side, int neighbour) in map.Neighbours(way.Node))
            {
                if (seen.Add(neighbour))
                {
                    queue.Enqueue((neighbour, way.FirstSide ?? side));
                }
            }
        }
    }
}
