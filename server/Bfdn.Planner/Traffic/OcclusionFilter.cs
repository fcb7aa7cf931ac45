using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Enters observations in the map without the walls that were robots. A wall towards a cell where a robot may have been is
/// not believed: the map decides. Where it cannot, for a lost robot lies in an unmapped cell, the wall is uncertain until
/// it has been seen with no robot behind it. No robot is sent through such a wall, and no map with one is complete.
/// </summary>
public sealed class OcclusionFilter(Map map, ReservationTable reservations, MissionOptions options)
{
    private readonly MapUpdater _mapUpdater = new(map, options.KnownDistance);
    private readonly List<UncertainWall> _uncertainWalls = [];

    public IReadOnlyList<UncertainWall> UncertainWalls => _uncertainWalls;

    /// <summary>A robot looks round when it is put in the root, which may be long before it joins, so any side may hide a robot.</summary>
    public Observation AtStart(in Observation seen) =>
        map.Count > 0 && map.OnGrid ? seen with { Walls = seen.Walls & map.Walls(Map.Root) } : seen;

    /// <summary>Enters what a robot saw at the end of its move. Returns false, with nothing changed, if that cannot be true.</summary>
    public bool Enter(Agent robot, Observation seen)
    {
        int from = robot.Node;
        int port = robot.Exit;
        (int X, int Y) cell = map.OnGrid ? map.CellBeyond(from, port) : default;
        (int uncertain, int open, int known) = map.OnGrid ? Beliefs(cell) : default;
        int unsure = seen.Walls & reservations.Occluded(robot);
        Observation believed = seen with { Walls = (seen.Walls & ~(unsure & open)) | uncertain };
        int node = _mapUpdater.Identify(from, port, believed);
        bool closesLoop = node >= 0 && map.Neighbour(from, port) == Map.Unexplored;
        if (node == MapUpdater.Impossible
            || (closesLoop && (options.NoLoops || reservations.Holder(reservations.SlotOf(node)) is not null)))
        {
            return false;
        }

        node = _mapUpdater.Enter(from, port, node, believed);
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if ((unsure & ~known & (1 << side)) != 0)
            {
                _uncertainWalls.Add(new UncertainWall(cell, ReservationTable.Step(cell, side)));
            }
            else if ((uncertain & ~unsure & (1 << side)) != 0)
            {
                Resolve(node, side, seen.IsWall(side));
            }
        }

        return true;
    }

    /// <summary>One bit a side: those that are uncertain, those known to be open, and all that have been seen from either cell.</summary>
    private (int Doubted, int Open, int Known) Beliefs((int X, int Y) cell)
    {
        int uncertain = 0;
        int open = 0;
        int known = 0;
        int node = map.NodeAt(cell.X, cell.Y);
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            (int x, int y) = ReservationTable.Step(cell, side);
            (int witness, int itsSide) = node != Map.None ? (node, side) : (map.NodeAt(x, y), Compass.Opposite(side));
            if (witness != Map.None)
            {
                known |= 1 << side;
                open |= map.Neighbour(witness, map.PortOf(witness, itsSide)) == Map.Wall ? 0 : 1 << side;
                uncertain |= IndexOfUncertainWall(cell, (x, y)) >= 0 ? 1 << side : 0;
            }
        }

        return (uncertain, open, known);
    }

    private int IndexOfUncertainWall((int X, int Y) a, (int X, int Y) b) =>
        Math.Max(_uncertainWalls.IndexOf(new UncertainWall(a, b)), _uncertainWalls.IndexOf(new UncertainWall(b, a)));

    private void Resolve(int node, int side, bool isWall)
    {
        (int x, int y) = ReservationTable.Step(map.Cell(node), side);
        _uncertainWalls.RemoveAt(IndexOfUncertainWall(map.Cell(node), (x, y)));
        if (isWall)
        {
            return;
        }

        map.Reopen(node, side);
        if (map.NodeAt(x, y) is not Map.None and var beside)
        {
            map.Reopen(beside, Compass.Opposite(side));
            map.Link(node, map.PortOf(node, side), beside, Compass.Opposite(side));
        }
    }
}

/// <summary>Two cells between which there is a wall, or was a robot.</summary>
public readonly record struct UncertainWall((int X, int Y) One, (int X, int Y) Other);
