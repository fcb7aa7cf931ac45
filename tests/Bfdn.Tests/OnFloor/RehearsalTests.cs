using System.Text.Json;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Tests.Watching;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.OnFloor;

/// <summary>`fleet --floor` against a real `serve`, run from the command line.</summary>
[TestClass]
public sealed class RehearsalTests
{
    /// <summary>The proof for the goal 3,1 takes robots off the path, so that they have room to make way for a timed run.</summary>
    internal const string Maze = """
        o---o---o---o---o
        |               |
        o   o---o---o   o
        |   |       |   |
        o   o   o   o---o
        |       |       |
        o   o---o---o   o
        | S         |   |
        o---o---o---o---o
        """;

    [TestMethod]
    public async Task A_whole_class_puts_down_calibrates_explores_times_a_run_and_starts_again()
    {
        await using var room = new Room(["--objective", "goal", "--goal", "3,1", "--size", "4x4"], "--wait-at-invitation", "--stay");
        string first = (await room.UntilAsync(status => Invited(status) is not null && HealthReports(status) == 2))
            .GetProperty("invited").GetString()!;

        (await room.TryAsync("configure", first, "radius_mm=130")).AssertFailed("too wide to turn");
        await room.DoAsync("configure", first, "left_ticks_per_mm=40");
        (await room.TryAsync("self-test", first)).AssertFailed("calibrat");
        Assert.MatchesRegex(@"saved, left_ticks_per_mm = 2[01]\.", await room.DoAsync("calibrate", first));
        Assert.AreEqual(0, (await room.StatusAsync()).GetProperty("visited").GetInt32());

        var proven = await room.PutDownUntilCompleteAsync();
        Assert.AreEqual("0,0 0,1 1,1 1,2 2,2 2,1 3,1", string.Join(' ', proven.GetProperty("path").EnumerateArray()));

        await room.DoAsync("timed-run");
        await room.UntilAsync(status => IsComplete(status) && status.GetProperty("timedRun").GetProperty("state").GetString() == "arrived");

        await room.DoAsync("new-mission");
        var again = await room.PutDownUntilCompleteAsync();
        Assert.AreNotEqual(proven.GetProperty("missionId").GetInt32(), again.GetProperty("missionId").GetInt32());
        var fleet = await room.Fleet.StopAsync();
        Assert.AreEqual(250, fleet.Json.GetProperty("cellMm").GetInt32());
        Assert.IsGreaterThan(0, fleet.Json.GetProperty("leastClearanceMm").GetDouble());
    }

    [TestMethod]
    public async Task Robots_are_put_down_by_themselves_and_the_fleet_ends_with_the_mission()
    {
        await using var room = new Room([]);
        var fleet = await room.Fleet.Ended.WaitAsync(Eventually.Limit);

        Assert.AreEqual(0, fleet.Exit, fleet.Error);
        Assert.AreEqual(16, fleet.Json.GetProperty("visited").GetInt32());
        Assert.IsTrue(IsComplete(await room.StatusAsync()));
    }

    [TestMethod]
    public async Task A_parked_robot_that_is_removed_is_lifted_out_and_can_be_calibrated_and_put_down_again()
    {
        await using var room = new Room([], "--stay");
        string name = (await room.UntilAsync(IsComplete)).GetProperty("fleet")[1].GetProperty("name").GetString()!;
        await room.DoAsync("remove", name, "--force");
        await room.UntilAsync(
            status => status.GetProperty("fleet")[1].GetProperty("health").GetProperty("lastFault").GetString() is not null);
        await room.DoAsync("calibrate", name);
        await room.DoAsync("carried-back", name);
        await room.DoAsync("new-mission");

        var again = await room.UntilAsync(IsComplete);
        Assert.AreEqual(2, again.GetProperty("summary").GetProperty("robots").GetProperty("parked").GetInt32());
    }

    [TestMethod]
    public void A_robot_that_is_said_to_be_down_while_the_hand_holds_its_button_starts_without_a_fault()
    {
        var setup = new MissionSetup(WorldLoader.Parse(Maze), 1) { Floor = new FloorSettings(1, 35) }.OnItsFloor();
        var radio = new Radio();
        var loop = new HostLoop(setup.Planner, new HostRules(), radio);
        List<InboundMessage> heard = [];
        var fleet = new FloorFleet(setup, (_, bytes, length) => heard.Add(new("1", bytes[..length])), waitsAtInvitation: false);
        FloorRobot robot = radio.Robot = fleet.Robots[0];
        void Until(Func<bool> holds)
        {
            for (long endMs = fleet.ClockMs + 20_000; !holds(); heard.Clear())
            {
                Assert.IsLessThan(endMs, fleet.ClockMs);
                Assert.AreEqual(Fault.None, robot.Fault);
                fleet.Tick();
                loop.Step(heard, fleet.ClockMs, connected: true);
            }
        }

        Until(() => robot.IsButtonDown);
        loop.Planner.CarryBack("1");
        Until(() => fleet.Referee.Moves > 0);
    }

