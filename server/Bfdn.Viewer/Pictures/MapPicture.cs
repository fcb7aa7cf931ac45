using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Pictures;

/// <summary>The map at one moment, as SVG.</summary>
public static class MapPicture
{
    /// <summary>Pixels between leaves, below which names would run into each other.</summary>
    private const int RoomForNames = 24;

    public static void Write(TextWriter to, RecordingHeader header, Snapshot snapshot)
    {
        MapView map = snapshot.Map;
        RequireRoot(map);
        var shapes = new Shapes(header, map);
        IEnumerable<int> nodes = Enumerable.Range(0, map.Nodes.Count);
        to.WriteLine(shapes.Opening(
            $"{header.Title}: {(header.Tags ? "the port stacks that the planner handed out" : "the map that the planner learned")}",
            snapshot));
        if (map.OnGrid)
        {
            to.WriteLine(Shapes.Path("floor", nodes.Select(shapes.Floor)));
            to.WriteLine(Shapes.Path("wall", nodes.Select(shapes.Walls)));
            to.Write(shapes.PathToGoal(snapshot.Path));
        }
        else
        {
            HashSet<(int, int)> tree = [.. map.Tree, .. map.Tree.Select(edge => (edge.To, edge.From))];
            to.WriteLine(Shapes.Path("loop", map.Edges.Where(edge => !tree.Contains(edge)).Select(shapes.Loop)));
            to.WriteLine(Shapes.Path("done", map.Tree.Select(shapes.Edge)));
            to.WriteLine(Shapes.Path("dot", nodes.Select(shapes.Dot)));
            to.WriteLine(shapes.Layout.LeafGap < RoomForNames ? "" : string.Concat(nodes.Select(shapes.Label)));
        }

        to.WriteLine(shapes.Root());
        to.WriteLine(Shapes.Path("new", shapes.Dangling()));
        to.WriteLine("</svg>");
    }

    public static void RequireRoot(MapView map)
    {
        if (map.Nodes.Count == 0)
        {
            throw new InputException("there is no map to draw: no robot had described the root yet.");
        }
    }
}
