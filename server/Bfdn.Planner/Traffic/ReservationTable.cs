using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Which robot holds which slot. A slot is the room that a node offers, mapped or not, and has at most one holder. An
/// unlimited depot needs none. A robot is always inside the slots it holds, whatever has become of its messages, and that alone rules
/// out collisions.
/// </summary>
internal sealed class ReservationTable(Map map, MissionOptions options, WallEvidence evidence)
{
    /// <summary>Stands for no slot, and for the root where that holds any number of robots.</summary>
    public const long NoSlot = long.MinValue;

    [NotState]
    private readonly Dictionary<long, Robot> _holders = [];

    /// <summary>The robots that are about to read the root's walls. An unlimited depot has no holder by which to find them.</summary>
    private readonly HashSet<Robot> _readingRoot = [];
    private readonly List<Reservation> _reservations = [];

    public RootSurroundings RootSurroundings { get; } = new();

    /// <summary>Off a grid and among loops, a dangling edge may end in any node that has a dangling edge itself.</summary>
    public bool EdgesEndAnywhere => !map.OnGrid && !options.NoLoops;

    public bool RootIsCell => options.RootIsCell;

    public long SlotOf(int node) => node switch
    {
        Map.Root => RootIsCell ? Key(default) : NoSlot,
        _ => map.OnGrid ? Key(map.Cell(node)) : node,
    };

    /// <summary>The slot beyond an open port. Off a grid, an unmapped one is known by the edge that leads to it.</summary>
    public long Beyond(int node, int port) => map.Neighbour(node, port) switch
    {
        >= 0 and var far => SlotOf(far),
        _ when map.OnGrid => Key(map.CellBeyond(node, port)),
        _ => ~(((long)node << 16) | (uint)map.SideOf(node, port)),
    };

    public Robot? Holder(long slot) => _holders.GetValueOrDefault(slot);

    public Robot? Holder((int X, int Y) cell) => Holder(Key(cell));

    public bool IsObstructed(long slot) => Holder(slot) is { Presence.IsObstacle: true };

    /// <summary>
    /// The far side of the cell that a robot is bound for or has just reported, if it holds the cell beyond as room to stop in.
    /// </summary>
    public CellSide? RunOnOf(Robot robot) => Of(robot).RunOn;

    /// <summary>A robot with a run-on may reach into it, so it must give that back before it goes any other way.</summary>
    public bool MayEnter(Robot robot, long slot) => RunOnOf(robot) is { } runOn ? slot == Key(runOn.Beyond) : Holder(slot) is null;

    /// <summary>It holds the node that it stands in or is leaving.</summary>
    public bool HoldsOwnNode(Robot robot) => Of(robot).Here != NoSlot;

    /// <summary>It holds the slots along its authority.</summary>
    public bool HoldsAhead(Robot robot) => Of(robot).Ahead.Count > 0;

    public bool IsInMaze(Robot robot) => HoldsOwnNode(robot) || HoldsAhead(robot);

    /// <summary>
    /// One bit for each side of the cell that a robot is reading where another robot may have been since it was told to.
    /// A wall seen there may be that robot.
    /// </summary>
    public int Occluded(Robot robot) => Of(robot).Occluded;

    /// <summary>
    /// The robots in unseen cells next to the unseen cell beyond a port. One that went there and each of these would take the
    /// other for a wall, with no map to say otherwise.
    /// </summary>
    public IEnumerable<Robot> InUnseenCellsBeside(int node, int port) => map.OnGrid && map.Neighbour(node, port) == Map.Unexplored
        ? CellSide.Around(map.CellBeyond(node, port)).Where(side => map.NodeAt(side.Beyond) == Map.None)
            .Select(side => Holder(side.Beyond)).OfType<Robot>()
        : [];

    /// <summary>
    /// Gives a robot the free slot beyond a port. It keeps the slot it leaves until it has arrived. In lock step it gives that
    /// up at once, unless a wall that nobody has seen could still send it back.
    /// </summary>
    public void Grant(Robot robot, int port)
    {
        Reservation reservation = Of(robot);
        HoldAhead(robot, Beyond(robot.Node, port));
        robot.Take(port);
        var exit = new CellSide(map.Cell(robot.Node), map.SideOf(robot.Node, port));
        if (options.LockStep && !(map.OnGrid && evidence.IsConfirming && !evidence.WasCrossed(exit)))
        {
            Release(reservation.Here, robot);
            reservation.Here = NoSlot;
        }

        if (map.OnGrid)
        {
            BeginReading(robot, exit.Beyond);
            HideFromNeighbours(exit.Beyond);
        }
    }

