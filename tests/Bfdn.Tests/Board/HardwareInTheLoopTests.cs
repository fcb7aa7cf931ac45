using System.Diagnostics;
using Bfdn.Cli.Commands;
using Bfdn.Hosting.Mqtt;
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
                Assert.AreEqual(emulated.Out, mixed.Out);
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
    [DataRow("--boards 1", "needs --broker")]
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
