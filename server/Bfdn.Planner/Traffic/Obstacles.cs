using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Traffic;

/// <summary>What lost robots leave open of the map.</summary>
public sealed class Obstacles(Map map, ReservationTable reservations, IReadOnlyList<Agent> robots)
{
    public IEnumerable<Agent> Lost => robots.Where(robot => robot.State == AgentState.Lost && reservations.IsInMaze(robot));

    /// <summary>Distances to some goals, round the lost robots.</summary>
    public DistanceField Towards(IEnumerable<int> goals)
    {
        bool lostAnywhere = Lost.Any(IsProbing);
        return new DistanceField(
            map, goals, node => !reservations.IsHeldByLost(reservations.PlaceOf(node)) && !(lostAnywhere && IsExposed(node)));
    }

    public IEnumerable<int> Dangling(int node) =>
        Enumerable.Range(1, map.Degree(node)).Where(port => map.Neighbour(node, port) == Map.Unexplored);

    /// <summary>
    /// Where <see cref="ReservationTable.EdgesEndAnywhere"/>, whether a move could meet a robot in a place that it does not hold.
    /// </summary>
    public bool IsBlind(Agent robot, int port) =>
        reservations.EdgesEndAnywhere && map.Neighbour(robot.Node, port) is var far
        && (far == Map.Unexplored ? !MayProbe(robot) : IsExposed(far) && robots.Any(IsProbing));

    public bool MayProbe(Agent robot) => !robots.Any(other => other != robot && IsExposed(other));

    /// <summary>It may be where a dangling edge ends.</summary>
    public bool IsExposed(Agent robot) =>
        IsProbing(robot) || (reservations.HoldsOwnNode(robot) && IsExposed(robot.Node))
        || (robot.IsMoving && IsExposed(map.Neighbour(robot.Node, robot.Exit)));

    private bool IsProbing(Agent robot) =>
        reservations.EdgesEndAnywhere && robot.IsMoving && map.Neighbour(robot.Node, robot.Exit) == Map.Unexplored;

    private bool IsExposed(int node) => node != Map.Root && Dangling(node).Any();
}
