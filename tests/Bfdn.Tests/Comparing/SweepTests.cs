using System.Text.Json;
using System.Xml.Linq;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Comparing;

/// <summary>`compare --generate`, and what it reports of the paper's claims.</summary>
[TestClass]
public sealed class SweepTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("random --depth 5")]
    [DataRow("maze --loops 2")]
    [DataRow("cte-trap")]
    public async Task Each_world_is_named_by_the_arguments_that_generate_it(string family)
    {
        var all = await Missions($"--generate {family} --nodes 36,16 --seeds 2 --robots 2,3 --strategy cte");
        Assert.HasCount(8, all);
        foreach (var mission in all)
        {
            var world = await ToolRun.Of(["generate", .. mission.GetProperty("world").GetString()!.Split(' ')]);
            var alone = (await ToolRun.Of("inspect", _scratch.Write("world", world.Out), "--json")).Json;
            foreach (var field in new[] { "nodes", "edges", "depth", "maxDegree", "robotMemoryBits" })
            {
                Assert.AreEqual(alone.GetProperty(field).GetInt32(), mission.GetProperty(field).GetInt32(), field);
            }
        }
    }

    [TestMethod]
    public async Task The_json_has_the_columns_of_the_csv()
    {
        var all = await Missions($"--floor --generate maze --nodes 4 --robots 1 --strategy bfdn --csv {_scratch.PathOf("r.csv")}");
        var header = File.ReadLines(_scratch.PathOf("r.csv")).First();
        Assert.AreEqual(header, string.Join(',', all.Single().EnumerateObject().Select(field => field.Name)));
        Assert.StartsWith("world,nodes,edges,depth,strategy,robots,complete,rounds,moves,lowerBound,offlineSplit,bound,problem,s", header);
        Assert.AreEqual((180, 4 + (3 * 2)), (Number(all[0], "cellMm"), Number(all[0], "robotMemoryBits")));
        Assert.IsInRange(2, 10, Number(all[0], "peakMemoryBits"));
    }

    [TestMethod]
    public async Task Rounds_and_memory_keep_the_papers_bounds()
    {
        foreach (var mission in await Missions("--generate random --depth 9 --nodes 200 --seeds 3 --robots 1,7 --strategy bfdn,bfdn-full"))
        {
            var (degree, depth) = (Number(mission, "maxDegree"), Number(mission, "depth"));
            Assert.IsInRange(Number(mission, "lowerBound"), mission.GetProperty("bound").GetDouble(), Number(mission, "rounds"));

            // Some robot must have had the way to the deepest node on its stack.
            Assert.IsInRange(depth * Ports.Bits(degree), degree + (depth * Ports.Bits(degree)), Number(mission, "peakMemoryBits"));
        }
    }

    [TestMethod]
    public async Task Memory_is_what_a_robot_held_and_not_what_it_has_room_for()
    {
        var run = await ToolRun.Of(
            "run", _scratch.Write("path", "a b\nb c\nc d\n"), "--robots", "1", "--max-degree", "4", "--max-depth", "100", "--json",
            "--transport", "direct", "--strategy", "cte");
        Assert.AreEqual((204, 3 * 2), (Number(run.Json, "robotMemoryBits"), Number(run.Json, "peakMemoryBits")));
    }

    [TestMethod]
    public async Task Each_fleet_has_its_own_trap_in_which_cte_falls_behind()
    {
        var all = await Missions("--generate cte-trap --nodes 4096 --robots 16,32 --strategy bfdn-full,cte");
        foreach (var pair in all.Chunk(2))
        {
            Assert.Contains($"--robots {Number(pair[0], "robots")} ", pair[0].GetProperty("world").GetString()!);
            Assert.IsGreaterThan(1.4 * Number(pair[0], "rounds"), Number(pair[1], "rounds"));
        }
    }

    [TestMethod]
    [DataRow("--robots 4", "nodes", 1)]
    [DataRow("--robots 2,4", "robots", 3)]
    [DataRow("--robots 2,4 --axis nodes", "nodes", 2)]
    public async Task Sizes_and_fleets_never_share_a_mean(string flags, string axis, int tables)
    {
        var chart = _scratch.PathOf("c.svg");
        var run = await ToolRun.Of($"compare --generate comb --nodes 9,25,49 --strategy bfdn,cte {flags} --chart {chart}".Split(' '));
        Assert.HasCount(tables, run.Out.Split('\n').Where(line => line.StartsWith($"| {axis} ", StringComparison.Ordinal)));
        string[] named = [axis, "bound for bfdn", "lower bound"];
        CollectionAssert.IsSubsetOf(named, XElement.Load(chart).Descendants().Select(element => element.Value).ToList());
        Assert.DoesNotContain("bound for cte", run.Out);
    }

    [TestMethod]
    [DataRow(1, 2)]
    [DataRow(2, 500)]
    [DataRow(40, 500)]
    [DataRow(499, 500)]
    public void A_random_tree_has_the_depth_that_was_asked_for(int depth, int nodes)
    {
        var tree = Trees.RandomOfDepth(nodes, depth, seed: 3);
        Assert.AreEqual((nodes, depth, 0), (tree.NodeCount, tree.Depth, tree.Loops));
    }

    [TestMethod]
    [DataRow("--generate ring", "'ring'")]
    [DataRow("--nodes 5", "--nodes needs --generate")]
    [DataRow("--generate comb --depth 3", "--depth does not apply")]
    [DataRow("--generate random --nodes 10,x", "'x'")]
    [DataRow("--generate random --nodes 10 --depth 10", "at most 9")]
    [DataRow("--generate random --nodes 70000 --depth 1", "at most 65536")]
    [DataRow("--generate random --nodes 1000000 --seeds 51", "limit")]
    [DataRow("--generate random maze.txt", "place of files")]
    [DataRow("--strategy-label mine", "for each --strategy-command")]
    [DataRow("--strategy-command ls --strategy-label =1+1", "starts with a letter")]
    [DataRow("--strategy-command ls --strategy-label cte", "already")]
    public async Task Bad_usage_is_refused(string arguments, string named) =>
        (await ToolRun.Of(["compare", .. arguments.Split(' ')])).AssertRefused(named);

    [TestMethod]
    public async Task A_program_goes_by_its_label()
    {
        var run = await ToolRun.Of(
            "compare", "--robots", "1", "--strategy", "cte", "--strategy-command", "dotnet --version", "--strategy-label", "mine",
            "--json");
        Assert.AreEqual("mine", run.Json[1].GetProperty("strategy").GetString());
    }

    [TestMethod]
    [DataRow("--transport direct", "round")]
    [DataRow("--floor", "second")]
    public async Task A_fault_that_never_fired_gets_a_note(string flags, string unit)
    {
        var maze = _scratch.Write("maze.txt", "o---o---o\n| S     |\no---o---o\n");
        var run = await ToolRun.Of(["run", maze, "--robots", "2", "--kill", "2@2000", "--reboot", "2@1", .. flags.Split(' ')]);
        Assert.Contains($"note: --kill 2@2000 never fired: the mission ended in {unit} ", run.Error);
        Assert.DoesNotContain("--reboot", run.Error);
    }

    private static int Number(JsonElement mission, string field) => mission.GetProperty(field).GetInt32();

    private static async Task<JsonElement[]> Missions(string arguments)
    {
        var run = await ToolRun.Of(["compare", "--json", .. arguments.Split(' ')]);
        Assert.AreEqual((0, ""), (run.Exit, run.Error));
        return [.. run.Json.EnumerateArray()];
    }
}
