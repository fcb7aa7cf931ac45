using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Traffic;

/// <summary>A place on the map: a node, or what lies beyond one of its ports.</summary>
/// <param name="Port"><see cref="Protocol.Ports.None"/> for the node itself.</param>
public readonly record struct Location(int Node, int Port = 0);

/// <summary>A lost robot, by its index, and the one or two places that it holds.</summary>
public sealed record Blocker(int Robot, IReadOnlyList<Location> Holds);

/// <summary>The lost robots that lie in the maze, and what they cut off from the root as far as the map can tell.</summary>
/// <param name="CutOff">The mapped nodes that cannot be reached, those held by lost robots included.</param>
/// <param name="Unexplored">The dangling edges that cannot be taken. Any number of nodes may lie behind each.</param>
/// <param name="Trapped">The indexes of the live robots that cannot get home.</param>
/// <param name="UncertainWalls">How many sides are either a wall or a robot.</param>
public sealed record Blockage(
    IReadOnlyList<Blocker> Blockers, IReadOnlyList<int> CutOff, IReadOnlyList<Location> Unexplored, IReadOnlyList<int> Trapped, int UncertainWalls)
{
    internal static Blockage? Find(Map map, ReservationTable reservations, Obstacles obstacles, IReadOnlyList<Agent> robots, int uncertainWalls)
    {
        Blocker[] blockers = [.. obstacles.Lost.Select(robot => new Blocker(robot.Index, [.. Holds(robot)]))];
        if (blockers.Length == 0)
        {
            return null;
        }

        DistanceField home = obstacles.Towards([Map.Root]);
        bool mayProbe = !reservations.EdgesEndAnywhere || !obstacles.Lost.Any(obstacles.IsExposed);
        IEnumerable<int> nodes = Enumerable.Range(0, map.Count);
        return new Blockage(
            blockers,
            [.. nodes.Where(node => home.From(node) is null)],
            [.. nodes.SelectMany(node => obstacles.Dangling(node).Select(port => new Location(node, port))).Where(edge =>
                !mayProbe || home.From(edge.Node) is null || reservations.IsHeldByLost(reservations.Beyond(edge.Node, edge.Port)))],
            [.. robots.Where(robot => robot.State == AgentState.Active && home.From(robot.Node) is null).Select(robot => robot.Index)],
            uncertainWalls);

        IEnumerable<Location> Holds(Agent robot)
        {
            if (reservations.HoldsOwnNode(robot))
            {
                yield return new Location(robot.Node);
            }

            if (reservations.HoldsAhead(robot))
            {
                yield return map.Neighbour(robot.Node, robot.Exit) is >= 0 and var far ? new Location(far) : new Location(robot.Node, robot.Exit);
            }
        }
    }
}
