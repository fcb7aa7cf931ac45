using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Enters sightings in the chart without the walls that were robots. A wall towards a cell where a robot may have been is
/// not believed: the chart decides. Where it cannot, for a lost robot lies in an uncharted cell, the side is a doubt until
/// it has been seen with no robot behind it. No robot is sent through a doubt, and no chart with one is complete.
/// </summary>
internal sealed class Lookout(Chart chart, Occupancy occupancy, MissionOptions options)
{
    private readonly Surveyor _surveyor = new(chart, options.KnownDistance);
    private readonly List<Doubt> _doubts = [];

    public IReadOnlyList<Doubt> Doubts => _doubts;

    /// <summary>A robot looks round when it is put in the depot, which may be long before it joins, so any side may hide a robot.</summary>
    public Sighting AtStart(in Sighting seen) =>
        chart.Count > 0 && chart.OnGrid ? seen with { Walls = seen.Walls & chart.Walls(Chart.Root) } : seen;

    /// <summary>Enters what a robot saw at the end of its move. Returns false, with nothing changed, if that cannot be true.</summary>
    public bool Enter(Agent robot, Sighting seen)
    {
        (int from, int port) = (robot.Node, robot.Exit);
        (int X, int Y) cell = chart.OnGrid ? chart.CellBeyond(from, port) : default;
        (int doubted, int open, int known) = chart.OnGrid ? Beliefs(cell) : default;
        int unsure = seen.Walls & occupancy.Shadows(robot);
        Sighting believed = seen with { Walls = (seen.Walls & ~(unsure & open)) | doubted };
        int node = _surveyor.Identify(from, port, believed);
        bool closesLoop = node >= 0 && chart.Neighbour(from, port) == Chart.Unexplored;
        if (node == Surveyor.Impossible
            || (closesLoop && (options.NoLoops || occupancy.Holder(occupancy.PlaceOf(node)) is not null)))
        {
            return false;
        }

        node = _surveyor.Enter(from, port, node, believed);
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if ((unsure & ~known & (1 << side)) != 0)
            {
                _doubts.Add(new Doubt(cell, Occupancy.Step(cell, side)));
            }
            else if ((doubted & ~unsure & (1 << side)) != 0)
            {
                Resolve(node, side, seen.IsWall(side));
            }
        }

        return true;
    }

    /// <summary>One bit a side: those in doubt, those known to be open, and all that have been seen from either cell.</summary>
    private (int Doubted, int Open, int Known) Beliefs((int X, int Y) cell)
    {
        (int doubted, int open, int known) = (0, 0, 0);
        int node = chart.NodeAt(cell.X, cell.Y);
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            (int x, int y) = Occupancy.Step(cell, side);
            (int witness, int itsSide) = node != Chart.None ? (node, side) : (chart.NodeAt(x, y), Compass.Opposite(side));
            if (witness != Chart.None)
            {
                known |= 1 << side;
                open |= chart.Neighbour(witness, chart.PortOf(witness, itsSide)) == Chart.Wall ? 0 : 1 << side;
                doubted |= IndexOfDoubt(cell, (x, y)) >= 0 ? 1 << side : 0;
            }
        }

        return (doubted, open, known);
    }

    private int IndexOfDoubt((int X, int Y) a, (int X, int Y) b) =>
        Math.Max(_doubts.IndexOf(new Doubt(a, b)), _doubts.IndexOf(new Doubt(b, a)));

    private void Resolve(int node, int side, bool isWall)
    {
        (int x, int y) = Occupancy.Step(chart.Cell(node), side);
        _doubts.RemoveAt(IndexOfDoubt(chart.Cell(node), (x, y)));
        if (isWall)
        {
            return;
        }

        chart.Reopen(node, side);
        if (chart.NodeAt(x, y) is not Chart.None and var beside)
        {
            chart.Reopen(beside, Compass.Opposite(side));
            chart.Link(node, chart.PortOf(node, side), beside, Compass.Opposite(side));
        }
    }
}

/// <summary>Two cells between which there is a wall, or was a robot.</summary>
internal readonly record struct Doubt((int X, int Y) One, (int X, int Y) Other);
