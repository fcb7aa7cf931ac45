using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Grants each robot the part of its route that is safe, and alone decides who holds a cell. Robots that stand come first, and of
/// those that want one slot, the one that has waited longest. A grant is never taken back.
/// </summary>
internal sealed class MovementAuthority(Map map, WallEvidence evidence, ReservationTable reservations, Obstacles obstacles)
{
    /// <summary>Two moves let a robot turn without stopping, and the third covers a late message. More only keep others waiting.</summary>
    private const int MostMoves = 3;

    /// <summary>The cells of a resumed journal in which no robot has read the walls since.</summary>
    private readonly HashSet<(int X, int Y)> _unread = [];

    /// <summary>The robots whose move has not been granted, longest waiting first.</summary>
    private readonly List<Robot> _queue = [];

    // Scratch for one decision.
    private readonly Dictionary<Robot, int> _desired = [];
    private readonly Dictionary<long, Robot> _firstFor = [];
    private readonly HashSet<long> _leftForRoot = [];

    /// <summary>The maze may have been rebuilt while the planner was away, so no cell is passed before it has been read again.</summary>
    public void NoteResumed() => _unread.UnionWith(Enumerable.Range(0, map.OnGrid ? map.Count : 0).Select(map.Cell));

    public void NoteRead(Robot robot) => _ = _unread.Count > 0 && _unread.Remove(robot.Cell);

    /// <summary>Gives robots that stand the first moves of their routes.</summary>
    public void Start(List<Robot> ready, ISteering steering)
    {
        foreach (Robot robot in ready)
        {
            foreach (int side in steering.RouteOf(robot).Take(1))
            {
                _desired.Add(robot, map.PortOf(robot.Node, side));
            }
        }

        _queue.RemoveAll(robot => !_desired.ContainsKey(robot));
        _queue.AddRange([.. ready.Where(_desired.ContainsKey).Except(_queue)]);
        _queue.ForEach(robot => _firstFor.TryAdd(reservations.Beyond(robot.Node, _desired[robot]), robot));
        foreach (Robot first in _queue)
        {
            // In lock step a grant frees the slot behind it, and so a whole queue moves up.
            Robot? robot = first;
            while (robot is not null && TryStart(robot, steering) && reservations.SlotOf(robot.Node) != ReservationTable.NoSlot)
            {
                robot = _firstFor.GetValueOrDefault(reservations.SlotOf(robot.Node));
            }
        }

        _queue.RemoveAll(robot => robot.IsMoving);
        _desired.Clear();
        _firstFor.Clear();
        _leftForRoot.Clear();
    }

    /// <summary>Adds moves to the authority of robots on routes, one each in turn.</summary>
    public void Extend(IReadOnlyList<Robot> robots, ISteering steering)
    {
        for (int moves = 1; moves < MostMoves; moves++)
        {
            foreach (Robot robot in robots)
            {
                if (robot.RouteRoom > moves && robot.Authority == moves && robot.Presence.IsActive && robot.Exchange != Exchange.Looking)
                {
                    TryExtend(robot, steering);
                }
            }
        }
    }

    /// <summary>
    /// Reserves the cell straight beyond a robot's authority, where it will read walls and is likely to go on that way. A wrong guess
    /// costs time and nothing else: the robot still needs a grant for that move, and without one it backs up and gives the cell back.
    /// </summary>
    /// <param name="nextSide">The next move of its route, if it has one.</param>
    public RunOn ReserveRunOn(Robot robot, int? nextSide)
    {
        var onward = new CellSide(robot.EndCell, robot.GrantedSides.Last());
        bool isVisited = map.NodeAt(onward.Cell) != Map.None;

        // A robot that reads its walls next to the cell could take this one for a wall. Someone may be put down at the root.
        bool isClear = onward.Beyond != default && reservations.Holder(onward.Beyond) is null && CellSide.Around(onward.Beyond)
            .All(side => side.Beyond != default && (reservations.Holder(side.Beyond) ?? robot) == robot);
        if (!isClear || (isVisited && evidence.IsWall(onward)) || (nextSide ?? onward.Side) != onward.Side
            || (robot.RouteRoom > robot.Authority && MayPass(robot.End)))
        {
            return RunOn.None;
        }

        reservations.HoldRunOn(robot, onward);
        return nextSide is null ? RunOn.InCorridor : RunOn.Straight;
    }

    /// <summary>The journal says that a robot was granted these moves. It may hold the first of them already.</summary>
    public void Restore(Robot robot, List<int> sides, bool hasRunOn)
    {
        if (!robot.IsMoving)
        {
            reservations.Grant(robot, map.PortOf(robot.Node, sides[0]));
        }

        sides[robot.Authority..].ForEach(side => reservations.Extend(robot, side));
        if (hasRunOn)
        {
            reservations.HoldRunOn(robot, new CellSide(robot.EndCell, sides[^1]));
        }
    }

    /// <summary>A robot reads no walls in a cell that it passes, so all four must be settled. It stops in the root.</summary>
    private bool MayPass(int node) => node > Map.Root && map.InTree(node) && !_unread.Contains(map.Cell(node))
        && (evidence.Unsettled.Count == 0 || CellSide.Around(map.Cell(node)).All(evidence.IsSettled));

    /// <summary>A stack cannot hold a reversal, and the way into the root empties it, so each of those starts a grant of its own.</summary>
    private void TryExtend(Robot robot, ISteering steering)
    {
        int node = robot.End;
        foreach (int side in MayPass(node) ? steering.RouteOf(robot).Take(1).ToList() : [])
        {
            int port = map.PortOf(node, side);
            if (side != Compass.Opposite(robot.GrantedSides.Last()) && map.Neighbour(node, port) is not (Map.Root or Map.Wall)
                && IsFree(robot, node, port))
            {
                reservations.Extend(robot, side);
                steering.NoteGranted(robot);
            }
        }
    }

    private bool IsFree(Robot robot, int node, int port) => reservations.MayEnter(robot, reservations.Beyond(node, port))
        && !reservations.InUnseenCellsBeside(node, port).Any(other => other.Presence.IsActive);

    private bool TryStart(Robot robot, ISteering steering)
    {
        int port = _desired[robot];
        long slot = reservations.Beyond(robot.Node, port);

        // An unlimited depot has no holder to keep two robots from crossing its edge against each other.
        if (robot.IsMoving || !IsFree(robot, robot.Node, port) || (robot.Node == Map.Root && _leftForRoot.Contains(slot))
            || obstacles.CouldMeetBeyondDanglingEdge(robot, port))
        {
            return false;
        }

        if (slot == ReservationTable.NoSlot)
        {
            _leftForRoot.Add(reservations.SlotOf(robot.Node));
        }

        reservations.Grant(robot, port);
        steering.NoteGranted(robot);
        return true;
    }
}
