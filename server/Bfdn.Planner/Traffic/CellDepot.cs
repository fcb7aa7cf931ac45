using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// The root as one slot of the <see cref="ReservationTable"/>. An invitation is a grant of that slot to a robot that is off the
/// floor, and like any grant it has no time limit: a hand may be putting the robot down at any moment.
/// </summary>
internal sealed class CellDepot(Map map, ReservationTable reservations, IReadOnlyList<Agent> robots) : IDepot
{
    public Agent? Invited => RootHolder is { IsInvited: true } robot ? robot : null;

    public bool QueueWaits { get; set; }

    public bool AwaitsLift => robots.Any(robot => robot is { SentHome: true, State: AgentState.Active });

    private Agent? RootHolder => reservations.Holder(reservations.SlotOf(Map.Root));

    // Where an edge may end anywhere, a robot must explore alone, and there is no depot for the others to wait in.
    public bool HasRoomFor(Agent robot) => (RootHolder ?? robot) == robot
        && !(map.Count > 0 && reservations.EdgesEndAnywhere && robots.Any(other => other != robot && reservations.IsInMaze(other)));

    public void Invite(Agent robot)
    {
        Admit(robot);
        robot.IsInvited = true;
    }

    public void WithdrawInvitation()
    {
        if (Invited is { } robot)
        {
            robot.IsInvited = false;
            robot.State = AgentState.Absent;
            reservations.Vacate(robot);
        }
    }

    public void Admit(Agent robot) => reservations.PutDown(robot);

    public void FindParked(bool homeTime)
    {
        HashSet<Agent> parked = homeTime || AwaitsLift ? StandingRoundRoot() : [];
        foreach (Agent robot in robots)
        {
            robot.IsParked = parked.Contains(robot);
        }
    }

    /// <summary>The robots that stand in a connected set of cells which includes the root.</summary>
    public HashSet<Agent> StandingRoundRoot()
    {
        var group =
            new DistanceField(map, map.Count == 0 ? [] : [Map.Root], node => Stands(reservations.Holder(reservations.SlotOf(node))));
        return [.. robots.Where(robot => Stands(robot) && group.From(robot.Node) is not null)];
    }

    /// <summary>
    /// The move that brings a free cell one step nearer to the root, along the shortest row of idle robots that leads to one.
    /// Null if the root's robot is not idle, or no such row exists.
    /// </summary>
    public (Agent Robot, int Port)? FindWayMaker(IReadOnlySet<Agent> idle)
    {
        List<Agent> row = RootHolder is { } first && idle.Contains(first) ? [first] : [];
        HashSet<Agent> inRow = [.. row];
        for (int index = 0; index < row.Count; index++)
        {
            int node = row[index].Node;
            foreach (int port in Enumerable.Range(1, map.Degree(node)).Where(port => map.Neighbour(node, port) >= 0))
            {
                if (reservations.Holder(reservations.Beyond(node, port)) is not { } holder)
                {
                    return (row[index], port);
                }

                if (idle.Contains(holder) && inRow.Add(holder))
                {
                    row.Add(holder);
                }
            }
        }

        return null;
    }

    private static bool Stands(Agent? robot) => robot is { State: AgentState.Active, IsMoving: false };
}
