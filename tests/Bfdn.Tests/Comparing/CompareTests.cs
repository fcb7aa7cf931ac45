using System.Xml.Linq;
using Bfdn.Cli;
using Bfdn.Cli.Reports;
using Bfdn.Emulator.Comparing;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Strategies;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Pictures;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;
using CsCheck;

namespace Bfdn.Tests.Comparing;

[TestClass]
public sealed class CompareTests : IDisposable
{
    private const string Fork = "r a\nr b\n";
    private const string Spider = "r a\na b\nb c\nc d\nr e\ne f\nf g\ng h\n";

    private readonly Scratch _scratch = new();
    private readonly Scratch _results = new();

    public void Dispose()
    {
        _scratch.Dispose();
        _results.Dispose();
    }

    [TestMethod]
    public async Task A_folder_gives_geometric_means_beside_the_offline_split_and_the_lower_bound()
    {
        _scratch.Write("fork", Fork);
        _scratch.Write(".hidden", "not a world at all");
        _scratch.Write("point", "# single node: r\n");
        var run = await ToolRun.Of(
            "compare", _scratch.Folder, _scratch.Write("spider", Spider), "--strategy", "cte,bfdn-recursive", "--robots", "2,1");
        Assert.AreEqual((0, ""), (run.Exit, run.Error));
        Assert.StartsWith("Rounds, geometric mean over 2 worlds\n", run.Out);
        Assert.AreEqual(
            "robots 1 2; cte 8 4; bfdn-recursive 8 8; bound for bfdn-recursive 91 92; offline split 8 4; lower bound 8 4", Rows(run.Out));
    }

    [TestMethod]
    public async Task Every_line_of_the_csv_is_what_run_reports_however_many_jobs_there_are()
    {
        var world = _scratch.Write("loops", "r a\na b\nb c\nc r\nc d\nd e\na f\n");
        string[] rules = ["--known-distance", "--seed", "3"];
        var run = await ToolRun.Of(
            ["compare", world, "--robots", "1", "--robots", "5", "--jobs", "4", "--csv", _results.PathOf("4.csv"), .. rules]);
        await ToolRun.Of(["compare", world, "--robots", "1,5", "--jobs", "1", "--csv", _results.PathOf("1.csv"), .. rules]);
        Assert.Contains("note: frontier is left out", run.Error);
        Assert.AreEqual(File.ReadAllText(_results.PathOf("1.csv")), File.ReadAllText(_results.PathOf("4.csv")));

        var lines = File.ReadLines(_results.PathOf("4.csv")).Select(line => line.Split(',')).ToList();
        Assert.HasCount(1 + (2 * (StrategyCatalog.All.Count - 1)), lines);
        foreach (var line in lines.Skip(1))
        {
            var json = (await ToolRun.Of(
                ["run", world, "--transport", "direct", "--json", "--strategy", line[4], "--robots", line[5], .. rules])).Json;
            foreach (var column in new[] { "nodes", "edges", "depth", "complete", "rounds", "moves", "lowerBound", "peakMemoryBits" })
            {
                Assert.AreEqual(json.GetProperty(column).GetRawText(), line[Array.IndexOf(lines[0], column)], column);
            }
        }
    }

    [TestMethod]
    public async Task Traffic_reaches_the_missions()
    {
        await ToolRun.Of("compare", _scratch.Write("spider", Spider), "--strategy", "bfdn", "--robots", "3", "--traffic",
            "single-lane", "--csv", _results.PathOf("r.csv"));
        var json = (await ToolRun.Of(
            "run", _scratch.PathOf("spider"), "--transport", "direct", "--json", "--robots", "3", "--traffic", "single-lane")).Json;
        Assert.Contains(
            $",true,{json.GetProperty("rounds")},{json.GetProperty("moves")},8,10,,", File.ReadLines(_results.PathOf("r.csv")).Last());
    }

    [TestMethod]
    public async Task A_bad_file_is_named_and_the_rest_are_compared()
    {
        _scratch.Write("a[red]", Fork);
        _scratch.Write("broken", "one two three four\n");
        _scratch.Write("c", Spider);
        var run =
            await ToolRun.Of("compare", _scratch.Folder, _scratch.PathOf("missing"), "--each", "--csv", _results.PathOf("r.csv"));
        Assert.AreEqual(2, run.Exit);
        Assert.Contains("broken: line 1", run.Error);
        Assert.Contains("missing", run.Error);
        Assert.Contains("leave out 2 paths", run.Error);
        Assert.Contains($"Rounds on {_scratch.PathOf("a[red]")}\n", run.Out);
        Assert.Contains("over 2 worlds", run.Out);
        Assert.HasCount(1 + (2 * 5 * StrategyCatalog.All.Count), File.ReadAllLines(_results.PathOf("r.csv")));
    }

