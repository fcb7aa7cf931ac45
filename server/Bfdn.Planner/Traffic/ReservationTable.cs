using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Which robot holds which slot. A slot is the room that a node offers, mapped or not, and has at most one holder; the root has
/// none. A robot is always inside the slots it holds, whatever has become of its messages, and that alone rules out collisions.
/// </summary>
public sealed class ReservationTable(Map map, MissionOptions options)
{
    /// <summary>The slot of the root.</summary>
    public const long RootSlot = long.MinValue;

    private const int AllSides = 15;

    [NotState]
    private readonly Dictionary<long, Agent> _holders = [];
    private readonly List<Reservation> _reservations = [];

    /// <summary>Off a grid and among loops, a dangling edge may end in any node that has a dangling edge itself.</summary>
    public bool EdgesEndAnywhere => !map.OnGrid && !options.NoLoops;

    public long SlotOf(int node) => node switch
    {
        Map.Root => RootSlot,
        _ => map.OnGrid ? Key(map.Cell(node)) : node,
    };

    /// <summary>The slot beyond an open port. Off a grid, an unmapped one is known by the edge that leads to it.</summary>
    public long Beyond(int node, int port) => map.Neighbour(node, port) switch
    {
        >= 0 and var far => SlotOf(far),
        _ when map.OnGrid => Key(map.CellBeyond(node, port)),
        _ => ~(((long)node << 16) | (uint)map.SideOf(node, port)),
    };

    public Agent? Holder(long slot) => _holders.GetValueOrDefault(slot);

    public Agent? Holder((int X, int Y) cell) => Holder(Key(cell));

    public bool IsHeldByLost(long slot) => Holder(slot) is { State: AgentState.Lost };

    /// <summary>It holds the node that it stands in or is leaving.</summary>
    public bool HoldsOwnNode(Agent robot) => Of(robot).Here != RootSlot;

    /// <summary>It holds the slot at the end of its move.</summary>
    public bool HoldsAhead(Agent robot) => Of(robot).Ahead != RootSlot;

    public bool IsInMaze(Agent robot) => HoldsOwnNode(robot) || HoldsAhead(robot);

    /// <summary>
    /// One bit for each side of the cell at the end of a robot's move where another robot may have been since the grant.
    /// A wall seen there may be that robot.
    /// </summary>
    public int Occluded(Agent robot) => Of(robot).Occluded;

    /// <summary>
    /// Whether a robot in this state is making the first visit to a cell next to the one that this move would visit first.
    /// Each would see the other as a wall, with no map to say otherwise.
    /// </summary>
    public bool HasRival(int node, int port, AgentState state)
    {
        for (int side = 0; map.OnGrid && map.Neighbour(node, port) == Map.Unexplored && side < Ports.GridDegree; side++)
        {
            (int x, int y) = Step(map.CellBeyond(node, port), side);
            if (Holder((x, y)) is { } other && other.State == state && map.NodeAt(x, y) == Map.None)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Gives a robot the free slot beyond a port. It keeps the slot it leaves until it has arrived, except in lock step.
    /// </summary>
    public void Grant(Agent robot, int port)
    {
        Reservation reservation = Of(robot);
        reservation.Ahead = Beyond(robot.Node, port);

        // Later grants cannot find the robots on their way into the root, which has no holder.
        reservation.Occluded = reservation.Ahead == RootSlot ? AllSides : 0;
        Hold(reservation.Ahead, robot);
        robot.Take(port);
        if (options.LockStep)
        {
            _holders.Remove(reservation.Here);
            reservation.Here = RootSlot;
        }

        for (int side = 0; map.OnGrid && side < Ports.GridDegree; side++)
        {
            (int X, int Y) beside = Step(map.CellBeyond(robot.Node, port), side);
            Agent? other = Holder(beside);
            reservation.Occluded |= other is not null || beside == map.Cell(Map.Root) ? 1 << side : 0;
            if (other is not null && Of(other).Ahead == Key(beside))
            {
                Of(other).Occluded |= 1 << Compass.Opposite(side);
            }
        }
    }

    /// <summary>The robot has arrived, and holds only its node.</summary>
    public void Settle(Agent robot)
    {
        Vacate(robot);
        Of(robot).Here = SlotOf(robot.Node);
        Hold(Of(robot).Here, robot);
    }

    public void Vacate(Agent robot)
    {
        Reservation reservation = Of(robot);
        _holders.Remove(reservation.Here);
        _holders.Remove(reservation.Ahead);
        reservation.Here = RootSlot;
        reservation.Ahead = RootSlot;
        reservation.Occluded = 0;
    }

    public static (int X, int Y) Step((int X, int Y) cell, int side) => (cell.X + Compass.StepX(side), cell.Y + Compass.StepY(side));

    private static long Key((int X, int Y) cell) => Map.CellKey(cell.X, cell.Y);

    private void Hold(long slot, Agent robot)
    {
        if (slot != RootSlot)
        {
            _holders.Add(slot, robot);
        }
    }

    private Reservation Of(Agent robot)
    {
        while (_reservations.Count <= robot.Index)
        {
            _reservations.Add(new Reservation());
        }

        return _reservations[robot.Index];
    }

    private sealed class Reservation
    {
        public long Here { get; set; } = RootSlot;

        public long Ahead { get; set; } = RootSlot;

        public int Occluded { get; set; }
    }
}
