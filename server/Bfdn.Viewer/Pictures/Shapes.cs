using System.Security;
using System.Text.RegularExpressions;
using System.Xml;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Viewer.Pictures;

/// <summary>The parts of an SVG picture of a map, in the page's shapes and colours, light and dark.</summary>
internal sealed class Shapes(RecordingHeader header, MapView map)
{
    private const int Half = Layout.CellSize / 2;
    private const int LetterWidth = 7;
    private const int LineHeight = 12;
    private const int MostLinesOfCause = 40;

    private const string Style = """
        svg{--back:#b7c0ce;--floor:#fff;--tint:#d6e7ff;--ink:#1b2430;--open:#2f6fde;--done:#66748a;--new:#c2410c;--mark:#8a2bd0}
        @media(prefers-color-scheme:dark){
        svg{--back:#0d1117;--floor:#232c3a;--tint:#1d3a66;--ink:#dbe3ee;--open:#6ea8ff;--new:#ffa250;--mark:#d9a3ff}}
        path{fill:none;stroke-linecap:round}text{font:600 10px sans-serif;text-anchor:middle;fill:var(--ink)}
        .back{fill:var(--back)}.floor{fill:var(--floor);shape-rendering:crispEdges}.wall{stroke:var(--ink);stroke-width:2.5}
        .open{stroke:var(--open);stroke-width:2}.done{stroke:var(--done)}.loop{stroke:var(--done);stroke-dasharray:3 4}
        .dot{stroke:var(--ink);stroke-width:4}.new{fill:var(--new)}.root{fill:#ffd54a;stroke:var(--ink);stroke-width:1.5}
        .tint{fill:var(--tint);shape-rendering:crispEdges}.name{stroke:var(--back);stroke-width:3;paint-order:stroke}
        .anchor{stroke:var(--mark);stroke-width:2.5}.robot circle{stroke:#fff;stroke-width:1.5}.robot text{fill:#fff}
        """;

    private readonly int[] _walls = map.Walls();

    public Layout Layout { get; } = new(header, map);

