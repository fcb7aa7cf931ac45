using System.Globalization;
using System.Runtime.CompilerServices;
using Bfdn.Cli.Recording;
using Bfdn.Emulator.Worlds;
using Bfdn.Planner;
using Bfdn.Planner.Charting;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Cli.Watch;

/// <summary>The planner's chart, node for node. A world, where there is one, lends only the names and the root's cell.</summary>
internal sealed class ChartTracer : Tracer
{
    private readonly MissionPlanner _planner;
    private readonly Chart _chart;
    private readonly Cell _root;
    private readonly Dictionary<int, string>? _names;
    private readonly ConditionalWeakTable<Anchor, StrongBox<int>> _anchors = [];
    private ExploredBranches? _branches;

    public ChartTracer(MissionPlanner planner, World? world)
    {
        (_planner, _chart) = (planner, planner.Chart);
        _root = world?.Grid is null ? default : world.CellOf(World.Root);
        _names = world is { Grid: null } ? Enumerable.Range(0, world.NodeCount).ToDictionary(world.JunctionId, world.Name) : null;

        // A planner that was restarted already has a chart.
        foreach ((int from, _, int to) in _chart.Edges())
        {
            Map.Edges.Add((from, to));
        }

        foreach (int node in _chart.Tree.Skip(1)
            .Where(node => planner.Junctions.IsFinished(_chart.Parent(node), _chart.PortFromParent(node))))
        {
            Finish(node);
        }

        _chart.Linked += (from, to) => Map.Edges.Add((from, to));
        _chart.Reopened += (node, side) => Map.Opened.Add((node, side));
        planner.Junctions.PortFinished += (node, port) =>
        {
            if (_chart.Neighbour(node, port) is >= 0 and var child && _chart.Parent(child) == node)
            {
                Finish(child);
            }
        };
    }

    /// <summary>An anchor that no robot has reached, as when the one sent there died, stands at the last node on its way.</summary>
    public override int NodeOf(Anchor anchor)
    {
        if (_anchors.TryGetValue(anchor, out StrongBox<int>? known))
        {
            return known.Value;
        }

        int node = _chart.Count == 0 ? RobotView.None : Chart.Root;
        foreach (int port in anchor.Stack())
        {
            if (_chart.Neighbour(node, port) < 0)
            {
                return node;
            }

            node = _chart.Neighbour(node, port);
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
        for (int node = Map.Nodes.Count; node < _chart.Count; node++)
        {
            (int x, int y) = _chart.Cell(node);
            int id = _chart.JunctionId(node);
            Map.Nodes.Add(_chart.OnGrid
                ? new MapNode(_root.X + x, _root.Y + y, _chart.Walls(node))
                : new MapNode(0, 0, 0, _names?[id] ?? id.ToString(CultureInfo.InvariantCulture), _chart.Degree(node)));
        }

        for (int joined = Map.Tree.Count + 1; joined < _chart.Tree.Count; joined++)
        {
            Map.Tree.Add((_chart.Parent(_chart.Tree[joined]), _chart.Tree[joined]));
        }

        if (_planner.Strategy is not (BfdnStrategy or CteStrategy) || _planner.Lane is { OnDetour: true })
        {
            (_branches ??= new ExploredBranches(_chart, Finish)).Update(Map.View());
        }

        // The last robots home have no one left to leave marks for.
        if (_planner.Phase == MissionPhase.Complete && Map.Finished.Count < Map.Tree.Count)
        {
            _chart.Tree.Skip(1).ToList().ForEach(Finish);
        }
    }
}
