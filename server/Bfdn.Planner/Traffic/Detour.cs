using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Takes over from a strategy whose way is barred by a lost robot, for strategies cannot leave their tree. Every robot heads
/// for the nearest dangling edge that it can reach, and with none for the depot. Robots that can reach each other go down
/// the same distance field, so none meet head on, and none rests in the way of one that moves.
/// </summary>
internal sealed class Detour(Chart chart, Occupancy occupancy, Obstacles obstacles, Lookout lookout, IReadOnlyList<Agent> robots)
{
    /// <summary>The nodes that may still have a dangling edge.</summary>
    private readonly List<int> _unfinished = [];
    private (int Nodes, int Dangling, int Doubts) _chartSeen;
    private (Agent Robot, int Node, int Exit)[] _lostSeen = [];
    private DistanceField? _work;
    private DistanceField? _home;
    private (Agent Robot, int Port)? _errand;

    /// <summary>Call before <see cref="Wish"/>, in each decision.</summary>
    public void Prepare(IReadOnlyList<Agent> ready)
    {
        (Agent, int, int)[] lost = [.. obstacles.Lost.Select(robot => (robot, robot.Node, robot.Exit))];
        (int, int, int) now = (chart.Count, chart.UnexploredPorts, lookout.Doubts.Count);
        if (_work is null || _chartSeen != now || !_lostSeen.SequenceEqual(lost))
        {
            Survey(reopened: _chartSeen.Doubts > 0);
            (_chartSeen, _lostSeen) = (now, lost);
        }

        _errand = FindErrand(ready);
    }

    public int Wish(Agent robot, bool recalled)
    {
        int node = robot.Node;
        if (!recalled && _work!.From(node) is { } distance)
        {
            return distance > 0 ? _work.Downhill(node) : PickDangling(robot);
        }

        return !recalled && _errand is { } errand && errand.Robot == robot ? errand.Port : _home!.Downhill(node);
    }

    private void Survey(bool reopened)
    {
        int firstNew = reopened ? 0 : _chartSeen.Nodes;
        _unfinished.RemoveAll(node => node >= firstNew || !obstacles.Dangling(node).Any());
        _unfinished.AddRange(Enumerable.Range(firstNew, chart.Count - firstNew).Where(node => obstacles.Dangling(node).Any()));
        _work = obstacles.Towards(occupancy.EdgesEndAnywhere ? [] : _unfinished.Where(node => Enterable(node).Any()));
        _home = obstacles.Towards([Chart.Root]);
        if (chart.UnexploredPorts == 0 && lookout.Doubts.Count == 0 && chart.Tree.Count < chart.Count)
        {
            AdoptTheRest();
        }
    }

    private IEnumerable<int> Enterable(int node) =>
        obstacles.Dangling(node).Where(port => !occupancy.IsHeldByLost(occupancy.Beyond(node, port)));

    /// <summary>Spreads the robots of the depot over its free ports.</summary>
    private int PickDangling(Agent robot)
    {
        int[] free = [.. obstacles.Dangling(robot.Node).Where(port => occupancy.Holder(occupancy.Beyond(robot.Node, port)) is null)];
        return free.Length > 0 ? free[robot.Index % free.Length] : Enterable(robot.Node).First();
    }

    /// <summary>
    /// Work that another robot nearby would spoil is done by one alone, with the rest in the depot: a second look at a doubt,
    /// or a dangling edge that may end anywhere.
    /// </summary>
    private (Agent, int)? FindErrand(IReadOnlyList<Agent> ready)
    {
        if (lookout.Doubts.Count == 0 && !occupancy.EdgesEndAnywhere)
        {
            return null;
        }

        Agent[] away = [.. robots.Where(robot =>
            robot.State == AgentState.Active && (robot.IsMoving || robot.Node != Chart.Root) && _home!.From(robot.Node) is not null)];
        Agent? loner = away.Length > 0 ? away[0] : ready.FirstOrDefault(robot => robot.Node == Chart.Root)
            ?? robots.FirstOrDefault(robot => robot is { State: AgentState.Active, Node: Chart.Root, Overflow: Overflow.None });
        if (away.Length > 1 || loner is not { IsMoving: false })
        {
            return null;
        }

        DistanceField field = obstacles.Towards(chart.OnGrid ? Viewpoints(loner) : obstacles.MayProbe(loner) ? _unfinished : []);
        return field.From(loner.Node) switch
        {
            null => null,
            > 0 => (loner, field.Downhill(loner.Node)),

            // A robot looks round only when it arrives, so it steps out and comes back.
            _ => (loner, chart.OnGrid ? _home!.Downhill(loner.Node) : obstacles.Dangling(loner.Node).First()),
        };
    }

    private IEnumerable<int> Viewpoints(Agent loner) => lookout.Doubts
        .SelectMany(doubt => new[] { doubt, new Doubt(doubt.Other, doubt.One) })
        .Where(doubt => (occupancy.Holder(doubt.Other) ?? loner) == loner)
        .Select(doubt => chart.NodeAt(doubt.One.X, doubt.One.Y));

    /// <summary>With known distances, puts into the tree the nodes that were only entered over edges that lead no further.</summary>
    private void AdoptTheRest()
    {
        foreach (int node in Enumerable.Range(0, chart.Count).Where(node => !chart.InTree(node)).OrderBy(chart.Depth))
        {
            for (int port = 1; port <= chart.Degree(node) && !chart.InTree(node); port++)
            {
                if (chart.Neighbour(node, port) is >= 0 and var parent && chart.Depth(parent) == chart.Depth(node) - 1)
                {
                    chart.Adopt(parent, chart.PortOf(parent, chart.BackSide(node, port)));
                }
            }
        }
    }
}
