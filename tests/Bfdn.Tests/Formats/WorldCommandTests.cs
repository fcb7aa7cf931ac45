using System.Text;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

/// <summary>bfdn inspect and bfdn convert.</summary>
[TestClass]
public class WorldCommandTests
{
    private const string Sealed = "o---o---o---o\n|       |   |\no   o   o   o\n| S     |   |\no---o---o---o\n";

    [TestMethod]
    public async Task Inspect_gives_the_figures_as_JSON()
    {
        var run = await With(Sealed, "inspect", "-", "--json");
        Assert.AreEqual(
            """{"format":"micromouse text","width":3,"height":2,"root":"0,0","nodes":4,"edges":4,"depth":2,"loops":1,"""
                + "\"unreachable\":2,\"maxDegree\":4,\"maxDepth\":3,\"robotMemoryBits\":10}",
            run.Out.TrimEnd());
        Assert.AreEqual((0, ""), (run.Exit, run.Error));
    }

    [TestMethod]
    public async Task Inspect_draws_a_maze_and_shades_what_cannot_be_reached()
    {
        var run = await With(Sealed, "inspect", "-");
        Assert.StartsWith("┌─────┬──┐\n│     │░░│\n│     │░░│\n│S    │░░│\n└─────┴──┘\n", run.Out);
        Assert.Contains("Unreachable cells  2\n", run.Out);
    }

    [TestMethod]
    public async Task Inspect_draws_the_top_of_a_graph_with_its_names_as_text()
    {
        Assert.StartsWith("[red]r\n├ a\n│ └ c\n└ b\n", (await With("[red]r a\n[red]r b\na c\nb c", "inspect", "-")).Out);
        Assert.Contains(
            "└ 29 (+70 below)\n", (await With(Written("edges", Trees.Path(100)), "inspect", "-")).Out);
    }

    [TestMethod]
    public async Task Notes_go_to_standard_error()
    {
        var run = await With("a b\nb c\nx y", "inspect", "-", "--json");
        Assert.AreEqual(2, run.Json.GetProperty("unreachable").GetInt32());
        Assert.StartsWith("bfdn: note: standard input: 2 of its 5 nodes", run.Error);
    }

    [TestMethod]
    [DataRow("inspect")]
    [DataRow("run", "--transport", "direct")]
    [DataRow("compare", "--strategies", "bfdn", "--robots", "2")]
    public async Task A_root_in_a_pocket_is_reported_with_a_better_start(params string[] command)
    {
        string[] args = [.. command, InputFileTests.PathOf("pocket-root.map")];
        var run = await ToolRun.Of(args);
        Assert.AreEqual(0, run.Exit, run.Error);
        Assert.Contains("33 of its 34 cells cannot be reached", run.Error);
        Assert.Contains("use --start 2,0", run.Error);
        Assert.DoesNotContain("note", (await ToolRun.Of([.. args, "--start", "2,0"])).Error);
    }

    [TestMethod]
    public void A_small_part_is_reported_in_mazes_and_graphs_too()
    {
        var sealedRoot = "+-+-+-+-+\n|       |\n+-+ + + +\n|S|     |\n+-+-+-+-+";
        Assert.Contains("has 7: use --start 1,0", Load(sealedRoot).Notes.Single());
        Assert.Contains("has 3: use --start 'x y'", Load("a,b\nx y,c\nc,d").Notes.Single());
    }

    [TestMethod]
    [DataRow("inspect")]
    [DataRow("compare")]
    public async Task The_cell_size_option_settles_a_guess(string command)
    {
        var path = InputFileTests.PathOf("block-pitch.txt");
        Assert.Contains("--cell-size 4x2", (await ToolRun.Of(command, path)).Error);
        var run = await ToolRun.Of(command, path, "--cell-size", "2x2");
        Assert.AreEqual(0, run.Exit, run.Error);
        Assert.DoesNotContain("note", run.Error);
        (await ToolRun.Of(command, path, "--cell-size", "2")).AssertRefused("--cell-size", "4x2");
    }

    [TestMethod]
    public async Task All_that_inspect_and_run_print_reads_back_as_the_maze()
    {
        foreach (var run in new[] { await With(Maze, "inspect", "-"), await With(Maze, "run", "-", "--transport", "direct") })
        {
            Assert.AreEqual(MazeShape, Shape(run.Out));
        }
    }

    [TestMethod]
    public async Task A_path_that_is_no_file_is_named()
    {
        using var scratch = new Scratch();
        (await ToolRun.Of("inspect", scratch.PathOf("gone.txt"))).AssertRefused("gone.txt", "no such file");
        (await ToolRun.Of("inspect", scratch.Folder)).AssertRefused(scratch.Folder, "folder");
        (await ToolRun.Of("inspect", "")).AssertRefused("no such file");
        (await ToolRun.Of("inspect", scratch.Write("bad.txt", "a b\nb"))).AssertRefused("bad.txt: line 2");
    }

    [TestMethod]
    public async Task Convert_keeps_the_marks_and_warns_where_the_root_is_lost()
    {
        Assert.AreEqual(Maze.Replace('o', '+') + "\n", (await With(Maze, "convert", "-", "--to", "map")).Out);
        var num = await With(Maze, "convert", "-", "--to", "num");
        Assert.Contains("--start 1,0", num.Error);
        Assert.AreEqual(MazeShape, Shape(num.Out, "1,0"));
        Assert.AreEqual(MazeShape, Shape((await With(Maze, "convert", "-", "--to", "edges")).Out));
    }

    [TestMethod]
    public async Task Convert_goes_by_the_extension_of_its_output()
    {
        using var scratch = new Scratch();
        var run = await With(Written("c"), "convert", "-", "-o", scratch.PathOf("out.MAZ"));
        Assert.AreEqual((0, "", ""), (run.Exit, run.Out, run.Error));
        CollectionAssert.AreEqual(Encoding.ASCII.GetBytes(Written("binary")), File.ReadAllBytes(scratch.PathOf("out.MAZ")));
    }

    [TestMethod]
    [DataRow(Maze, "binary", "16 × 16")]
    [DataRow(Maze, "movingai", "no walls")]
    [DataRow(Sealed, "newick", "only trees")]
    [DataRow("a b", "text", "only grids")]
    [DataRow("a b", "pdf", "'pdf'")]
    public async Task A_conversion_that_would_change_the_world_is_refused_and_the_old_file_stays(
        string world, string format, string cause)
    {
        using var scratch = new Scratch();
        var path = scratch.Write("out", "old");
        (await With(world, "convert", "-", "--to", format, "--output", path)).AssertRefused(cause);
        Assert.AreEqual("old", File.ReadAllText(path));
    }

    private static Task<ToolRun> With(string input, params string[] args) =>
        ToolRun.WithInput(Encoding.UTF8.GetBytes(input), args);
}
