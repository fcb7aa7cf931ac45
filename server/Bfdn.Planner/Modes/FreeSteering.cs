using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Steers robots that pass each other freely, where a strategy cannot. Each robot takes the nearest node that no other has,
/// among those where the objective has an edge to take or a side to read, and with none goes home.
/// </summary>
internal sealed class FreeSteering(Map map, Objective objective)
{
    private readonly Dictionary<Robot, (int Node, DistanceField Way)> _targets = [];

    public void Decide(IReadOnlyList<Robot> ready, bool recalled)
    {
        HashSet<int> work = [.. objective.Viewpoints.Select(side => map.NodeAt(side.Cell))];
        work.UnionWith(Enumerable.Range(0, objective.HasOpenings ? map.Count : 0).Where(node => objective.Openings(node).Any()));
        DistanceField home = Towards(Map.Root);
        foreach (Robot robot in ready)
        {
            int port = recalled || !robot.IsAvailable ? Ports.None : PortToWork(robot, work);
            if (port == Ports.None)
            {
                Leave(robot);
                port = home.Downhill(robot.Node);
            }

            robot.ForgetPast();
            robot.Take(port);
        }
    }

    public void Leave(Robot robot) => _targets.Remove(robot);

    private DistanceField Towards(int node) => new(map, [node], _ => true);

    private int PortToWork(Robot robot, HashSet<int> work)
    {
        if (!_targets.TryGetValue(robot, out (int Node, DistanceField Way) target) || !work.Contains(target.Node)
            || target.Way.From(robot.Node) is null)
        {
            Leave(robot);
            DistanceField around = Towards(robot.Node);
            int[] free = [.. work.Except(_targets.Values.Select(taken => taken.Node)).Where(node => around.From(node) is not null)];
            if (free.Length == 0)
            {
                return Ports.None;
            }

            int nearest = free.MinBy(around.From);
            _targets[robot] = target = (nearest, Towards(nearest));
        }

        int dangling = robot.Node == target.Node ? objective.Openings(robot.Node).FirstOrDefault() : Ports.None;
        return dangling != Ports.None ? dangling : target.Way.TowardsEntering(robot.Node);
    }
}
