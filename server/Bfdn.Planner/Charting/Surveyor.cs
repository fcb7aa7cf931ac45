using Bfdn.Protocol;

namespace Bfdn.Planner.Charting;

/// <summary>Holds each sighting against the chart, and only then enters it. A sighting that cannot be true changes nothing.</summary>
internal sealed class Surveyor(Chart chart, bool knownDistance)
{
    /// <summary>In place of a node: the sighting contradicts the chart.</summary>
    public const int Impossible = -4;

    /// <summary>Whether a sighting describes a node as the chart has it.</summary>
    public bool Matches(int node, in Sighting seen) =>
        seen.Degree == chart.Degree(node)
        && (chart.OnGrid ? seen.Walls == chart.Walls(node) : seen.JunctionId == chart.JunctionId(node))
        && (!knownDistance || seen.Distance == chart.Depth(node));

    /// <summary>
    /// The node that a robot reached by a port, <see cref="Chart.Unexplored"/> for a new one, or <see cref="Impossible"/>.
    /// </summary>
    public int Identify(int from, int port, in Sighting seen)
    {
        (int node, ushort entry) = chart.Across(from, chart.SideOf(from, port));
        if (node >= 0)
        {
            return seen.Entry == entry && Matches(node, seen) ? node : Impossible;
        }

        if (seen.Degree == 0
            || (knownDistance && ((seen.Distance < 1 && !IsRoot(seen)) || Math.Abs(seen.Distance - chart.Depth(from)) > 1)))
        {
            return Impossible;
        }

        if (chart.OnGrid)
        {
            return AgreesWithNeighbours(chart.CellBeyond(from, port), seen) ? Chart.Unexplored : Impossible;
        }

        node = chart.NodeWithId(seen.JunctionId);
        if (node == Chart.None)
        {
            return Chart.Unexplored;
        }

        bool newEdge = node != from && chart.Parent(node) != from && chart.Parent(from) != node;
        return newEdge && Matches(node, seen) && chart.Neighbour(node, chart.PortOf(node, seen.Entry)) == Chart.Unexplored
            ? node
            : Impossible;
    }

    /// <summary>Whether this arrival would put the node into the tree.</summary>
    public bool Adopts(int from, int node, in Sighting seen) =>
        (node == Chart.Unexplored || !chart.InTree(node)) && (!knownDistance || seen.Distance == chart.Depth(from) + 1);

    /// <summary>Enters an identified sighting, and returns its node.</summary>
    public int Enter(int from, int port, int node, in Sighting seen)
    {
        bool adopts = Adopts(from, node, seen);
        if (node == Chart.Unexplored)
        {
            node = chart.AddBeyond(from, port, seen);
        }
        else if (chart.Neighbour(from, port) == Chart.Unexplored)
        {
            chart.Link(from, port, node, seen.Entry);
        }

        if (adopts)
        {
            chart.Adopt(from, port);
        }

        return node;
    }

    /// <summary>On a detour, a robot may come upon the root from a node that is not yet in the tree.</summary>
    private bool IsRoot(in Sighting seen) => !chart.OnGrid && seen.JunctionId == chart.JunctionId(Chart.Root);

    private bool AgreesWithNeighbours((int X, int Y) cell, in Sighting seen)
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            int beside = chart.NodeAt(cell.X + Compass.StepX(side), cell.Y + Compass.StepY(side));
            if (beside != Chart.None && seen.IsWall(side) != ((chart.Walls(beside) & (1 << Compass.Opposite(side))) != 0))
            {
                return false;
            }
        }

        return true;
    }
}
