using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Steers single-lane robots where a strategy cannot: round an obstacle, for strategies cannot leave their tree; to walls
/// that must be read again; and home. Every robot heads for the nearest dangling edge that it can reach, and with
/// none for the root. Robots that can reach each other go down the same distance field, so none meet head on, and none
/// rests in the way of one that moves.
/// </summary>
/// <param name="depot">Null where the root holds any number of robots. Otherwise a robot is home once it has joined those round it.</param>
internal sealed class LaneSteering(
    Map map, ReservationTable reservations, Obstacles obstacles, Objective objective, IReadOnlyList<Robot> robots, CellDepot? depot)
    : ISteering
{
    private readonly ReadingPlan _readings = new(map, reservations, obstacles, objective);

    /// <summary>The nodes that may still have a dangling edge.</summary>
    private readonly List<int> _unfinished = [];

    /// <summary>The nodes on the way home of the robots that the operator has sent there.</summary>
    private readonly HashSet<int> _toClear = [];
    private (int Nodes, int Dangling) _mapSeen;
    private (Robot Robot, int Node, int Exit)[] _obstaclesSeen = [];
    private DistanceField? _work;
    private DistanceField? _home;
    private (Robot Robot, int Port)? _loneMove;

    [NotState]
    private HashSet<Robot> _parked = [];

    /// <summary>The <see cref="ReadingPlan"/> is under way, or waits for every robot to stand.</summary>
    private bool _othersStandStill;
    private bool _isRecalled;

    /// <summary>Call it first in each decision.</summary>
    /// <param name="isParking">All robots are to park, so none need wait for one that was sent home.</param>
    public void Prepare(IReadOnlyList<Robot> ready, bool isParking, bool isRecalled)
    {
        _isRecalled = isRecalled || isParking;
        (Robot, int, int)[] inTheWay = [.. obstacles.Robots.Select(robot => (robot, robot.Node, robot.Exit))];
        (int, int) now = (map.Count, map.UnexploredPorts);
        if (_work is null || _mapSeen != now || !_obstaclesSeen.SequenceEqual(inTheWay))
        {
            UpdateFields();
            _mapSeen = now;
            _obstaclesSeen = inTheWay;
        }

        _toClear.Clear();
        if (!isParking)
        {
            FindWaysToClear();
        }

        _parked = depot?.StandingRoundRoot() ?? _parked;
        _loneMove = depot is not null && map.OnGrid ? FindPlannedMove() : FindLoneMove(ready);
    }

    public IEnumerable<int> RouteOf(Robot robot)
    {
        int node = robot.End;
        bool stands = !robot.IsMoving;
        while (node >= 0 && PortAt(node, robot, stands, _isRecalled) is not Ports.None and var port)
        {
            yield return map.SideOf(node, port);
            (node, stands) = (map.Neighbour(node, port), false);
        }
    }

    /// <summary>Whether a robot that stands would have somewhere to go if it were not recalled.</summary>
    public bool HasWayToGo(Robot robot) => PortAt(robot.Node, robot, stands: true, recalled: false) != Ports.None;

    /// <param name="stands">The robot stands in that node. A move that one robot makes alone is planned only then.</param>
    private int PortAt(int node, Robot robot, bool stands, bool recalled)
    {
        int home = stands && _parked.Contains(robot) ? Ports.None : _home!.Downhill(node);
        if (recalled || robot.SentHome || _toClear.Contains(node))
        {
            return home;
        }

        if (_toClear.Count > 0)
        {
            return Ports.None;
        }

        if (_work!.From(node) is { } distance)
        {
            return distance > 0 ? _work.Downhill(node) : PickDangling(robot, node);
        }

        if (stands && _loneMove is { } move && move.Robot == robot)
        {
            return move.Port;
        }

        return _othersStandStill || (!stands && (reservations.EdgesEndAnywhere || objective.Viewpoints.Any())) ? Ports.None : home;
    }

    private (Robot, int)? FindPlannedMove()
    {
        Robot[] active = [.. robots.Where(robot => robot is { Presence.IsActive: true, Overflow: Overflow.None })];
        _othersStandStill = objective.Viewpoints.Any() && Array.TrueForAll(active, robot => _work!.From(robot.Node) is null);
        if (!_othersStandStill)
        {
            _readings.Clear();
            return null;
        }

        if (depot!.Invited is not null || Array.Exists(active, robot => !robot.IsStill))
        {
            return null;
        }

        (Robot, int)? move = _readings.Next(active);
        _othersStandStill = move is not null;
        return move;
    }

    private void UpdateFields()
    {
        _unfinished.RemoveAll(node => !map.Dangling(node).Any());
        _unfinished.AddRange(Enumerable.Range(_mapSeen.Nodes, map.Count - _mapSeen.Nodes).Where(node => map.Dangling(node).Any()));
        _work = obstacles.Towards(reservations.EdgesEndAnywhere ? [] : _unfinished.Where(node => Enterable(node).Any()));
        _home = obstacles.Towards([Map.Root]);
        if (map.UnexploredPorts == 0)
        {
            map.AdoptReachable();
        }
    }

    /// <summary>Robots in the way of one that was sent home go ahead of it, and the rest stand still.</summary>
    private void FindWaysToClear()
    {
        if (depot is { AwaitsLift: true })
        {
            // This keeps the rest standing after it has arrived, too.
            _toClear.Add(Map.Root);
        }

        foreach (Robot robot in robots.Where(robot => robot is { SentHome: true, Presence.IsActive: true, IsAtRoot: false }))
        {
            int node = robot.Node;
            while (_home!.From(node) is not null && _toClear.Add(node) && node != Map.Root)
            {
                node = map.Neighbour(node, _home.Downhill(node));
            }
        }
    }

    private IEnumerable<int> Enterable(int node) =>
        objective.Openings(node).Where(port => !reservations.IsObstructed(reservations.Beyond(node, port)));

    /// <summary>Spreads the robots of the root over its free ports.</summary>
    private int PickDangling(Robot robot, int node)
    {
        int[] free = [.. objective.Openings(node).Where(port => reservations.Holder(reservations.Beyond(node, port)) is null)];
        return free.Length > 0 ? free[robot.Index % free.Length] : Enterable(node).FirstOrDefault();
    }

    /// <summary>
    /// Work that another robot nearby would spoil is done by one alone, with the rest at the root: reading a wall again, or
    /// taking a dangling edge that may end anywhere. When they have none, a robot that cannot get home may read walls.
    /// </summary>
    private (Robot, int)? FindLoneMove(IReadOnlyList<Robot> ready)
    {
        if (!reservations.EdgesEndAnywhere && !objective.Viewpoints.Any())
        {
            return null;
        }

        Robot[] active = [.. robots.Where(robot => robot is { Presence.IsActive: true, Overflow: Overflow.None })];
        Robot[] away = Array.FindAll(active, robot => !robot.IsAtRoot && _home!.From(robot.Node) is not null);
        Robot? worker = away.FirstOrDefault() ?? ready.Concat(active).FirstOrDefault(robot => robot is { IsAtRoot: true, SentHome: false });
        if (away.Length <= 1 && worker is { IsMoving: false } && LonePort(worker) is not Ports.None and var port)
        {
            return (worker, port);
        }

        Robot[] trapped = Array.FindAll(active, robot => _home!.From(robot.Node) is null);
        return !map.OnGrid || Array.Exists(trapped, robot => !robot.IsStill)
            ? null
            : trapped.Where(robot => !robot.SentHome).Select(robot => ((Robot, int)?)(robot, LonePort(robot)))
                .FirstOrDefault(move => move!.Value.Item2 != Ports.None);
    }

    private int LonePort(Robot worker)
    {
        if (map.OnGrid)
        {
            // A side that faces another robot cannot be judged.
            bool judgesRoot = obstacles.MayJudgeRootWall;
            IEnumerable<int> viewpoints = objective.Viewpoints
                .Where(side => (judgesRoot || side.Beyond != default) && (reservations.Holder(side.Beyond) ?? worker) == worker)
                .Select(side => map.NodeAt(side.Cell));
            return obstacles.Towards(viewpoints, worker).TowardsEntering(worker.Node);
        }

        DistanceField probes = obstacles.Towards(obstacles.MayProbe(worker) ? _unfinished : []);
        return probes.From(worker.Node) == 0 ? map.Dangling(worker.Node).First() : probes.Downhill(worker.Node);
    }
}
