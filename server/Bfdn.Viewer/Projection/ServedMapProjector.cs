using System.Globalization;
using System.Runtime.CompilerServices;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Projection;

/// <summary>The planner's map, node for node. A world, where there is one, lends only the names and the root's cell.</summary>
internal sealed class ServedMapProjector : MapProjector
{
    private readonly MissionPlanner _planner;
    private readonly Map _map;
    private readonly Cell _root;
    private readonly Dictionary<int, string>? _names;
    private readonly ConditionalWeakTable<Anchor, StrongBox<int>> _anchors = [];
    private readonly int _version;

    /// <summary>
    /// The strategy whose marks say which ports are finished, or null if the map says it. Only the marks of a strategy that
    /// started from nothing mean that: one that starts on a map also marks the ports that it merely has no use for.
    /// </summary>
    private readonly IStrategy? _marker;
    private ExploredBranches? _branches;

    public ServedMapProjector(MissionPlanner planner, World? world)
    {
        _planner = planner;
        _map = planner.Map;
        _root = world?.Grid is null ? default : world.CellOf(World.Root);
        _names = world is { Grid: null } ? Enumerable.Range(0, world.NodeCount).ToDictionary(world.JunctionId, world.Name) : null;

        _version = _map.Version;
        _marker = planner.Strategy.MarksFinishedPorts && _map.Count <= 1 && _version == 0 ? planner.Strategy : null;
        foreach ((int from, _, int to) in _map.Edges())
        {
            Log.Edges.Add((from, to));
        }

        _map.Linked += Link;
        planner.Junctions.PortFinished += FinishPort;
    }

    public override bool IsOutdated => _map.Version != _version || (_marker is not null && _marker != _planner.Strategy);

    public override void Detach()
    {
        _map.Linked -= Link;
        _planner.Junctions.PortFinished -= FinishPort;
    }

    /// <summary>An anchor that no robot has reached, as when the one sent there died, stands at the last node on its way.</summary>
    public override int NodeOf(Anchor anchor)
    {
        if (_anchors.TryGetValue(anchor, out StrongBox<int>? known))
        {
            return known.Value;
        }

        int node = _map.Count == 0 ? RobotView.None : Map.Root;
        foreach (int port in anchor.Stack())
        {
            if (_map.Neighbour(node, port) < 0)
            {
                return node;
            }

            node = _map.Neighbour(node, port);
        }

        if (node != RobotView.None)
        {
            _anchors.Add(anchor, new StrongBox<int>(node));
        }

        return node;
    }

    public override int NodeOf(Agent agent) => agent.Node;

    protected override void Update()
    {
        for (int node = Log.Nodes.Count; node < _map.Count; node++)
        {
            (int x, int y) = _map.Cell(node);
            int id = _map.JunctionId(node);
            Log.Nodes.Add(_map.OnGrid
                ? new MapNode(_root.X + x, _root.Y + y, _map.Walls(node))
                : new MapNode(0, 0, 0, _names?[id] ?? id.ToString(CultureInfo.InvariantCulture), _map.Degree(node)));
        }

        for (int joined = Log.Tree.Count + 1; joined < _map.Tree.Count; joined++)
        {
            Log.Tree.Add((_map.Parent(_map.Tree[joined]), _map.Tree[joined]));
        }

        if (_marker is null || _planner.Mode.PlannerSteers)
        {
            (_branches ??= new ExploredBranches(_map, Finish)).Update(Log.View());
        }

        // The last robots home have no one left to leave marks for.
        if (_planner is { Phase: MissionPhase.Complete, Options.Goal: null } && Log.Finished.Count < Log.Tree.Count)
        {
            _map.Tree.Skip(1).ToList().ForEach(Finish);
        }
    }

    private void Link(int from, int to) => Log.Edges.Add((from, to));

    private void FinishPort(int node, int port)
    {
        if (_marker is not null && _map.Neighbour(node, port) is >= 0 and var child && _map.Parent(child) == node)
        {
            Finish(child);
        }
    }
}
