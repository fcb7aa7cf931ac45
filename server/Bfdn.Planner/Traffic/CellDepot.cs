using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// The root as one slot of the <see cref="ReservationTable"/>. An invitation is a grant of that slot to a robot that is off the
/// floor. When it runs out the robot may have been put down all the same, so the root stays closed until somebody has seen it empty.
/// </summary>
internal sealed class CellDepot(Map map, ReservationTable reservations, IReadOnlyList<Robot> robots)
{
    /// <summary>The robots whose invitations have run out since the root was last seen empty.</summary>
    public List<Robot> NoShows { get; } = [];

    public Robot? Invited => RootHolder is { Presence: Presence.Invited } robot ? robot : null;

    /// <summary>A robot would be invited if the root were free, so idle robots must make way.</summary>
    public bool QueueWaits { get; set; }

    /// <summary>A robot that was sent home is on the floor. It would block the root, so the others wait until it is lifted out.</summary>
    public bool AwaitsLift => robots.Any(robot => robot is { SentHome: true, Presence.IsActive: true });

    public Robot? RootHolder => reservations.Holder(reservations.SlotOf(Map.Root));

    /// <summary>
    /// Whether a person who sees the root empty can safely put this robot there. Where an edge may end anywhere, a robot must explore
    /// alone, and there is no depot for the others to wait in.
    /// </summary>
    public bool HasRoomFor(Robot robot) => Invited is null && (RootHolder is not { Presence.IsOffFloor: false } holder || holder == robot)
        && !(map.Count > 0 && reservations.EdgesEndAnywhere
            && robots.Any(other => other != robot && !other.Presence.IsOffFloor && reservations.IsInMaze(other)));

    /// <summary>Gives a robot the node where it stands, or may at any moment.</summary>
    public void Reserve(Robot robot)
    {
        if (RootHolder is { Presence.IsOffFloor: true } noShow)
        {
            reservations.Vacate(noShow);
        }

        reservations.PutDown(robot);
    }

    /// <summary>Call it when the root may have been given up.</summary>
    public void KeepRootClosed()
    {
        NoShows.RemoveAll(robot => robot.Presence is { IsOffFloor: false } and not Presence.Silent);
        if (RootHolder is null && NoShows.Count > 0)
        {
            reservations.PutDown(NoShows[0]);
        }
    }

    /// <summary>Somebody has seen the root empty.</summary>
    public void OpenRoot()
    {
        NoShows.FindAll(robot => robot != Invited && robot.Presence.IsOffFloor).ForEach(reservations.Vacate);
        NoShows.Clear();
    }

    /// <param name="homeTime">Robots are to come home and stay. Otherwise none is parked, unless it <see cref="AwaitsLift"/>.</param>
    public void FindParked(bool homeTime)
    {
        HashSet<Robot> parked = homeTime || AwaitsLift ? StandingRoundRoot() : [];
        foreach (Robot robot in robots)
        {
            robot.Apply(parked.Contains(robot) ? PresenceEvent.Park : PresenceEvent.Unpark);
        }
    }

    /// <summary>The robots that stand in a connected set of cells which includes the root.</summary>
    public HashSet<Robot> StandingRoundRoot()
    {
        var group =
            new DistanceField(map, map.Count == 0 ? [] : [Map.Root], node => Stands(reservations.Holder(reservations.SlotOf(node))));
        return [.. robots.Where(robot => Stands(robot) && group.From(robot.Node) is not null)];
    }

    /// <summary>
    /// The move that brings a free cell one step nearer to the root, along the shortest row of idle robots that leads to one.
    /// Null if the root's robot is not idle, or no such row exists.
    /// </summary>
    public (Robot Robot, int Side)? FindWayMaker(IReadOnlySet<Robot> idle)
    {
        List<Robot> row = RootHolder is { } first && idle.Contains(first) ? [first] : [];
        HashSet<Robot> inRow = [.. row];
        for (int index = 0; index < row.Count; index++)
        {
            int node = row[index].Node;
            foreach (int port in Enumerable.Range(1, map.Degree(node)).Where(port => map.Neighbour(node, port) >= 0))
            {
                if (reservations.Holder(reservations.Beyond(node, port)) is not { } holder)
                {
                    return (row[index], map.SideOf(node, port));
                }

                if (idle.Contains(holder) && inRow.Add(holder))
                {
                    row.Add(holder);
                }
            }
        }

        return null;
    }

    private static bool Stands(Robot? robot) => robot is { Presence.IsActive: true, IsMoving: false };
}
