using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Pictures;

/// <summary>
/// A small mission as an SVG that plays in a loop, with no script, so that it also plays as an image in a README. Each
/// moment is one tick. A viewer that cannot animate shows the end.
/// </summary>
public sealed class Animation
{
    private const int MostNodes = 2500;
    private const int MostPositions = 100_000;
    private const int Footer = 20;
    private const int RoomForKey = 400;
    private const double TicksPerSecond = 8;
    private const int MostFineTicks = 640;
    private const double LongestSeconds = 40;
    private const double RestSeconds = 2;

    /// <summary>The page's colours for robots, all dark enough for a white number.</summary>
    private static readonly string[] Colours = ["#1d5fd1", "#c2255c", "#0b7a5a", "#a85400", "#6d3fd1", "#0a7391", "#5c7000", "#a03aa8"];

    private readonly List<Snapshot> _ticks = [];
    private RecordingHeader? _header;

    /// <summary>A floor's tick. A quarter of a second shows an arc, and a long mission makes do with whole seconds.</summary>
    private int _tickMs = 250;

    /// <summary>The loop, in ticks: the mission and then a rest.</summary>
    private int Length => _ticks.Count + (int)(RestSeconds * Pace);

    private double Pace => Math.Max(TicksPerSecond, _ticks.Count / LongestSeconds);

    private string Loop => $"dur=\"{Length / Pace:0.##}s\" repeatCount=\"indefinite\"";

    public void Add(RecordingHeader header, Snapshot snapshot)
    {
        // Among tags a restarted planner numbers its stacks anew, so only its last part can be one picture.
        if (header.Tags && !ReferenceEquals(header, _header))
        {
            _ticks.Clear();
        }

        if (header.Floor && _ticks.Count > MostFineTicks && _tickMs < 1000)
        {
            _tickMs *= 2;
            Snapshot[] kept = [.. _ticks.GroupBy(tick => tick.Time / _tickMs, (_, ticks) => ticks.Last())];
            _ticks.Clear();
            _ticks.AddRange(kept);
        }

        if (header.Floor && _ticks.Count > 0 && _ticks[^1].Time / _tickMs == snapshot.Time / _tickMs)
        {
            _ticks.RemoveAt(_ticks.Count - 1);
        }

        _header = header;
        _ticks.Add(snapshot);
        if (snapshot.Map.Nodes.Count > MostNodes || (long)_ticks.Count * Math.Max(1, snapshot.Robots.Length) > MostPositions)
        {
            throw new InputException(
                $"--animation is for small missions: up to {MostNodes:N0} nodes, and {MostPositions:N0} for robots times frames. "
                    + "Use --html for this one.");
        }
    }

    public void Write(TextWriter to)
    {
        RecordingHeader header = _header!;
        Snapshot last = _ticks[^1];
        var numbers = new NodeNumbers(last.Map);
        MapView map = last.Map;
        MapPicture.RequireRoot(map);
        var shapes = new Shapes(header, map);
        string caption = $"{last.Robots.Length} robot{(last.Robots.Length == 1 ? "" : "s")}, {header.Strategy}"
            + (header.CountsRounds ? $", {last.Time:N0} rounds" : $", {last.Time / 1000:N0} s");
        to.WriteLine(shapes.Opening($"{header.Title}: {caption}", last, Footer));

        IEnumerable<int> nodes = Enumerable.Range(0, map.Nodes.Count);
        Dictionary<int, int> seen = FirstTicks(snapshot => numbers.Of(snapshot, Enumerable.Range(0, snapshot.Map.Nodes.Count)));
        Dictionary<int, int> finished = FirstTicks(snapshot => numbers.Of(snapshot, snapshot.Map.Finished));

        // A robot reports a node in the round after it arrives, and the picture need not wait for that.
        int Shown(int node) => Math.Max(0, seen[node] - (header.CountsRounds ? 1 : 0));
        void Layer<T>(string style, IEnumerable<T> items, Func<T, (int From, int To)> during, Func<T, string> shape) =>
            to.WriteLine(
                string.Concat(items.GroupBy(during, shape).Where(group => group.Key.From < group.Key.To && group.Any(steps => steps != ""))
                .Select(group => $"<path class=\"{style}\" d=\"{string.Concat(group)}\"{Between(group.Key.From, group.Key.To, "path")}")));

        (int, int) Known(int node) => (Shown(node), Length);
        (int, int) Unfinished(int node) => (Shown(node), finished.GetValueOrDefault(node, Length));
        if (map.OnGrid)
        {
            Layer("floor", nodes, Known, shapes.Floor);
            Layer("tint", nodes.Skip(1), Unfinished, shapes.Floor);
            Layer("wall", nodes, Known, shapes.Walls);
            string path = shapes.PathToGoal(last.Path);
            int found = _ticks.FindLastIndex(tick => !tick.Path.SequenceEqual(last.Path)) + 1;
            to.Write(path == "" ? "" : $"<g{Between(found, Length, "g").Replace("</g>", path + "</g>")}\n");
        }
        else
        {
            Layer("done", map.Edges, edge => Known(Math.Max(edge.From, edge.To)), shapes.Edge);
            Layer("open", map.Tree, edge => Unfinished(edge.To), shapes.Edge);
            Layer("dot", nodes, Known, shapes.Dot);
        }

        to.WriteLine(shapes.Root());
        Layer("anchor", AnchorSpells(numbers).Where(spell => spell.Node < map.Nodes.Count), spell => (spell.From, spell.To),
            spell => shapes.Diamond(spell.Node));
        RobotView[][] tracks = [.. last.Robots.Select((_, index) => Track(numbers, index))];
        int[] onRoutes = [.. Enumerable.Range(0, tracks.Length).Where(index => map.OnGrid && tracks[index].Any(at => at.Granted != ""))];
        Array.ForEach(onRoutes, index => WriteAuthority(to, [.. tracks[index].Select(shapes.Authority)], index));
        for (int index = 0; index < tracks.Length; index++)
        {
            WriteRobot(to, shapes.Layout, tracks[index], index);
        }

        string key = shapes.Layout.Width < RoomForKey ? ""
            : $" · {(map.OnGrid ? "blue" : "bold")}: unfinished · diamond: anchor{(onRoutes.Length > 0 ? " · band: granted" : "")}";
        to.WriteLine($"<text x=\"{shapes.Layout.Width / 2}\" y=\"{shapes.Layout.Height + 7}\">{Shapes.Text(caption)}{key}</text>\n</svg>");
    }

