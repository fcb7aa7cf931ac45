using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// What a strategy steers in a single lane. Jobs pass each other freely, and a robot carries each. The two are in the same node,
/// unless the job was idle and was handed on to let another by: then a trail leads from robot to job.
/// </summary>
/// <param name="bringsCarrierHome">The root has room for every robot. Otherwise jobs that are home would push each other out of it.</param>
internal sealed class Job(Robot carrier, Map map, bool bringsCarrierHome) : Agent(carrier.Index, map)
{
    /// <summary>The sides to leave by, the next on top.</summary>
    private readonly Stack<int> _trail = [];

    public Robot Carrier { get; set; } = carrier;

    public override Presence Presence => Carrier.Presence;

    /// <summary>It is idle, and the move that its carrier is making only clears the root for the next robot.</summary>
    public bool CarrierMakesWay { get; set; }

    /// <summary>The robot that carries it must move: the job has a move in hand, or is at the root and the robot is not.</summary>
    public bool MustMove => IsMoving || (bringsCarrierHome && Node == Map.Root && _trail.Count > 0);

    /// <summary>The port by which a carrier in this node should leave, or <see cref="Ports.None"/>.</summary>
    public int DesiredPort(int node) => _trail.TryPeek(out int side) ? Map.PortOf(node, side) : Exit;

    /// <summary>It has been carried, or handed, through the port that it wished for.</summary>
    public void Advance()
    {
        if (_trail.TryPop(out _))
        {
            return;
        }

        // With known distances a node joins the tree by an edge that only a job may have crossed.
        int far = Map.Neighbour(Node, Exit);
        if (!Map.InTree(far) && Map.Depth(far) == Map.Depth(Node) + 1)
        {
            Map.Adopt(Node, Exit);
        }

        Arrive();
    }

    /// <summary>It has been handed back to a robot that stands before this port, or that robot has backed away through it.</summary>
    public void GiveWay(int node, int port)
    {
        if (node == Node)
        {
            _trail.Clear();
        }
        else if (_trail.TryPeek(out int side) && side == Map.BackSide(node, port))
        {
            _trail.Pop();
        }
        else
        {
            _trail.Push(Map.SideOf(node, port));
        }
    }

    /// <summary>Its carrier has been put at the root.</summary>
    internal override void PlaceAtRoot()
    {
        _trail.Clear();
        CarrierMakesWay = false;
        base.PlaceAtRoot();
    }
}
