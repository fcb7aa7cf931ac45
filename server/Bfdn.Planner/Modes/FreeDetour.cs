using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Steers robots that pass each other freely, where a strategy cannot. Each robot takes the nearest node that no other has,
/// among those where the objective has an edge to take or a side to read, and with none goes home.
/// </summary>
internal sealed class FreeDetour(Map map, Objective objective)
{
    private readonly Dictionary<Agent, (int Node, DistanceField Way)> _targets = [];

    public void Decide(IReadOnlyList<Agent> ready, bool recalled)
    {
        HashSet<int> work = [.. objective.Viewpoints.Select(side => map.NodeAt(side.Cell))];
        work.UnionWith(Enumerable.Range(0, objective.HasOpenings ? map.Count : 0).Where(node => objective.Openings(node).Any()));
        DistanceField home = Towards(Map.Root);
        foreach (Agent agent in ready)
        {
            int port = recalled || !agent.IsAvailable ? Ports.None : PortToWork(agent, work);
            if (port == Ports.None)
            {
                Leave(agent);
                port = home.Downhill(agent.Node);
            }

            agent.ForgetPast();
            agent.Take(port);
        }
    }

    public void Leave(Agent agent) => _targets.Remove(agent);

    private DistanceField Towards(int node) => new(map, [node], _ => true);

    private int PortToWork(Agent agent, HashSet<int> work)
    {
        if (!_targets.TryGetValue(agent, out (int Node, DistanceField Way) target) || !work.Contains(target.Node)
            || target.Way.From(agent.Node) is null)
        {
            Leave(agent);
            DistanceField around = Towards(agent.Node);
            int[] free = [.. work.Except(_targets.Values.Select(taken => taken.Node)).Where(node => around.From(node) is not null)];
            if (free.Length == 0)
            {
                return Ports.None;
            }

            int nearest = free.MinBy(around.From);
            _targets[agent] = target = (nearest, Towards(nearest));
        }

        int dangling = agent.Node == target.Node ? objective.Openings(agent.Node).FirstOrDefault() : Ports.None;
        return dangling != Ports.None ? dangling : target.Way.TowardsEntering(agent.Node);
    }
}
