using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies;

/// <summary>
/// Keeps the <see cref="JunctionMarks"/> of the nodes that have no tag: every node with served junctions, and always the
/// root. A port that would close a loop is marked finished and never handed out.
/// </summary>
public sealed class JunctionService(Map map)
{
    /// <summary>On a grid, the node from which each cell was first handed out.</summary>
    private readonly Dictionary<long, int> _claims = [];

    /// <summary>For each node, a byte that is 0 until its marks are first needed, and then the marks.</summary>
    private byte[] _marks = new byte[256];

    /// <summary>For a viewer: a robot's return to a node has finished a port.</summary>
    public event Action<int, int>? PortFinished;

    /// <summary>For a viewer: it changes nothing, not even where a node has no marks yet.</summary>
    public bool IsFinished(int node, int port) => HasMarks(Offset(node)) && JunctionMarks.IsFinished(_marks, Offset(node), port);

    /// <summary>Whether PARTITION still has a port to hand out.</summary>
    public bool HasDangling(int node) => NextUsable(node, MarksOf(node), spread: false) != Ports.None;

    public bool HasUnfinished(int node) => NextUsable(node, MarksOf(node), spread: true) != Ports.None;

    public int Partition(int node) => HandOut(node, spread: false);

    public int Spread(int node) => HandOut(node, spread: true);

    /// <summary>Marks the port that a robot has just come back out of, if its return finishes it.</summary>
    public void NoteReturn(Agent agent)
    {
        if (agent.Returned && agent.Finishing)
        {
            int at = MarksOf(agent.Node);
            JunctionMarks.Finish(_marks, at, agent.CameBy);
            PortFinished?.Invoke(agent.Node, agent.CameBy);
        }
    }

    /// <summary>For a strategy that starts on a map: finishes each port below which no edge dangles. Returns the nodes left.</summary>
    public HashSet<int> FinishExploredBranches()
    {
        HashSet<int> unfinished = [];
        foreach (int node in map.Tree.Reverse())
        {
            if (unfinished.Contains(node) || map.Dangling(node).Any())
            {
                unfinished.UnionWith([node, Math.Max(Map.Root, map.Parent(node))]);
            }
            else if (node != Map.Root)
            {
                FinishPortTo(node);
                PortFinished?.Invoke(map.Parent(node), map.PortFromParent(node));
            }
        }

        return unfinished;
    }

    /// <summary>For a strategy that starts on a map and wants only dangling edges from PARTITION: finishes all others.</summary>
    public void FinishTreeEdges()
    {
        foreach (int node in map.Tree.Skip(1))
        {
            FinishPortTo(node);
        }
    }

    /// <summary>Moves the root's cursor past a port that a journal says was handed out.</summary>
    internal void RestoreHandOut(int port)
    {
        int tries = map.Degree(Map.Root);
        while (tries-- > 0 && Spread(Map.Root) is not Ports.None and var next && next != port)
        {
            // Ports are handed out in turn, so this one comes within a round of them.
        }
    }

    /// <summary>Forgets all marks and claims, for a new strategy. The cells that robots are about to enter stay theirs.</summary>
    internal void Reset(IEnumerable<Agent> agents)
    {
        _claims.Clear();
        Array.Clear(_marks);
        foreach (Agent agent in agents.Where(agent => agent.IsMoving && map.InTree(agent.Node)))
        {
            if (map.Neighbour(agent.Node, agent.Exit) == Map.Unexplored)
            {
                Claim(agent.Node, agent.Exit);
            }
        }
    }

    /// <summary>A node's <see cref="FinishedPorts"/>.</summary>
    public byte[] Finished(int node)
    {
        int at = MarksOf(node) + JunctionMarks.FinishedOffset;
        byte[] packed = new byte[FinishedPorts.Size(map.Degree(node))];
        Array.Resize(ref packed, FinishedPorts.Pack(_marks, at, map.Degree(node), packed, 0));
        return packed;
    }

    /// <summary>Whether the edge at a port is known not to belong to the tree below its node.</summary>
    public bool IsClosed(int node, int port)
    {
        int far = map.Neighbour(node, port);
        if (far >= 0)
        {
            return map.InTree(far) ? map.Parent(far) != node : map.Depth(far) != map.Depth(node) + 1;
        }

        return far == Map.Wall || (ClaimsCells && _claims.GetValueOrDefault(CellBeyond(node, port), node) != node);
    }

    /// <summary>On a grid, reserves the cell beyond a port for that port, which closes every other way into it.</summary>
    public void Claim(int node, int port)
    {
        if (ClaimsCells)
        {
            _claims.TryAdd(CellBeyond(node, port), node);
        }
    }

    /// <summary>With known distances, only a robot in the cell can tell whether the edge leads further from the root.</summary>
    private bool ClaimsCells => map.OnGrid && !map.KnownDistance;

    private void FinishPortTo(int child)
    {
        int at = MarksOf(map.Parent(child));
        JunctionMarks.Finish(_marks, at, map.PortFromParent(child));
    }

    private long CellBeyond(int node, int port)
    {
        (int x, int y) = map.CellBeyond(node, port);
        return Map.CellKey(x, y);
    }

    private int HandOut(int node, bool spread)
    {
        int at = MarksOf(node);
        if (NextUsable(node, at, spread) == Ports.None)
        {
            return Ports.None;
        }

        int port = spread ? JunctionMarks.Spread(_marks, at, map.Degree(node)) : JunctionMarks.Partition(_marks, at);
        Claim(node, port);
        return port;
    }

    private int NextUsable(int node, int at, bool spread)
    {
        while (true)
        {
            int port = spread ? JunctionMarks.LeastUsed(_marks, at, map.Degree(node)) : JunctionMarks.NextDangling(_marks, at);
            if (port == Ports.None || !IsClosed(node, port))
            {
                return port;
            }

            JunctionMarks.Finish(_marks, at, port);
        }
    }

    /// <summary>Leaves every earlier node its first byte, its cursor, and a bit for each port with a byte to round up.</summary>
    private int Offset(int node) => (node * (JunctionMarks.FinishedOffset + 2)) + (map.PortsBefore(node) >> 3) + 1;

    private bool HasMarks(int at) => at < _marks.Length && _marks[at - 1] != 0;

    private int MarksOf(int node)
    {
        int at = Offset(node);
        if (!HasMarks(at))
        {
            int degree = map.Degree(node);
            int walls = map.OnGrid ? Ports.SwapWallOrder(Compass.Rotate(map.Walls(node), map.Entry(node))) : 0;
            ArrayGrowth.Ensure(ref _marks, at + JunctionMarks.Size(degree));
            _marks[at - 1] = 1;
            JunctionMarks.Reset(_marks, at, degree, node == Map.Root ? walls : walls | 1);
        }

        return at;
    }
}