    /// <summary>A name from a file as XML text. Characters that XML cannot hold become U+FFFD.</summary>
    public static string Text(string name) =>
        SecurityElement.Escape(string.Concat(
            name.EnumerateRunes().Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? "\uFFFD" : $"{rune}")));

    public static string Path(string style, IEnumerable<string> parts) =>
        string.Concat(parts) is { Length: > 0 } steps ? $"<path class=\"{style}\" d=\"{steps}\"/>" : "";

    /// <summary>The picture of an incomplete mission ends with the cause, so that a wrong map never passes for a true one.</summary>
    public string Opening(string description, Snapshot last, int footer = 0)
    {
        string problem = last is { Phase: Phases.Incomplete, Problem: not "" } ? $"Incomplete: {last.Problem}" : "";
        string[] lines = [.. Regex.Matches(problem, $@"\S.{{0,{Layout.Width / LetterWidth}}}(?!\S)|\S+").Take(MostLinesOfCause)
            .Select(line => line.Value)];
        int top = Layout.Height + footer;
        int height = top + (lines.Length * LineHeight);
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Layout.Width} {height}"
              width="{Layout.Width}" height="{height}" role="img">
            <title>{Text(description)}</title>
            <style>{Style}</style>
            <rect class="back" width="100%" height="100%" rx="10"/>
            """ + string.Concat(lines.Select((line, index) =>
                $"\n<text x=\"{Layout.Width / 2}\" y=\"{top + (index * LineHeight) + 4}\">{Text(line)}</text>"));
    }

    public string Floor(int node) => $"M{Layout[node].X - Half} {Layout[node].Y - Half}h{2 * Half}v{2 * Half}h-{2 * Half}z";

    public string Walls(int node) => string.Concat(Sides(_walls[node]).Select(side => Wall(Layout[node], side)));

    public string Edge((int From, int To) edge) => $"M{Layout[edge.From].X} {Layout[edge.From].Y}L{Layout[edge.To].X} {Layout[edge.To].Y}";

    /// <summary>It sags, for a straight loop within one level would seem to join every node on its way.</summary>
    public string Loop((int From, int To) edge)
    {
        (int X, int Y) from = Layout[edge.From];
        (int X, int Y) to = Layout[edge.To];
        return $"M{from.X} {from.Y}Q{(from.X + to.X) / 2} {((from.Y + to.Y) / 2) + 40} {to.X} {to.Y}";
    }

    /// <summary>A line through the nodes of a path and a ring round its last, or nothing for no path.</summary>
    public string PathToGoal(IReadOnlyList<int> path) => path.Count == 0
        ? ""
        : "<g fill=\"none\" stroke=\"#12a070\" stroke-width=\"4\">" + Path("path", path.Zip(path.Skip(1)).Select(Edge))
            + $"<circle cx=\"{Layout[path[^1]].X}\" cy=\"{Layout[path[^1]].Y}\" r=\"6\"/></g>\n";

    /// <summary>The moves that a robot is granted.</summary>
    public string Authority(RobotView robot) => robot.Granted == "" || robot.GrantedFrom >= map.Nodes.Count
        ? "M0 0"
        : $"M{Layout[robot.GrantedFrom].X} {Layout[robot.GrantedFrom].Y}" + string.Concat(robot.Granted.Select(side => side switch
        {
            'N' => $"v-{Layout.CellSize}",
            'S' => $"v{Layout.CellSize}",
            'W' => $"h-{Layout.CellSize}",
            _ => $"h{Layout.CellSize}",
        }));

    public string Dot(int node) => $"M{Layout[node].X} {Layout[node].Y}h0";

    public string Diamond(int node) => $"M{Layout[node].X} {Layout[node].Y - 9}l9 9-9 9-9-9z";

    public string Root() => $"<path class=\"root\" d=\"M{Layout[0].X} {Layout[0].Y - 8}l8 7v8h-16v-8z\"/>";

    public string Label(int node) =>
        $"<text class=\"name\" x=\"{Layout[node].X}\" y=\"{Layout[node].Y + 17}\">{Text(map.Nodes[node].Name ?? "")}</text>";

    /// <summary>An arrowhead for each open side of a cell with no cell beyond, and for each junction with edges to spare.</summary>
    public IEnumerable<string> Dangling()
    {
        HashSet<(int, int)> cells = [.. map.Nodes.Select(node => (node.X, node.Y))];
        var edges = map.Edges.SelectMany(edge => new[] { edge.From, edge.To }).CountBy(node => node).ToDictionary();
        for (int node = 0; node < map.Nodes.Count; node++)
        {
            MapNode here = map.Nodes[node];
            int[] spare = edges.GetValueOrDefault(node) < here.Degree ? [Compass.South] : [];
            IEnumerable<int> sides = map.OnGrid
                ? Sides(~_walls[node]).Where(side => !cells.Contains((here.X + Compass.StepX(side), here.Y + Compass.StepY(side))))
                : spare;
            foreach ((int dx, int dy) in sides.Select(side => (Compass.StepX(side), -Compass.StepY(side))))
            {
                string tip = $"M{Layout[node].X + (dx * Half)} {Layout[node].Y + (dy * Half)}";
                yield return $"{tip}l{(-7 * dx) + (5 * dy)} {(-7 * dy) + (5 * dx)}l{-10 * dy} {-10 * dx}z";
            }
        }
    }

    /// <summary>It runs east or south from a corner of the cell.</summary>
    private static string Wall((int X, int Y) centre, int side)
    {
        int x = centre.X + (side == Compass.East ? Half : -Half);
        int y = centre.Y + (side == Compass.South ? Half : -Half);
        return $"M{x} {y}{(side is Compass.North or Compass.South ? 'h' : 'v')}{2 * Half}";
    }

    private static IEnumerable<int> Sides(int mask) => Enumerable.Range(0, Ports.GridDegree).Where(side => (mask & (1 << side)) != 0);
}
