using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Pictures;

/// <summary>Where the nodes of a map go in a picture, in pixels: a maze as it stands, anything else as a tidy tree.</summary>
internal sealed class Layout
{
    public const int CellSize = 24;

    private const int ClassicCellMm = 180;
    private const int Margin = 28;
    private const int WidestTree = 1600;
    private const int TallestTree = 1000;

    private readonly (int X, int Y)[] _points;
    private readonly bool _onGrid;
    private readonly double _cellMm;
    private (int X, int Y) _originCell;
    private int _levelGap;

    public Layout(RecordingHeader header, MapView map)
    {
        _points = new (int, int)[map.Nodes.Count];
        _onGrid = map.OnGrid;
        _cellMm = header.CellMm is > 0 and var cellMm ? cellMm : ClassicCellMm;
        (Width, Height) = _onGrid ? PlaceCells(header, map) : PlaceTree(map);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Of a tree: the room between two leaves.</summary>
    public double LeafGap { get; private set; }

    public (int X, int Y) this[int node] => _points[node];

    /// <summary>By its true pose, if it has one.</summary>
    public (int X, int Y) Of(RobotView robot)
    {
        if (_onGrid && (robot.X, robot.Y) != default)
        {
            return (_originCell.X + Pixels(robot.X), _originCell.Y - Pixels(robot.Y));
        }

        (int x, int y) = _points[robot.Node < _points.Length ? robot.Node : 0];
        return robot.Beyond switch
        {
            RobotView.None => (x, y),
            var side when _onGrid => (x + (Compass.StepX(side) * CellSize), y - (Compass.StepY(side) * CellSize)),
            _ => (x, y + (_levelGap / 2)),
        };

        int Pixels(int mm) => (int)Math.Round(((mm / _cellMm) - 0.5) * CellSize);
    }

    private (int, int) PlaceCells(RecordingHeader header, MapView map)
    {
        IEnumerable<MapNode> cells = header is { Width: > 0 and <= 1 << 24, Height: > 0 and <= 1 << 24 }
            ? [.. map.Nodes, new MapNode(0, 0, 0), new MapNode(header.Width.Value - 1, header.Height.Value - 1, 0)]
            : map.Nodes;
        int west = cells.Min(cell => cell.X);
        int east = cells.Max(cell => cell.X);
        int south = cells.Min(cell => cell.Y);
        int north = cells.Max(cell => cell.Y);
        _originCell = (Margin - (west * CellSize), Margin + (north * CellSize));
        for (int node = 0; node < _points.Length; node++)
        {
            _points[node] = (_originCell.X + (map.Nodes[node].X * CellSize), _originCell.Y - (map.Nodes[node].Y * CellSize));
        }

        return ((2 * Margin) + ((east - west) * CellSize), (2 * Margin) + ((north - south) * CellSize));
    }

    /// <summary>Each leaf has a column of its own, and each parent stands over the middle of its leaves.</summary>
    private (int, int) PlaceTree(MapView map)
    {
        // A node that was only looked into hangs from the node that it was seen from. Either way parents come first.
        HashSet<int> placed = [0];
        (int Parent, int Child)[] branches =
            [.. map.Tree.Concat(map.Edges.Select(edge => (From: Math.Min(edge.From, edge.To), To: Math.Max(edge.From, edge.To))))
                .Where(edge => placed.Contains(edge.From) && placed.Add(edge.To))];
        int[] leaves = new int[_points.Length];
        int[] first = new int[_points.Length];
        int[] used = new int[_points.Length];
        int[] depth = new int[_points.Length];
        foreach ((int parent, int child) in Enumerable.Reverse(branches))
        {
            leaves[parent] += Math.Max(1, leaves[child]);
        }

        foreach ((int parent, int child) in branches)
        {
            first[child] = first[parent] + used[parent];
            depth[child] = depth[parent] + 1;
            used[parent] += Math.Max(1, leaves[child]);
        }

        int columns = Math.Max(1, leaves[0]);
        int levels = depth.Max();
        LeafGap = Math.Min(48, (double)WidestTree / columns);
        _levelGap = Math.Clamp(TallestTree / Math.Max(1, levels), 1, 56);
        for (int node = 0; node < _points.Length; node++)
        {
            _points[node] =
                (Margin + (int)((first[node] + (Math.Max(1, leaves[node]) / 2.0)) * LeafGap), Margin + (depth[node] * _levelGap));
        }

        return ((2 * Margin) + (int)(columns * LeafGap), (2 * Margin) + (levels * _levelGap));
    }
}
