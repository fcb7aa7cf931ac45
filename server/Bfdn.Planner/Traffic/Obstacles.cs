using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Traffic;

/// <summary>What lost robots leave open of the chart.</summary>
internal sealed class Obstacles(Chart chart, Occupancy occupancy, IReadOnlyList<Agent> robots)
{
    public IEnumerable<Agent> Lost => robots.Where(robot => robot.State == AgentState.Lost && occupancy.IsInMaze(robot));

    /// <summary>Distances to some goals, round the lost robots.</summary>
    public DistanceField Towards(IEnumerable<int> goals)
    {
        bool lostAnywhere = Lost.Any(IsProbing);
        return new DistanceField(
            chart, goals, node => !occupancy.IsHeldByLost(occupancy.PlaceOf(node)) && !(lostAnywhere && IsExposed(node)));
    }

    public IEnumerable<int> Dangling(int node) =>
        Enumerable.Range(1, chart.Degree(node)).Where(port => chart.Neighbour(node, port) == Chart.Unexplored);

    /// <summary>
    /// Where <see cref="Occupancy.EdgesEndAnywhere"/>, whether a move could meet a robot in a place that it does not hold.
    /// </summary>
    public bool IsBlind(Agent robot, int port) =>
        occupancy.EdgesEndAnywhere && chart.Neighbour(robot.Node, port) is var far
        && (far == Chart.Unexplored ? !MayProbe(robot) : IsExposed(far) && robots.Any(IsProbing));

    public bool MayProbe(Agent robot) => !robots.Any(other => other != robot && IsExposed(other));

    /// <summary>It may be where a dangling edge ends.</summary>
    public bool IsExposed(Agent robot) =>
        IsProbing(robot) || (occupancy.HoldsOwnNode(robot) && IsExposed(robot.Node))
        || (robot.IsMoving && IsExposed(chart.Neighbour(robot.Node, robot.Exit)));

    private bool IsProbing(Agent robot) =>
        occupancy.EdgesEndAnywhere && robot.IsMoving && chart.Neighbour(robot.Node, robot.Exit) == Chart.Unexplored;

    private bool IsExposed(int node) => node != Chart.Root && Dangling(node).Any();
}
