using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// One of the strategy's robots, which passes the others freely, as a real robot carries it. The two are in the same node,
/// unless the job was idle and its carrier changed to let another job by: then a trail leads from the carrier to the job.
/// </summary>
internal sealed class Job(Agent standIn, Chart chart)
{
    /// <summary>The sides to leave by, the next on top.</summary>
    private readonly Stack<int> _trail = [];

    public Agent StandIn => standIn;

    /// <summary>Its carrier must get on: it has a move in hand, or is home and its carrier is not.</summary>
    public bool IsPressing => standIn.IsMoving || (standIn.Node == Chart.Root && _trail.Count > 0);

    /// <summary>The port by which a carrier in this node should leave, or <see cref="Ports.None"/>.</summary>
    public int Wish(int node) => _trail.TryPeek(out int side) ? chart.PortOf(node, side) : standIn.Exit;

    /// <summary>It has been carried, or handed, through the port that it wished for.</summary>
    public void Advance()
    {
        if (_trail.TryPop(out _))
        {
            return;
        }

        // With known distances a node joins the tree by an edge that only a job may have crossed.
        int far = chart.Neighbour(standIn.Node, standIn.Exit);
        if (!chart.InTree(far) && chart.Depth(far) == chart.Depth(standIn.Node) + 1)
        {
            chart.Adopt(standIn.Node, standIn.Exit);
        }

        standIn.Arrive();
    }

    /// <summary>It has been handed back to a robot that stands before this port.</summary>
    public void GiveWay(int node, int port)
    {
        if (node == standIn.Node)
        {
            _trail.Clear();
        }
        else if (_trail.TryPeek(out int side) && side == chart.BackSide(node, port))
        {
            _trail.Pop();
        }
        else
        {
            _trail.Push(chart.SideOf(node, port));
        }
    }

    /// <summary>Its carrier has been put at the root.</summary>
    public void Place()
    {
        _trail.Clear();
        standIn.Place();
    }
}
