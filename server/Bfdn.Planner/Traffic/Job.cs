using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// What a strategy steers in a single lane. Jobs pass each other freely, and a robot carries each. A trail leads from the end of the
/// robot's authority to the job, if the job has run ahead, or was idle and was handed on to let another by.
/// </summary>
/// <param name="bringsCarrierHome">The root has room for every robot. Otherwise jobs that are home would push each other out of it.</param>
internal sealed class Job(Robot carrier, Map map, bool bringsCarrierHome) : Agent(carrier.Index, map)
{
    public Robot Carrier { get; set; } = carrier;

    /// <summary>The moves from robot to job, each as the node that it leaves and its side.</summary>
    public List<(int From, int Side)> Trail { get; set; } = [];

    /// <summary>Its move in hand is the last of its carrier's authority, and ends when the robot arrives.</summary>
    public bool IsGranted { get; set; }

    /// <summary>It is idle, and the move that its carrier is making only clears the root for the next robot.</summary>
    public bool CarrierMakesWay { get; set; }

    public override Presence Presence => Carrier.Presence;

    /// <summary>The robot that carries it must move: the job has a move in hand, or is at the root and the robot is not.</summary>
    public bool MustMove => IsMoving || (bringsCarrierHome && Node == Map.Root && Trail.Count > 0);

    /// <summary>The sides of the moves that its carrier has yet to be granted.</summary>
    public IEnumerable<int> Route => IsGranted || CarrierMakesWay ? []
        : IsMoving ? Trail.Select(move => move.Side).Append(Map.SideOf(Node, Exit)) : Trail.Select(move => move.Side);

    /// <summary>The port by which a carrier that stands should leave, or <see cref="Ports.None"/>.</summary>
    public int DesiredPort => Trail is [var first, ..] ? Map.PortOf(first.From, first.Side) : Exit;

    /// <summary>Cuts out of a trail every stretch that comes back to where it began.</summary>
    public static List<(int From, int Side)> WithoutLoops(IEnumerable<(int From, int Side)> trail, int end)
    {
        List<(int From, int Side)> moves = [];
        foreach ((int From, int Side) move in trail.Append((end, 0)))
        {
            int earlier = moves.FindIndex(other => other.From == move.From);
            moves.RemoveRange(earlier < 0 ? moves.Count : earlier, earlier < 0 ? 0 : moves.Count - earlier);
            moves.Add(move);
        }

        return moves[..^1];
    }

    /// <summary>It has been handed through the port that it wished for.</summary>
    public void Advance()
    {
        if (Trail.Count > 0)
        {
            Trail.RemoveAt(0);
        }
        else
        {
            EndMove();
        }
    }

    /// <summary>Its carrier has been granted the first move of its route.</summary>
    public void NoteGranted()
    {
        IsGranted = Trail.Count == 0;
        Trail.RemoveRange(0, IsGranted ? 0 : 1);
    }

    /// <summary>Makes its move into a visited node before its carrier does. The carrier is spared what the job retraces.</summary>
    public void RunAhead()
    {
        (int, int)[] move = IsGranted ? [] : [(Node, Map.SideOf(Node, Exit))];
        EndMove();
        Trail = WithoutLoops(Trail.Concat(move), Node);
    }

    public void EndMove()
    {
        // With known distances a node joins the tree by an edge that only a job may have crossed.
        int far = Map.Neighbour(Node, Exit);
        if (!Map.InTree(far) && Map.Depth(far) == Map.Depth(Node) + 1)
        {
            Map.Adopt(Node, Exit);
        }

        IsGranted = false;
        Arrive();
    }

    /// <summary>It has been handed back to a robot that stands before this port, or that robot has backed away through it.</summary>
    public void GiveWay(int node, int port)
    {
        if (node == Node)
        {
            Trail.Clear();
        }
        else if (Trail is [var first, ..] && first.Side == Map.BackSide(node, port))
        {
            Trail.RemoveAt(0);
        }
        else
        {
            Trail.Insert(0, (node, Map.SideOf(node, port)));
        }
    }

    /// <summary>Its carrier has been put at the root.</summary>
    internal override void PlaceAtRoot()
    {
        Trail.Clear();
        CarrierMakesWay = IsGranted = false;
        base.PlaceAtRoot();
    }
}
