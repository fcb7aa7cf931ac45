using System.Text.RegularExpressions;
using System.Xml.Linq;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Pictures;

namespace Bfdn.Tests.Watching;

[TestClass]
public sealed class PictureTests
{
    [TestMethod]
    public async Task The_map_has_every_wall_of_the_maze_in_its_place()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, scratch.Write("maze.txt", Recorded.SmallMaze));
        var svg = XDocument.Load(await Recorded.ReplayAsync(recording, "--svg", scratch.PathOf("map.svg")));

        var walls = Regex.Matches(Paths(svg, "wall").Single(), @"M(\d+) (\d+)([hv])")
            .Select(wall => (X: Number(wall.Groups[1].Value), Y: Number(wall.Groups[2].Value), Way: wall.Groups[3].Value)).ToList();
        var (left, top) = (walls.Min(wall => wall.X), walls.Min(wall => wall.Y));
        var rows = Recorded.SmallMaze.Split('\n');
        CollectionAssert.AreEquivalent(
            rows.SelectMany((row, line) =>
                Regex.Matches(row, @"o---|\|").Select(wall => $"{wall.Index / 4} {line / 2} {(line % 2 == 0 ? 'h' : 'v')}")).ToList(),
            walls.Select(wall => $"{(wall.X - left) / Layout.CellSize} {(wall.Y - top) / Layout.CellSize} {wall.Way}").Distinct().ToList());
        Assert.IsEmpty(Paths(svg, "new"));
    }

    [TestMethod]
    public async Task An_unfinished_map_shows_its_dangling_ports()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, scratch.Write("maze.txt", Recorded.SmallMaze), "--robots", "1", "--kill", "1@2");
        var svg = XDocument.Load(await Recorded.ReplayAsync(recording, "--svg", scratch.PathOf("map.svg")));

        Assert.AreEqual(2, Paths(svg, "new").Single().Count('M'));
    }

    [TestMethod]
    public async Task Names_stay_text()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, scratch.Write("<i>&.edges", Recorded.OddNames));
        var svg = XDocument.Load(await Recorded.ReplayAsync(recording, "--svg", scratch.PathOf("map.svg")));

        CollectionAssert.AreEquivalent(Recorded.OddNames.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Distinct().ToList(),
            Named(svg, "text").Select(text => text.Value).ToList());
        Assert.StartsWith("<i>&.edges", Named(svg, "title").Single().Value);
        Assert.AreEqual("a\uFFFD", Shapes.Text("a\u0001"));
    }

    [TestMethod]
    public async Task In_the_animation_each_robot_goes_from_the_root_and_back_a_cell_at_a_time()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, scratch.Write("maze.txt", Recorded.SmallMaze), "--robots", "3");
        var svg = XDocument.Load(await Recorded.ReplayAsync(recording, "--animation", scratch.PathOf("run.svg")));

        var ways = Named(svg, "animateTransform").Select(robot => robot.Attribute("values")!.Value.Split(';')).ToList();
        var steps = ways.SelectMany(way => way.Zip(way.Skip(1), (from, to) =>
            from.Split(' ').Zip(to.Split(' ')).Sum(axis => Math.Abs(Number(axis.First) - Number(axis.Second))))).ToList();
        Assert.HasCount(3, ways);
        Assert.HasCount(12, ways.SelectMany(way => way).Distinct());
        Assert.HasCount(1, ways.SelectMany(way => new[] { way[0], way[^1] }).Distinct());
        Assert.AreEqual(Recorded.Moments(recording)[^1].Moves, steps.Count(step => step == Layout.CellSize));
        Assert.AreEqual(Layout.CellSize, steps.Max());
    }

    [TestMethod]
    public async Task On_a_floor_the_animation_has_true_poses_and_the_granted_moves()
    {
        using var scratch = new Scratch();
        var recording = await Recorded.RunAsync(scratch, scratch.Write("maze.txt", Recorded.SmallMaze), "--floor", "--robots", "1");
        var svg = XDocument.Load(await Recorded.ReplayAsync(recording, "--animation", scratch.PathOf("run.svg")));

        var way = Named(svg, "animateTransform").Single().Attribute("values")!.Value.Split(';')
            .Select(place => (X: Number(place.Split(' ')[0]), Y: Number(place.Split(' ')[1]))).ToList();
        Assert.IsGreaterThan(30, way.Distinct().Count(), "it is seen between the 12 cells");
        Assert.IsLessThan(Layout.CellSize, way.Zip(way.Skip(1), (a, b) => Math.Abs(a.X - b.X) + Math.Abs(a.Y - b.Y)).Max());
        var granted = Named(svg, "animate").Single(animate => animate.Attribute("attributeName")!.Value == "d").Attribute("values")!.Value;
        Assert.Contains(path => path.Contains('h') && path.Contains('v'), granted.Split(';'), "a grant goes round a bend");
    }

    [TestMethod]
    public async Task A_large_mission_is_not_animated()
    {
        using var scratch = new Scratch();
        var star = scratch.Write("star.edges", string.Concat(Enumerable.Range(1, 2600).Select(leaf => $"0 {leaf}\n")));
        var recording = await Recorded.RunAsync(scratch, star, "--robots", "50");

        (await ToolRun.Of("replay", recording, "--animation", scratch.PathOf("run.svg"))).AssertRefused("small missions", "--html");
        Assert.IsFalse(File.Exists(scratch.PathOf("run.svg")));
    }

    private static int Number(string text) => int.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static IEnumerable<XElement> Named(XDocument svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    private static IEnumerable<string> Paths(XDocument svg, string style) =>
        Named(svg, "path").Where(path => path.Attribute("class")!.Value == style).Select(path => path.Attribute("d")!.Value);
}
