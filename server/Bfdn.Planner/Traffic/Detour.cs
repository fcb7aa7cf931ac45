using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Takes over from a strategy whose way is barred by a lost robot, for strategies cannot leave their tree. Every robot heads
/// for the nearest dangling edge that it can reach, and with none for the root. Robots that can reach each other go down
/// the same distance field, so none meet head on, and none rests in the way of one that moves.
/// </summary>
public sealed class Detour(
    Map map, ReservationTable reservations, Obstacles obstacles, OcclusionFilter occlusion, IReadOnlyList<Agent> robots)
{
    /// <summary>The nodes that may still have a dangling edge.</summary>
    private readonly List<int> _unfinished = [];
    private (int Nodes, int Dangling, int UncertainWalls) _mapSeen;
    private (Agent Robot, int Node, int Exit)[] _lostSeen = [];
    private DistanceField? _work;
    private DistanceField? _home;
    private (Agent Robot, int Port)? _assignment;

    /// <summary>Call before <see cref="DesiredPort"/>, in each decision.</summary>
    public void Prepare(IReadOnlyList<Agent> ready)
    {
        (Agent, int, int)[] lost = [.. obstacles.Lost.Select(robot => (robot, robot.Node, robot.Exit))];
        (int, int, int) now = (map.Count, map.UnexploredPorts, occlusion.UncertainWalls.Count);
        if (_work is null || _mapSeen != now || !_lostSeen.SequenceEqual(lost))
        {
            Survey(reopened: _mapSeen.UncertainWalls > 0);
            _mapSeen = now;
            _lostSeen = lost;
        }

        _assignment = FindErrand(ready);
    }

    public int DesiredPort(Agent robot, bool recalled)
    {
        int node = robot.Node;
        if (!recalled && _work!.From(node) is { } distance)
        {
            return distance > 0 ? _work.Downhill(node) : PickDangling(robot);
        }

        return !recalled && _assignment is { } assignment && assignment.Robot == robot ? assignment.Port : _home!.Downhill(node);
    }

    private void Survey(bool reopened)
    {
        int firstNew = reopened ? 0 : _mapSeen.Nodes;
        _unfinished.RemoveAll(node => node >= firstNew || !obstacles.Dangling(node).Any());
        _unfinished.AddRange(Enumerable.Range(firstNew, map.Count - firstNew).Where(node => obstacles.Dangling(node).Any()));
        _work = obstacles.Towards(reservations.EdgesEndAnywhere ? [] : _unfinished.Where(node => Enterable(node).Any()));
        _home = obstacles.Towards([Map.Root]);
        if (map.UnexploredPorts == 0 && occlusion.UncertainWalls.Count == 0 && map.Tree.Count < map.Count)
        {
            AdoptTheRest();
        }
    }

    private IEnumerable<int> Enterable(int node) =>
        obstacles.Dangling(node).Where(port => !reservations.IsHeldByLost(reservations.Beyond(node, port)));

    /// <summary>Spreads the robots of the root over its free ports.</summary>
    private int PickDangling(Agent robot)
    {
        int[] free = [.. obstacles.Dangling(robot.Node).Where(port => reservations.Holder(reservations.Beyond(robot.Node, port)) is null)];
        return free.Length > 0 ? free[robot.Index % free.Length] : Enterable(robot.Node).First();
    }

    /// <summary>
    /// Work that another robot nearby would spoil is done by one alone, with the rest in the root: a second look at an uncertain wall,
    /// or a dangling edge that may end anywhere.
    /// </summary>
    private (Agent, int)? FindErrand(IReadOnlyList<Agent> ready)
    {
        if (occlusion.UncertainWalls.Count == 0 && !reservations.EdgesEndAnywhere)
        {
            return null;
        }

        Agent[] away = [.. robots.Where(robot =>
            robot.State == AgentState.Active && (robot.IsMoving || robot.Node != Map.Root) && _home!.From(robot.Node) is not null)];
        Agent? worker = away.Length > 0 ? away[0] : ready.FirstOrDefault(robot => robot.Node == Map.Root)
            ?? robots.FirstOrDefault(robot => robot is { State: AgentState.Active, Node: Map.Root, Overflow: Overflow.None });
        if (away.Length > 1 || worker is not { IsMoving: false })
        {
            return null;
        }

        IEnumerable<int> probes = obstacles.MayProbe(worker) ? _unfinished : [];
        DistanceField field = obstacles.Towards(map.OnGrid ? Viewpoints(worker) : probes);
        return field.From(worker.Node) switch
        {
            null => null,
            > 0 => (worker, field.Downhill(worker.Node)),

            // A robot looks round only when it arrives, so it steps out and comes back.
            _ => (worker, map.OnGrid ? _home!.Downhill(worker.Node) : obstacles.Dangling(worker.Node).First()),
        };
    }

    private IEnumerable<int> Viewpoints(Agent worker) => occlusion.UncertainWalls
        .SelectMany(wall => new[] { wall, new UncertainWall(wall.Other, wall.One) })
        .Where(wall => (reservations.Holder(wall.Other) ?? worker) == worker)
        .Select(wall => map.NodeAt(wall.One.X, wall.One.Y));

    /// <summary>With known distances, puts into the tree the nodes that were only entered over edges that lead no further.</summary>
    private void AdoptTheRest()
    {
        foreach (int node in Enumerable.Range(0, map.Count).Where(node => !map.InTree(node)).OrderBy(map.Depth))
        {
            for (int port = 1; port <= map.Degree(node) && !map.InTree(node); port++)
            {
                if (map.Neighbour(node, port) is >= 0 and var parent && map.Depth(parent) == map.Depth(node) - 1)
                {
                    map.Adopt(parent, map.PortOf(parent, map.BackSide(node, port)));
                }
            }
        }
    }
}
