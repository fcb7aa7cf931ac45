using System.Net;
using System.Text.Json;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Tests.Support;
using Bfdn.Tests.Watching;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Service;

/// <summary>The operator's commands about one robot or one cell, and what the status says of them.</summary>
[TestClass]
public sealed class RobotControlTests : IAsyncDisposable
{
    private readonly BrokerAddress _broker = new("127.0.0.1", Mosquitto.FreePort());
    private RunningTool _serve = null!;

    public ValueTask DisposeAsync() => _serve.DisposeAsync();

    [TestMethod]
    [DataRow("carried-back")]
    [DataRow("remove")]
    public async Task A_healthy_robot_that_is_driving_is_lifted_only_by_force(string command)
    {
        Serve();
        await using var fleet = new RunningFleet(new MissionSetup(Trees.Path(4), 1), _broker, stepMs: 60_000);
        var name = fleet.Fleet.Robots[0].Name;
        await _serve.UntilAsync(snapshot => snapshot.Moves == 1);
        (await SayAsync(command, name)).AssertRefused(name, "nothing is known to be wrong", "--force");
        var robot = (await StatusAsync()).Fleet[0];
        Assert.AreEqual(("moving", "emulated"), (robot.State, robot.Firmware));

        await SayAsync("pause");
        Assert.AreEqual(0, (await SayAsync(command, name, "--force")).Exit);
        Assert.AreNotEqual("moving", (await StatusAsync()).Fleet[0].State);
    }

    [TestMethod]
    public async Task A_robot_that_is_sent_home_stays_until_the_mission_is_resumed()
    {
        Serve();
        await using var fleet = new RunningFleet(new MissionSetup(Trees.Path(20), 1), _broker, stepMs: 5);
        var name = fleet.Fleet.Robots[0].Name;
        await _serve.PostAsync("pause");
        await _serve.UntilAsync(snapshot => snapshot.Robots.Length == 1);
        Assert.AreEqual(HttpStatusCode.OK, await _serve.PostAsync($"robots/{name}/send-home"));
        Assert.AreEqual(HttpStatusCode.OK, await _serve.PostAsync($"robots/{name}/blink"));
        await _serve.PostAsync("recall");
        await _serve.UntilAsync(snapshot => snapshot is { Phase: Phases.Incomplete, Robots: [{ SentHome: true, Node: 0 }] });
        Assert.Contains("sent home until 'bfdn resume'", (await StatusAsync()).Problem!);

        await SayAsync("resume");
        Assert.AreEqual(20, (await fleet.CompletesAsync()).Visited);
    }

    [TestMethod]
    public async Task With_the_root_as_a_cell_only_a_robot_that_was_sent_home_is_lifted_without_force()
    {
        Serve("--depot", "cell", "--no-loops");
        await using var fleet = new RunningFleet(new MissionSetup(Trees.Path(200), 1), _broker, stepMs: 5);
        var name = fleet.Fleet.Robots[0].Name;
        await _serve.UntilAsync(snapshot => snapshot.Moves > 2);
        await SayAsync("recall");
        await _serve.UntilAsync(snapshot => snapshot.Robots is [{ Node: 0 }]);
        (await SayAsync("carried-back", name)).AssertRefused(name, "--force");

        Assert.Contains($"bfdn remove {name}", (await SayAsync("send-home", name)).Out);
        Assert.AreEqual(0, (await SayAsync("carried-back", name)).Exit);
        await SayAsync("resume");
        Assert.AreEqual(200, (await fleet.CompletesAsync()).Visited);
    }

    [TestMethod]
    public async Task A_dead_robot_that_is_taken_off_the_floor_frees_its_lane()
    {
        Serve("--traffic", "single-lane", "--no-loops", "--silence", "2");
        await using var doomed = new RunningFleet(new MissionSetup(Trees.Path(8), 1) { Events = [new(3, EventKind.Kill)] }, _broker);
        await doomed.Ended;
        await using var relief = new RunningFleet(new MissionSetup(Trees.Path(8), 1), _broker);
        await _serve.UntilAsync(snapshot => snapshot is { Phase: Phases.Incomplete, Robots: [{ Link: "silent" }, _] });

        Assert.Contains("is off the floor", (await SayAsync("remove", doomed.Fleet.Robots[0].Name)).Out);
        await relief.CompletesAsync();
        var status = await StatusAsync();
        Assert.AreEqual((8, "removed", null), (status.Visited, status.Fleet[0].State, status.Fleet[0].Node));
    }

    [TestMethod]
    public async Task Another_look_at_a_cell_finds_a_wall_that_was_taken_out()
    {
        using var scratch = new Scratch();
        const string Maze = "+---+---+---+\n| S     #   |\n+---+---+---+\n";
        Task<ToolRun> FleetAsync(char side) => ToolRun.Of(
            "fleet", scratch.Write("maze.txt", Maze.Replace('#', side)), "--broker", $"{_broker}", "--robots", "1", "--step-ms", "0",
            "--log", "none").WaitAsync(Eventually.Limit);

        Serve("--silence", "2");
        Assert.AreEqual(0, (await FleetAsync('|')).Exit);
        (await SayAsync("look-again", "-5,7")).AssertRefused("-5,7 is neither on the map nor next to it");
        (await SayAsync("look-again", "east")).AssertRefused("X,Y");
        Assert.AreEqual(0, (await SayAsync("look-again", "1,0")).Exit);
        Assert.Contains(new Opening("1,0", "east"), (await StatusAsync()).Unsettled);

        Assert.AreEqual(0, (await FleetAsync(' ')).Exit);
        var status = await StatusAsync();
        Assert.AreEqual((true, 3), (status.Complete, status.Visited));
        Assert.Contains(each => each is { What: "corrected", Node: "1,0", Side: "east", Wall: false }, status.Disagreements);
        var shown = await _serve.UntilAsync(snapshot => snapshot.Phase == Phases.Complete);
        Assert.HasCount(3, shown.Map.Nodes);
        Assert.Contains("the east side of 1,0 as a gap", shown.Disagreements);
    }

    [TestMethod]
    [DataRow("free")]
    [DataRow("single-lane")]
    public async Task A_fleet_that_misreads_learns_the_exact_map(string traffic)
    {
        using var scratch = new Scratch();
        Serve("--traffic", traffic, "--map", scratch.PathOf("map.txt"));
        var maze = (await ToolRun.Of("generate", "maze", "--width", "8", "--loops", "4")).Out;
        var fleet = await ToolRun.Of(
            "fleet", scratch.Write("maze.txt", maze), "--broker", $"{_broker}", "--robots", "1", "--step-ms", "0", "--misread", "0.01",
            "--log", "none", "--json").WaitAsync(Eventually.Limit);
        Assert.AreEqual(0, fleet.Exit, fleet.Error);
        Assert.IsGreaterThan(0, fleet.Json.GetProperty("misreads").GetInt32());
        var status = await StatusAsync();
        Assert.IsTrue(status is { ConfirmsWalls: true, Disagreements.Count: > 0 });
        await _serve.StopAsync();
        Assert.AreEqual(maze, await File.ReadAllTextAsync(scratch.PathOf("map.txt")));
    }

    private void Serve(params string[] more) => _serve = new RunningTool(["serve", "--listen", $"{_broker}", "--log", "none", .. more]);

    private Task<ToolRun> SayAsync(params string[] args) => ToolRun.Of([.. args, "--http", _serve.Url]);

    private async Task<MissionStatus> StatusAsync() =>
        JsonSerializer.Deserialize<MissionStatus>(await _serve.GetAsync("api/1/status"), MissionStatus.Format)!;
}
