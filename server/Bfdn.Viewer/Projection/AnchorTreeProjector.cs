using System.Globalization;
using System.Runtime.CompilerServices;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Projection;

/// <summary>
/// All the map that a planner has among tags: the tree of the port stacks it has handed out. A node's name is its last port.
/// </summary>
internal sealed class AnchorTreeProjector : MapProjector
{
    private readonly MissionPlanner _planner;
    private readonly Dictionary<(int Parent, int Port), int> _children = [];
    private readonly ConditionalWeakTable<Anchor, StrongBox<int>> _anchors = [];
    private readonly List<int> _unfinished = [];
    private int _workingDepth;

    public AnchorTreeProjector(MissionPlanner planner)
    {
        _planner = planner;
        Log.Nodes.Add(new MapNode(0, 0, 0, "root"));
        planner.Junctions.PortFinished += (root, port) => Finish(Child(root, port));
    }

    public override int NodeOf(Anchor anchor) =>
        _anchors.GetValue(anchor, fresh => new StrongBox<int>(fresh.Stack().Aggregate(Map.Root, Child))).Value;

    /// <summary>A robot that is away is somewhere on the way to this node, below it, or on the way back.</summary>
    public override int NodeOf(Agent agent) =>
        !agent.IsMoving ? Map.Root : agent.Trip is { Anchor.Depth: > 0 } trip ? NodeOf(trip.Anchor) : Child(Map.Root, agent.Exit);

    protected override void Update()
    {
        if (_planner.Explored)
        {
            FinishAllBut([]);
        }
        else if (_planner.Strategy is { Anchors: { } anchors, WorkingDepth: { } depth } && depth != _workingDepth)
        {
            _workingDepth = depth;
            FinishAllBut(anchors);
        }
    }

    /// <summary>Every unfinished port at the working depth is an anchor, so a branch with none is finished.</summary>
    private void FinishAllBut(IEnumerable<Anchor> anchors)
    {
        HashSet<int> open = [];
        foreach (Anchor anchor in anchors)
        {
            for (int node = NodeOf(anchor); node != Map.Root && open.Add(node);)
            {
                node = Log.Tree.Items[node - 1].From;
            }
        }

        _unfinished.FindAll(node => !open.Contains(node)).ForEach(Finish);
        _unfinished.RemoveAll(node => !open.Contains(node));
    }

    private int Child(int parent, int port)
    {
        if (!_children.TryGetValue((parent, port), out int child))
        {
            _children.Add((parent, port), child = Log.Nodes.Count);
            Log.Nodes.Add(new MapNode(0, 0, 0, port.ToString(CultureInfo.InvariantCulture)));
            Log.Edges.Add((parent, child));
            Log.Tree.Add((parent, child));
            _unfinished.Add(child);
        }

        return child;
    }
}