    [TestMethod]
    public async Task A_robot_that_stops_is_lifted_out_and_goes_back_in_when_the_operator_says_so()
    {
        await using var room = new Room([], "--jam", "1@6");
        var stuck = await room.UntilAsync(status => status.GetProperty("robotsLost").GetArrayLength() > 0);
        await room.DoAsync("carried-back", stuck.GetProperty("robotsLost")[0].GetString()!);

        var fleet = await room.Fleet.Ended.WaitAsync(Eventually.Limit);
        Assert.AreEqual(0, fleet.Exit, fleet.Error);
        Assert.AreEqual(0, fleet.Json.GetProperty("robotsLost").GetArrayLength());
    }

    [TestMethod]
    public async Task A_planner_that_invites_nobody_is_named_as_the_cause()
    {
        await using var room = new Room(null);
        var fleet = await room.Fleet.Ended.WaitAsync(Eventually.Limit);

        Assert.AreEqual(2, fleet.Exit, fleet.Error);
        Assert.Contains("--depot cell", fleet.Error);
    }

    [TestMethod]
    [DataRow("--speed 2", "--speed needs --floor")]
    [DataRow("--wait-at-invitation", "needs --floor")]
    [DataRow("--noise 2", "--noise needs --floor")]
    [DataRow("--floor --step-ms 5", "Use --speed")]
    [DataRow("--floor --speed 0", "--speed takes a number")]
    public async Task Options_that_would_do_nothing_are_refused(string options, string cause)
    {
        using var scratch = new Scratch();
        (await ToolRun.Of(["fleet", scratch.Write("maze.txt", Maze), "--broker", "mqtt://127.0.0.1:1", .. options.Split(' ')]))
            .AssertRefused(cause);
    }

    private static string? Invited(JsonElement status) => status.GetProperty("invited").GetString();

    private static bool IsComplete(JsonElement status) => status.GetProperty("complete").GetBoolean();

    private static int HealthReports(JsonElement status) =>
        status.GetProperty("fleet").EnumerateArray().Count(robot => robot.GetProperty("health").ValueKind != JsonValueKind.Null);

    private sealed class Radio : IOutbox
    {
        public FloorRobot? Robot { get; set; }

        public void Send(string robot, byte[] payload, int length) => Robot!.Hear(payload[..length]);

        public void Publish(int missionId, MissionPhase phase)
        {
        }
    }

    /// <summary>A planner, and two robots in a maze of 250 mm cells.</summary>
    private sealed class Room : IAsyncDisposable
    {
        private readonly Scratch _scratch = new();
        private readonly RunningTool _planner;

        /// <param name="serve">Further options of the planner. Null also leaves out --depot cell.</param>
        public Room(string[]? serve, params string[] fleet)
        {
            string broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
            _planner = new RunningTool(
                ["serve", "--listen", broker, "--strategy", "frontier", "--state", _scratch.PathOf("mission.db"),
                    .. serve is null ? [] : (string[])["--depot", "cell", .. serve]]);
            Fleet = new RunningTool(
                ["fleet", _scratch.Write("maze.txt", Maze), "--floor", "--speed", "50", "--robots", "2", "--broker", broker, "--json",
                    "--settings", _scratch.Write("bfdn.ini", "cell_mm = 250"), .. fleet]);
        }

        public RunningTool Fleet { get; }

        public Task<ToolRun> TryAsync(params string[] command) => ToolRun.Of([.. command, "--http", _planner.Url]);

        public async Task<string> DoAsync(params string[] command)
        {
            var run = await TryAsync(command);
            Assert.AreEqual(0, run.Exit, run.Out + run.Error);
            return run.Out;
        }

        public async Task<JsonElement> StatusAsync() => JsonElement.Parse(await DoAsync("status", "--json"));

        public async Task<JsonElement> UntilAsync(Func<JsonElement, bool> wanted)
        {
            await _planner.ListeningAsync();
            JsonElement status = default;
            await Eventually.True(async () => wanted(status = await StatusAsync()) || Fleet.Ended.IsCompleted, "the status changes");
            Assert.IsTrue(wanted(status), Fleet.Ended.IsCompleted ? (await Fleet.Ended).Error : "");
            return status;
        }

        public async Task<JsonElement> PutDownUntilCompleteAsync()
        {
            for (string? last = null; ;)
            {
                var status = await UntilAsync(now => IsComplete(now) || (Invited(now) is { } name && name != last));
                if (IsComplete(status))
                {
                    return status;
                }

                await DoAsync("carried-back", last = Invited(status)!);
            }
        }

        public async ValueTask DisposeAsync()
        {
            await Fleet.DisposeAsync();
            await _planner.DisposeAsync();
            _scratch.Dispose();
        }
    }
}
