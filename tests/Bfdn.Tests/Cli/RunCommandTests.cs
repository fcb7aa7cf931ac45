using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Bfdn.Cli;
using Bfdn.Cli.Commands;
using Bfdn.Hosting.Mqtt;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Cli;

[TestClass]
public sealed class RunCommandTests : IDisposable
{
    /// <summary>A loop of four cells, a dead end, and one cell that cannot be reached.</summary>
    private const string Maze = """
        o---o---o---o
        |       |   |
        o   o   o---o
        |     S     |
        o---o---o---o

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public async Task With_no_arguments_it_explores_the_built_in_maze_over_mqtt_and_explains_the_result()
    {
        var run = await ToolRun.Of("run");
        Assert.AreEqual((0, ""), (run.Exit, run.Error));
        foreach (var words in new[] { "│S ", "Complete: 256 cells", "4 robots", "Lower bound", "Paper's bound", "Speed-up",
            "514 bits in 65 bytes" })
        {
            Assert.Contains(words, run.Out);
        }

        Assert.DoesNotContain("\e", run.Out);
    }

    [TestMethod]
    public async Task Json_positions_and_map_follow_the_contract()
    {
        var run = await ToolRun.Of(
            "run", _scratch.Write("maze.txt", Maze), "--robots", "1", "--json", "--positions", _scratch.PathOf("p.jsonl"), "--map",
            _scratch.PathOf("map.txt"));

        Assert.AreEqual(0, run.Exit, run.Error);
        string[] fields = ["nodes", "edges", "depth", "complete", "visited", "robots", "strategy", "rounds", "moves", "lowerBound",
            "bound", "robotMemoryBits"];
        Assert.AreEqual(
            "5 5 2 true 5 1 \"bfdn\" 8 8 4 null 12", string.Join(' ', fields.Select(field => run.Json.GetProperty(field).GetRawText())));
        Assert.AreEqual("1,0 2,0 1,0 0,0 0,1 1,1 0,1 0,0 1,0", string.Join(' ', Positions("p.jsonl").Select(round => round.Single())));
        Assert.AreEqual(Maze, File.ReadAllText(_scratch.PathOf("map.txt")));
    }

    [TestMethod]
    public async Task A_graph_keeps_its_names_in_positions_and_map()
    {
        var graph = _scratch.Write("[g].edges", "hall [red]kitchen\nhall cellar\ncellar [red]kitchen\n");
        var run =
            await ToolRun.Of("run", graph, "--transport", "direct", "--positions", _scratch.PathOf("p"), "--map", _scratch.PathOf("m"));
        Assert.Contains("[g].edges", run.Out);
        Assert.AreEqual("[red]kitchen cellar hall",
            string.Join(' ', Positions("p").SelectMany(round => round).Distinct().Order(StringComparer.Ordinal)));
        Assert.AreEqual(
            3, (await ToolRun.Of("run", _scratch.PathOf("m"), "--transport", "direct", "--json")).Json.GetProperty("edges").GetInt32());
    }

    [TestMethod]
    [DataRow("served")]
    [DataRow("tags")]
    public async Task A_dead_robot_stays_where_it_died_and_the_others_finish(string junctions)
    {
        var run = await ToolRun.Of(
            "run", "--transport", "direct", "--junctions", junctions, "--kill", "1@20", "--stall", "0.3", "--drop", "0.2",
            "--duplicate", "0.2", "--json",
            "--positions", _scratch.PathOf("p"));
        var positions = Positions("p");
        Assert.AreEqual((0, "[1]"), (run.Exit, run.Json.GetProperty("robotsLost").GetRawText()));
        Assert.HasCount(run.Json.GetProperty("rounds").GetInt32() + 1, positions);
        Assert.AreNotEqual("0,0", positions.Skip(19).Select(round => round[0]).Distinct().Single());
        Assert.AreEqual("0,0", positions[^1].Skip(1).Distinct().Single());
    }

    [TestMethod]
    [DataRow("no robot is left alive; 246 of 256 nodes were not visited", "--robots", "1", "--kill", "1@10")]
    [DataRow("needs --max-depth 255", "--max-depth", "20")]
    public async Task An_incomplete_mission_exits_with_one_and_says_why(string why, params string[] args)
    {
        var run = await ToolRun.Of(["run", "--json", "--transport", "direct", .. args]);
        Assert.AreEqual((1, false), (run.Exit, run.Json.GetProperty("complete").GetBoolean()));
        Assert.Contains(why, run.Error);
    }

    [TestMethod]
    [DataRow("--robots takes", "--robots", "0")]
    [DataRow("--robots takes", "--robots", "many")]
    [DataRow("--robots", "--robots")]
    [DataRow("--strategy takes one of bfdn", "--strategy", "luck")]
    [DataRow("--stall takes", "--stall", "1")]
    [DataRow("--drop takes", "--drop", "NaN")]
    [DataRow("--drop takes", "--drop", "0,5")]
    [DataRow("ROBOT@ROUND", "--kill", "2")]
    [DataRow("numbered from 1 to 4", "--kill", "5@1")]
    [DataRow("--broker has no use", "--transport", "direct", "--broker", "mqtt://127.0.0.1")]
    [DataRow("mqtt://HOST:PORT", "--broker", "127.0.0.1:1883")]
    [DataRow("learns no map", "--junctions", "tags", "--map", "m.txt")]
    [DataRow("named twice", "--positions", "same.txt", "--map", "same.txt")]
    [DataRow("folder does not exist", "--map", "no/such/folder/m.txt")]
    [DataRow("--map takes the name of a file", "--map", "-")]
    [DataRow("--positions takes the name of a file", "--positions", "")]
    [DataRow("no-such-maze.txt", "no-such-maze.txt")]
    [DataRow("--robts", "--robts", "4")]
    public async Task An_impossible_option_is_one_message_and_exit_two(string words, params string[] args) =>
        (await ToolRun.Of(["run", .. args])).AssertRefused(words);

    [TestMethod]
    public async Task An_unreachable_broker_is_named_without_its_password_and_the_old_output_is_kept()
    {
        // Bound but not listening, so no other test can take the port.
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var map = _scratch.Write("map.txt", "old");
        var run = await ToolRun.Of("run", "--broker", $"mqtt://me:hunter2@{socket.LocalEndPoint}", "--map", map);
        run.AssertRefused($"mqtt://{socket.LocalEndPoint}");
        Assert.DoesNotContain("hunter2", run.Error);
        Assert.AreEqual("old", File.ReadAllText(Directory.GetFiles(_scratch.Folder).Single()));
    }

    [TestMethod]
    public async Task Two_runs_can_share_an_external_broker()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var maze = _scratch.Write("maze.txt", Maze);
        var runs = await Task.WhenAll(
            Enumerable.Range(0, 2).Select(_ => ToolRun.Of("run", maze, "--json", "--broker", broker.Address.ToString())));
        Assert.AreEqual((0, runs[0]), (runs[0].Exit, runs[1]));
    }

    [TestMethod]
    public async Task Through_a_default_mosquitto_the_result_is_that_of_a_direct_run()
    {
        Mosquitto.Require();
        var port = Mosquitto.FreePort();
        using var broker = await Mosquitto.StartAsync(_scratch, $"listener {port} 127.0.0.1\nallow_anonymous true");
        var run = await ToolRun.Of("run", "--json", "--broker", $"mqtt://127.0.0.1:{port}");
        Assert.AreEqual((0, await ToolRun.Of("run", "--json", "--transport", "direct")), (run.Exit, run));
    }

    [TestMethod]
    public async Task An_interrupted_run_says_so_and_keeps_the_old_output()
    {
        var positions = _scratch.Write("p", "old");
        using var error = new StringWriter();
        var exit = await Tool.RunAsync(
            ["run", "--transport", "direct", "--positions", positions], new Terminal(() => Stream.Null, TextWriter.Null, error),
            new CancellationToken(canceled: true));
        Assert.AreEqual((1, "bfdn: interrupted."), (exit, error.ToString().Trim()));
        Assert.AreEqual("old", File.ReadAllText(Directory.GetFiles(_scratch.Folder).Single()));
    }

    private List<string[]> Positions(string name) =>
        [.. File.ReadLines(_scratch.PathOf(name)).Select(line => JsonSerializer.Deserialize<string[]>(line)!)];
}
