using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Traffic;

/// <summary>A place on the chart: a node, or what lies beyond one of its ports.</summary>
/// <param name="Port"><see cref="Protocol.Ports.None"/> for the node itself.</param>
internal readonly record struct Spot(int Node, int Port = 0);

/// <summary>A lost robot, by its index, and the one or two places that it holds.</summary>
internal sealed record Blocker(int Robot, IReadOnlyList<Spot> Holds);

/// <summary>The lost robots that lie in the maze, and what they cut off from the depot as far as the chart can tell.</summary>
/// <param name="CutOff">The charted nodes that cannot be reached, those held by lost robots included.</param>
/// <param name="Unexplored">The dangling edges that cannot be taken. Any number of nodes may lie behind each.</param>
/// <param name="Trapped">The indexes of the live robots that cannot get home.</param>
/// <param name="Doubts">How many sides are either a wall or a robot.</param>
internal sealed record Blockage(
    IReadOnlyList<Blocker> Blockers, IReadOnlyList<int> CutOff, IReadOnlyList<Spot> Unexplored, IReadOnlyList<int> Trapped, int Doubts)
{
    public static Blockage? Find(Chart chart, Occupancy occupancy, Obstacles obstacles, IReadOnlyList<Agent> robots, int doubts)
    {
        Blocker[] blockers = [.. obstacles.Lost.Select(robot => new Blocker(robot.Index, [.. Holds(robot)]))];
        if (blockers.Length == 0)
        {
            return null;
        }

        DistanceField home = obstacles.Towards([Chart.Root]);
        bool mayProbe = !occupancy.EdgesEndAnywhere || !obstacles.Lost.Any(obstacles.IsExposed);
        IEnumerable<int> nodes = Enumerable.Range(0, chart.Count);
        return new Blockage(
            blockers,
            [.. nodes.Where(node => home.From(node) is null)],
            [.. nodes.SelectMany(node => obstacles.Dangling(node).Select(port => new Spot(node, port))).Where(edge =>
                !mayProbe || home.From(edge.Node) is null || occupancy.IsHeldByLost(occupancy.Beyond(edge.Node, edge.Port)))],
            [.. robots.Where(robot => robot.State == AgentState.Active && home.From(robot.Node) is null).Select(robot => robot.Index)],
            doubts);

        IEnumerable<Spot> Holds(Agent robot)
        {
            if (occupancy.HoldsOwnNode(robot))
            {
                yield return new Spot(robot.Node);
            }

            if (occupancy.HoldsAhead(robot))
            {
                yield return chart.Neighbour(robot.Node, robot.Exit) is >= 0 and var far ? new Spot(far) : new Spot(robot.Node, robot.Exit);
            }
        }
    }
}