    [TestMethod]
    public void An_incomplete_mission_has_no_rounds_and_marks_its_mean()
    {
        Trial Played(string name, string edges, string strategy, int kills)
        {
            var loaded = new LoadedWorld(WorldLoader.Parse(edges), "edge list", name);
            var setup = Fleet.Setup(loaded.World, 1, strategy: strategy)
                with
            { Events = [.. Enumerable.Repeat(new ScenarioEvent(2, EventKind.Kill), kills)] };
            var trial = new Trial(loaded, setup, new Competitor(setup.Planner.Strategy, setup.Planner), new Lazy<long>(4));
            trial.Run(CancellationToken.None);
            return trial;
        }

        Trial[] trials = [Played("a", Fork, "bfdn", 0), Played("b", Spider, "bfdn", 1), Played("b", Spider, "none", 0)];
        using var text = new StringWriter();
        SummaryTable.Show(new Terminal(() => Stream.Null, text, text), new Summary(trials));
        Assert.StartsWith("robots 1; bfdn 4*; none incomplete;", Rows(text.ToString()));
        Assert.Contains("* Leaves out", text.ToString());
        TrialReport.WriteCsv(text, trials);
        Assert.Contains(
            "\"b\",9,8,4,bfdn,1,false,,,16,4,,\"incomplete: no robot is left alive; 7 of 9 nodes were not visited\"", text.ToString());
        Assert.AreEqual("svg", XElement.Parse(SummaryChart.Svg(new Summary(trials))).Name.LocalName);
    }

    [TestMethod]
    [DataRow("=1+1", "\"./=1+1\"")]
    [DataRow("-2", "\"./-2\"")]
    [DataRow("@a", "\"./@a\"")]
    [DataRow("1-2", "\"./1-2\"")]
    [DataRow("a,\"<b>&", "\"a,\"\"<b>&\"")]
    public void A_name_stays_text_in_the_csv_and_the_chart(string name, string cell)
    {
        var trials = Trial.All([new LoadedWorld(Trees.Path(3), "edge list", name)], [1], _ => [new Competitor("bfdn", new())]);
        trials[0].Run(CancellationToken.None);
        using var text = new StringWriter();
        TrialReport.WriteCsv(text, trials);
        Assert.StartsWith($"{cell},3,", text.ToString().Split('\n')[1]);
        Assert.Contains($"Rounds on {name}", XElement.Parse(SummaryChart.Svg(new Summary(trials))).Value);
    }

    [TestMethod]
    public async Task The_chart_names_every_line()
    {
        Assert.AreEqual(0, (await ToolRun.Of("compare", "--robots", "1,4", "--chart", _results.PathOf("c.svg"))).Exit);
        var texts = XElement.Load(_results.PathOf("c.svg")).Descendants().Select(element => element.Value).ToList();
        CollectionAssert.IsSubsetOf(
            StrategyCatalog.All.Select(strategy => strategy.Name).Concat(["offline split", "lower bound", "robots"]).ToList(), texts);
    }

    [TestMethod]
    [DataRow("--robots 2,x", "'x'")]
    [DataRow("--robots 0", "'0'")]
    [DataRow("--strategy bfdn,best", "'best'")]
    [DataRow("--strategy bfdn,bfdn-full --junctions tags", "bfdn-full")]
    [DataRow("--junctions tags --traffic single-lane", "single-lane")]
    [DataRow("--strategy cte --levels 3", "--levels")]
    [DataRow("--chart rounds.png", ".svg")]
    [DataRow("--robot 3", "--robot.")]
    [DataRow("--csv no/such/folder.csv", "does not exist")]
    public async Task Bad_usage_is_refused_before_any_mission(string arguments, string named) =>
        (await ToolRun.Of(["compare", .. arguments.Split(' ')])).AssertRefused(named);

    [TestMethod]
    public async Task An_empty_folder_and_an_output_over_a_world_are_refused()
    {
        (await ToolRun.Of("compare", _scratch.Folder)).AssertRefused("holds no files");
        (await ToolRun.Of("compare", _scratch.Folder, "--csv", _scratch.Write("fork", Fork))).AssertRefused("named twice");
        Assert.AreEqual(Fork, File.ReadAllText(_scratch.PathOf("fork")));
    }

    [TestMethod]
    public void The_offline_split_lies_between_the_lower_bound_and_the_papers_estimate() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 200], Gen.Int, Gen.Int[1, 50], Gen.Bool), 300, given =>
        {
            var (nodes, seed, robots, loops) = given;
            var world = loops ? RandomWorlds.Graph(nodes, 30, seed) : RandomWorlds.Tree(nodes, seed);
            Assert.AreEqual(2 * (nodes - 1), OfflineSplit.Rounds(world, 1));
            Assert.IsInRange(
                Bounds.Lower(new MissionSetup(world, robots).Figures),
                    (long)Math.Ceiling(2.0 * (nodes - 1) / robots) + (2 * world.Depth), OfflineSplit.Rounds(world, robots));
        });

    private static string Rows(string table) => string.Join(
        "; ",
        table.Split('\n').Where(line => line.StartsWith('|') && !line.Contains("---", StringComparison.Ordinal))
            .Select(line =>
                string.Join(' ', line.Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))));
}