    /// <summary>On a grid, adds a move to a robot's authority. Its walls are read where that now ends.</summary>
    public void Extend(Robot robot, int side)
    {
        robot.Onward.Add(side);
        (int X, int Y) end = robot.EndCell;
        HoldAhead(robot, Key(end));
        BeginReading(robot, end);
        HideFromNeighbours(end);
    }

    /// <summary>The robot has made the first move of its authority, and has more.</summary>
    public void Pass(Robot robot)
    {
        Reservation reservation = Of(robot);
        Release(reservation.Here, robot);
        reservation.Here = reservation.Ahead[0];
        reservation.Ahead.RemoveAt(0);
    }

    public void HoldRunOn(Robot robot, CellSide onward)
    {
        Of(robot).RunOn = onward;
        Hold(Key(onward.Beyond), robot);
    }

    /// <summary>Returns whether the robot had a run-on.</summary>
    public bool ReleaseRunOn(Robot robot)
    {
        if (RunOnOf(robot) is not { } runOn)
        {
            return false;
        }

        Release(Key(runOn.Beyond), robot);
        Of(robot).RunOn = null;
        return true;
    }

    /// <summary>From now on, notes the sides of a cell behind which there is another robot. One may always be in a depot.</summary>
    public void BeginReading(Robot robot, (int X, int Y) cell)
    {
        Reservation reservation = Of(robot);
        reservation.Reading = IsDepot(cell) ? NoSlot : Key(cell);
        reservation.Occluded = 0;
        _ = IsDepot(cell) ? _readingRoot.Add(robot) : _readingRoot.Remove(robot);
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            (int X, int Y) beside = new CellSide(cell, side).Beyond;
            reservation.Occluded |= Holder(beside) is not null || IsDepot(beside) ? 1 << side : 0;
        }
    }

    /// <summary>The robot has arrived, and holds only its node.</summary>
    public void Settle(Robot robot)
    {
        Vacate(robot);
        Of(robot).Here = SlotOf(robot.Node);
        Hold(Of(robot).Here, robot);
    }

    /// <summary>A robot is put down in its node, or may be at any moment.</summary>
    public void PutDown(Robot robot)
    {
        Settle(robot);
        if (map.Count > 0 && map.OnGrid)
        {
            HideFromNeighbours(map.Cell(robot.Node));
        }
    }

    public void Vacate(Robot robot)
    {
        Reservation reservation = Of(robot);
        Release(reservation.Here, robot);
        foreach (long slot in reservation.Ahead)
        {
            Release(slot, robot);
        }

        _readingRoot.Remove(robot);
        reservation.Reading = NoSlot;
        reservation.Here = NoSlot;
        reservation.Ahead.Clear();
        reservation.Occluded = 0;
    }

    private static long Key((int X, int Y) cell) => Map.CellKey(cell.X, cell.Y);

    /// <summary>The cell is the root, and holds any number of robots.</summary>
    private bool IsDepot((int X, int Y) cell) => cell == default && !RootIsCell;

    private void HideFromNeighbours((int X, int Y) cell)
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            (int X, int Y) beside = new CellSide(cell, side).Beyond;
            if (IsDepot(beside))
            {
                foreach (Robot reader in _readingRoot)
                {
                    Of(reader).Occluded |= 1 << Compass.Opposite(side);
                }
            }
            else if (Holder(beside) is { } other && Of(other).Reading == Key(beside))
            {
                Of(other).Occluded |= 1 << Compass.Opposite(side);
            }
        }
    }

    /// <summary>A journal lists the grants of a round by robot, so a follower can take a slot before its leader has left it.</summary>
    private void Release(long slot, Robot robot)
    {
        if (Holder(slot) == robot)
        {
            _holders.Remove(slot);
            for (int side = 0; map.OnGrid && side < Ports.GridDegree; side++)
            {
                if (slot == Key(new CellSide(0, 0, side).Beyond))
                {
                    RootSurroundings.NoteLeft(side, robot);
                }
            }
        }
    }

    private void HoldAhead(Robot robot, long slot)
    {
        Of(robot).RunOn = null;
        if (slot != NoSlot)
        {
            Of(robot).Ahead.Add(slot);
            _holders[slot] = robot;
        }
    }

    private void Hold(long slot, Robot robot)
    {
        if (slot != NoSlot)
        {
            _holders[slot] = robot;
        }
    }

    private Reservation Of(Robot robot)
    {
        while (_reservations.Count <= robot.Index)
        {
            _reservations.Add(new Reservation());
        }

        return _reservations[robot.Index];
    }

    private sealed class Reservation
    {
        public long Here { get; set; } = NoSlot;

        public List<long> Ahead { get; } = [];

        public CellSide? RunOn { get; set; }

        /// <summary>The slot whose walls it is about to read.</summary>
        public long Reading { get; set; } = NoSlot;

        public int Occluded { get; set; }
    }
}