    /// <summary>A robot at each tick of the loop, and at its end.</summary>
    private RobotView[] Track(NodeNumbers numbers, int index) =>
        [.. Enumerable.Range(0, Length + 1).Select(tick => numbers.Robot(_ticks[Math.Min(tick, _ticks.Count - 1)], index))];

    private void WriteAuthority(TextWriter to, string[] paths, int index)
    {
        int[] changes = [.. Enumerable.Range(0, Length).Where(tick => tick == 0 || paths[tick] != paths[tick - 1])];
        to.WriteLine($"<path fill=\"none\" stroke=\"{Colours[index % Colours.Length]}\" stroke-width=\"9\" stroke-opacity=\".4\" "
            + $"stroke-linejoin=\"round\"><animate attributeName=\"d\" calcMode=\"discrete\" {Loop} "
            + $"values=\"{string.Join(';', changes.Select(tick => paths[tick]))}\" "
            + $"keyTimes=\"{string.Join(';', changes.Select(tick => $"{(double)tick / Length:0.####}"))}\"/></path>");
    }

    private void WriteRobot(TextWriter to, Layout layout, RobotView[] track, int index)
    {
        string[] places = [.. track.Select(layout.Of).Select(at => $"{at.X} {at.Y}")];
        string name = track[^1].Name;
        to.Write(
            $"<g class=\"robot\" transform=\"translate({places[^1]})\"><circle r=\"8.5\" fill=\"{Colours[index % Colours.Length]}\"/>");
        to.Write($"<text y=\"3.5\">{(name.Length <= 2 ? Shapes.Text(name) : index + 1)}</text>");
        int died = Array.FindIndex(track, at => at.State == RobotStates.Dead);
        to.Write(died < 0 ? "" : $"<path class=\"wall\" d=\"M-9-9l18 18m0-18l-18 18\"{Between(died, Length, "path")}");
        to.WriteLine(
            $"<animateTransform attributeName=\"transform\" type=\"translate\" {Loop} values=\"{string.Join(';', places)}\"/></g>");
    }

    /// <summary>The end of an element that is shown from one tick until another.</summary>
    private string Between(int from, int to, string element)
    {
        string start = $"{(double)from / Length:0.####}";
        string stop = $"{(double)to / Length:0.####}";
        return (to == Length ? ">" : " opacity=\"0\">") + $"<animate attributeName=\"opacity\" calcMode=\"discrete\" {Loop} "
            + (to == Length ? $"values=\"0;1\" keyTimes=\"0;{start}\"" : $"values=\"0;1;0\" keyTimes=\"0;{start};{stop}\"")
            + $"/></{element}>";
    }

    private Dictionary<int, int> FirstTicks(Func<Snapshot, IEnumerable<int>> listed)
    {
        Dictionary<int, int> first = [];
        for (int tick = 0; tick < _ticks.Count; tick++)
        {
            foreach (int node in tick > 0 && _ticks[tick].Map == _ticks[tick - 1].Map ? [] : listed(_ticks[tick]))
            {
                first.TryAdd(node, tick);
            }
        }

        return first;
    }

    private IEnumerable<(int Node, int From, int To)> AnchorSpells(NodeNumbers numbers)
    {
        Dictionary<int, int> since = [];
        for (int tick = 0; tick <= _ticks.Count; tick++)
        {
            int[] anchors = tick < _ticks.Count ? [.. numbers.Of(_ticks[tick], _ticks[tick].Anchors)] : [];
            foreach (int node in since.Keys.Except(anchors).ToList())
            {
                since.Remove(node, out int from);
                yield return (node, from, tick);
            }

            Array.ForEach(anchors, node => since.TryAdd(node, tick));
        }
    }
}
