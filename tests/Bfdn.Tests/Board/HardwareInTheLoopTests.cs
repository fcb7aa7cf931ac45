using System.Diagnostics;
using System.Text.RegularExpressions;
using Bfdn.Cli.Commands;
using Bfdn.Hosting.Mqtt;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Board;

[TestClass]
public sealed class HardwareInTheLoopTests
{
    private const string Maze = """
        o---o---o---o---o
        |               |
        o   o---o   o   o
        |   |       |   |
        o   o   o---o   o
        |       |       |
        o   o---o   o   o
        | S         |   |
        o---o---o---o---o
        """;

    [TestMethod]
    [Timeout(180_000, CooperativeCancellation = true)]
    public async Task Boards_in_their_own_processes_play_one_run_after_another_with_the_moves_of_emulated_robots()
    {
        using var scratch = new Scratch();
        await using var broker = await EmbeddedBroker.StartAsync();
        var maze = scratch.Write("maze.txt", Maze);
        Process[] boards = [StartBoard(broker, "desk-b"), StartBoard(broker, "desk-a")];
        try
        {
            foreach (var choices in new[] { "--junctions served", "--junctions tags", "--body physical", "--traffic single-lane" })
            {
                string[] run = ["run", maze, "--robots", "3", "--json", .. choices.Split(' '), "--positions"];
                var emulated = await ToolRun.Of([.. run, scratch.PathOf("emulated"), "--transport", "direct"]);
                var mixed = await ToolRun.Of(
                    [.. run, scratch.PathOf("mixed"), "--boards", "2", "--broker", $"{broker.Address}", "--mission", "rig"]);
                Assert.AreEqual(0, mixed.Exit, mixed.Error);
                Assert.Contains("Robot 1 is desk-a. Robot 2 is desk-b.", mixed.Error);
                Assert.AreEqual(emulated.Out, Regex.Replace(mixed.Out, @"(?<=""boards"":\[).*?(?=\])", ""));
                Assert.AreEqual("desk-b", mixed.Json.GetProperty("boards")[1].GetProperty("name").GetString());
                Assert.AreEqual(File.ReadAllText(scratch.PathOf("emulated")), File.ReadAllText(scratch.PathOf("mixed")));
            }
        }
        finally
        {
            foreach (var board in boards)
            {
                board.Kill();
                board.Dispose();
            }
        }
    }

    [TestMethod]
    [DataRow(35, 2, true)]
    [DataRow(65, 1, true)]
    [DataRow(160, 2, false)]
    public async Task A_board_drives_on_a_floor_with_no_outside_broker_and_its_steps_are_judged(int stepMs, int robots, bool canDrive)
    {
        using var scratch = new Scratch();
        var broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        using var board = Child.Bfdn(["board", "--broker", broker, "--name", "desk", "--step-ms", $"{stepMs}"]);
        var run = await ToolRun.Of(
            "run", scratch.Write("maze.txt", Maze), "--floor", "--boards", "1", "--robots", $"{robots}", "--listen", broker, "--json",
            "--strategy", "frontier", "--settings", scratch.Write("bfdn.ini", "body = desk\ncell_mm = 250"));

        Assert.AreEqual(canDrive ? 0 : 1, run.Exit, run.Error);
        var judged = run.Json.GetProperty("boards").EnumerateArray().Single();
        Assert.AreEqual((1, "desk"), (judged.GetProperty("robot").GetInt32(), judged.GetProperty("name").GetString()));
        Assert.AreEqual((stepMs, stepMs), (judged.GetProperty("medianStepMs").GetInt32(), judged.GetProperty("worstStepMs").GetInt32()));
        Assert.AreEqual(canDrive, judged.GetProperty("canDrive").GetBoolean());
        Assert.AreEqual(!canDrive, run.Error.Contains("robot 1 (board desk) cannot drive", StringComparison.Ordinal));
    }

    [TestMethod]
    public async Task A_board_that_never_shows_up_fails_the_run_and_is_looked_for_by_topic()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var run = await ToolRun.Of("run", "--boards", "1", "--broker", $"{broker.Address}", "--board-timeout", "1", "--json");
        Assert.AreEqual(1, run.Exit);
        Assert.IsFalse(run.Json.GetProperty("complete").GetBoolean());
        Assert.AreEqual(0, run.Json.GetProperty("moves").GetInt32());
        Assert.Contains("0 of 1 board(s) showed up within 1 s on bfdn/1/default/up/+", run.Json.GetProperty("problem").GetString()!);
    }

    [TestMethod]
    [DataRow("--boards 1 --broker mqtt://127.0.0.1:1 --depot cell", "--floor")]
    [DataRow("--boards 1 --broker mqtt://127.0.0.1:1 --listen mqtt://127.0.0.1:0", "embedded broker")]
    [DataRow("--listen mqtt://127.0.0.1:0", "need --boards")]
    [DataRow("--boards 5 --broker mqtt://127.0.0.1:1", "--robots 5")]
    [DataRow("--boards 1 --broker mqtt://127.0.0.1:1 --drop 0.1", "faults")]
    [DataRow("--boards 1 --broker mqtt://127.0.0.1:1 --known-distance", "--known-distance")]
    [DataRow("--boards 1 --broker mqtt://127.0.0.1:1 --max-depth 9", "--max-depth")]
    [DataRow("--boards 1 --mission a/#", "--mission")]
    [DataRow("--mission rig", "need --boards")]
    public async Task Impossible_rigs_are_refused(string options, string cause) =>
        (await ToolRun.Of(["run", .. options.Split(' ')])).AssertRefused(cause);

    [TestMethod]
    public async Task A_board_needs_a_broker_and_a_name_that_fits_in_a_topic()
    {
        (await ToolRun.Of("board")).AssertRefused("--broker");
        (await ToolRun.Of("board", "--broker", "mqtt://127.0.0.1:1", "--name", "a/+")).AssertRefused("--name");
    }

    [TestMethod]
    public async Task A_broker_that_is_not_there_is_bad_input()
    {
        var broker = await EmbeddedBroker.StartAsync();
        await broker.DisposeAsync();
        (await ToolRun.Of("run", "--boards", "1", "--broker", $"{broker.Address}")).AssertRefused("cannot connect", $"{broker.Address}");
    }

    private static Process StartBoard(EmbeddedBroker broker, string name) => Process.Start(
        new ProcessStartInfo(
            "dotnet", [typeof(Tool).Assembly.Location, "board", "--broker", $"{broker.Address}", "--mission", "rig", "--name", name])
        {
            RedirectStandardError = true,
        })!;
}
