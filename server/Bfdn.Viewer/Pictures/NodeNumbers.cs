using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Pictures;

/// <summary>Finds earlier snapshots' nodes in a mission's last map. A correction numbers cells anew, and may drop some.</summary>
internal sealed class NodeNumbers(MapView last)
{
    private readonly Dictionary<(int X, int Y), int> _byCell = last.Nodes.Index()
        .DistinctBy(node => (node.Item.X, node.Item.Y)).ToDictionary(node => (node.Item.X, node.Item.Y), node => node.Index);

    /// <summary>Those that the last map still has.</summary>
    public IEnumerable<int> Of(Snapshot then, IEnumerable<int> nodes) => nodes.Select(node => Find(then, node)).OfType<int>();

    /// <summary>A robot in a cell that was dropped stands in the nearest one that is left.</summary>
    public RobotView Robot(Snapshot then, int index)
    {
        RobotView robot = then.Robots.ElementAtOrDefault(index) ?? RobotView.Unknown;
        robot = Find(then, robot.GrantedFrom) is { } from ? robot with { GrantedFrom = from } : robot with { Granted = "" };
        if (Find(then, robot.Node) is { } node)
        {
            return robot with { Node = node };
        }

        MapNode cell = then.Map.Nodes[robot.Node];
        return robot with { Node = _byCell.MinBy(other => Math.Abs(other.Key.X - cell.X) + Math.Abs(other.Key.Y - cell.Y)).Value };
    }

    private int? Find(Snapshot then, int node)
    {
        if (!last.OnGrid || !then.Map.OnGrid || then.Map.Nodes.Array == last.Nodes.Array)
        {
            return node;
        }

        MapNode cell = then.Map.Nodes[node];
        return _byCell.TryGetValue((cell.X, cell.Y), out int found) ? found : null;
    }
}
