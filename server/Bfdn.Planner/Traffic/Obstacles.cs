using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;

namespace Bfdn.Planner.Traffic;

/// <summary>Says where robots can still go while others that cannot be moved lie in the maze.</summary>
internal sealed class Obstacles(Map map, ReservationTable reservations, IReadOnlyList<Robot> robots)
{
    public IEnumerable<Robot> Robots => robots.Where(robot => robot.Presence.IsObstacle && reservations.IsInMaze(robot));

    /// <summary>Distances to some goals, round the obstacles.</summary>
    /// <param name="only">If given, the way also leads round every robot but this one.</param>
    public DistanceField Towards(IEnumerable<int> goals, Robot? only = null)
    {
        bool anyIsProbing = Robots.Any(IsProbing);
        return new DistanceField(map, goals, node =>
            (reservations.Holder(reservations.SlotOf(node)) is not { } holder
                || (only is null ? !holder.Presence.IsObstacle : holder == only))
            && !(anyIsProbing && HasDanglingEdge(node)));
    }

    /// <summary>
    /// Where <see cref="ReservationTable.EdgesEndAnywhere"/>, whether a move could meet a robot in a slot that it does not hold.
    /// </summary>
    public bool CouldMeetBeyondDanglingEdge(Robot robot, int port) =>
        reservations.EdgesEndAnywhere && map.Neighbour(robot.Node, port) is var far
        && (far == Map.Unexplored ? !MayProbe(robot) : HasDanglingEdge(far) && robots.Any(IsProbing));

    /// <summary>
    /// Whether a reading of a side that faces the root can be believed. Someone may be put down there at any time, so
    /// that is left to robots in the root, unless every robot is at work and cut off.
    /// </summary>
    public bool MayJudgeRootWall =>
        !reservations.RootIsCell && map.IsSplit && robots.All(robot => robot.Presence.IsActive && !map.InTree(robot.Node));

    public bool MayProbe(Robot robot) => !robots.Any(other => other != robot && MayBeAtDanglingEdge(other));

    private bool MayBeAtDanglingEdge(Robot robot) =>
        IsProbing(robot) || (reservations.HoldsOwnNode(robot) && HasDanglingEdge(robot.Node))
        || (robot.IsMoving && HasDanglingEdge(map.Neighbour(robot.Node, robot.Exit)));

    /// <summary>The obstacles and what they cut off, or null with none.</summary>
    public Blockage? FindBlockage(int uncertainWalls)
    {
        Blocker[] blockers = [.. Robots.Select(robot => new Blocker(robot.Index, [.. Holds(robot)]))];
        if (blockers.Length == 0)
        {
            return null;
        }

        DistanceField home = Towards([Map.Root]);
        bool mayProbe = !reservations.EdgesEndAnywhere || !Robots.Any(MayBeAtDanglingEdge);
        IEnumerable<int> nodes = Enumerable.Range(0, map.Count);
        return new Blockage(
            blockers,
            [.. nodes.Where(node => home.From(node) is null)],
            [.. nodes.SelectMany(node => map.Dangling(node).Select(port => new Location(node, port))).Where(edge =>
                !mayProbe || home.From(edge.Node) is null || reservations.IsObstructed(reservations.Beyond(edge.Node, edge.Port)))],
            [.. robots.Where(robot => robot.Presence.IsActive && home.From(robot.Node) is null).Select(robot => robot.Index)],
            uncertainWalls);

        IEnumerable<Location> Holds(Robot robot)
        {
            if (reservations.HoldsOwnNode(robot))
            {
                yield return new Location(robot.Node);
            }

            int from = robot.Node;
            foreach (int side in reservations.HoldsAhead(robot) ? robot.GrantedSides.TakeWhile(_ => from >= 0) : [])
            {
                int far = map.Across(from, side).Neighbour;
                yield return far >= 0 ? new Location(far) : new Location(from, map.PortOf(from, side));
                from = far;
            }

            // The map has no name for what lies beyond a cell that is not on it.
            if (reservations.RunOnOf(robot) is { } runOn && map.NodeAt(runOn.Cell) is not Map.None and var near)
            {
                yield return new Location(near, map.PortOf(near, runOn.Side));
            }
        }
    }

    private bool IsProbing(Robot robot) =>
        reservations.EdgesEndAnywhere && robot.IsMoving && map.Neighbour(robot.Node, robot.Exit) == Map.Unexplored;

    private bool HasDanglingEdge(int node) => node != Map.Root && map.Dangling(node).Any();
}
