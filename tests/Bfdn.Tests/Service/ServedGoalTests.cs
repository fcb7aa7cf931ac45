using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Fleets;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Formats;
using Microsoft.Extensions.Time.Testing;

namespace Bfdn.Tests.Service;

/// <summary>Goal missions under `serve`, with an emulated fleet.</summary>
[TestClass]
public sealed class ServedGoalTests
{
    /// <summary>The cell 3,0 is walled off.</summary>
    private const string Maze = """
        o---o---o---o---o
        |               |
        o   o---o   o---o
        | S     |   |   |
        o---o---o---o---o

        """;

    [TestMethod]
    [DataRow("--traffic", "free")]
    [DataRow("--traffic", "single-lane")]
    [DataRow("--depot", "cell")]
    public async Task A_fleet_that_stays_makes_a_timed_run(string flag, string value)
    {
        using var scratch = new Scratch();
        using var serve = Child.Bfdn(
            ["serve", "--objective", "goal", "--goal", "3,1", flag, value, "--listen", "mqtt://127.0.0.1:0", "--http", "http://127.0.0.1:0",
                "--map", scratch.PathOf("map.txt")]);
        var broker = BrokerAddress.Parse(await serve.SaysAsync(@"(mqtt://127.0.0.1:\d+)"));
        var http = await serve.SaysAsync(@"(http://127.0.0.1:\d+/)");
        using var fleet = Child.Bfdn(
            ["fleet", scratch.Write("maze.txt", Maze), "--broker", $"{broker}", "--robots", "1", "--step-ms", "0", "--stay"]);
        await serve.SaysAsync("is Complete");

        var ordered = await ToolRun.Of("timed-run", "--http", http);
        Assert.AreEqual(0, ordered.Exit, ordered.Error);
        Assert.MatchesRegex("^robot emu-.* drove 4 cells to the goal in ", await serve.SaysAsync("timed run is over: (.*)"));
        await serve.SaysAsync("(?s)is Complete.*is Complete");
        var map = WorldLoader.Load(scratch.PathOf("map.txt"), null, () => Stream.Null);
        Assert.AreEqual("3,1", $"{Assert.ContainsSingle(map.Goals)}");
    }

    [TestMethod]
    public async Task A_fleet_that_stays_leaves_when_its_planner_has_gone()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var time = new FakeTimeProvider();
        await using var fleet = new RunningFleet(OneRobot, new FleetSettings(broker.Address) { Stay = true, Time = time });
        await using (var planner = new RunningPlanner(new HostSettings(broker.Address), GoalAt(3, 1)))
        {
            await time.AdvanceUntilAsync(() => IsHeldAsComplete(fleet), "the mission ends", stepMs: 20);
            Assert.IsFalse(fleet.Ended.IsCompleted);
        }

        await time.AdvanceUntilAsync(() => fleet.Ended.IsCompleted, "the fleet leaves", stepMs: 1000);
        await fleet.CompletesAsync();
    }

    /// <summary>Its robots are held as after a success, and the state that said otherwise has been replaced.</summary>
    [TestMethod]
    public async Task A_goal_that_is_walled_off_is_no_success_for_a_fleet_when_a_new_mission_follows_at_once()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var time = new FakeTimeProvider();
        await using var fleet =
            new RunningFleet(OneRobot, new FleetSettings(broker.Address) { Wait = TimeSpan.FromHours(1), Time = time });
        await using (var planner = new RunningPlanner(new HostSettings(broker.Address) { Time = new FakeTimeProvider() }, GoalAt(3, 0)))
        {
            await planner.DoAsync(mission => mission.Pause());
            await time.AdvanceUntilAsync(() => fleet.Fleet.Robots[0].Firmware.Hold == HoldReason.Paused, "the robot joins");

            // While its clock stands still, the fleet obeys replies and does not judge the mission.
            await planner.DoAsync(mission => mission.Resume());
            await Eventually.True(() => IsHeldAsComplete(fleet), "the mission ends");
            await planner.Host.StartNewMissionAsync();
            await planner.StatusAsync();
        }

        await time.AdvanceUntilAsync(() => fleet.Ended.IsCompleted, "the fleet gives up", stepMs: 600_000);
        Assert.IsFalse((await fleet.Ended).Complete);
    }

    private static MissionSetup OneRobot => new(WorldLoader.Parse(Maze), 1);

    private static MissionOptions GoalAt(int x, int y) =>
        new() { Objective = ObjectiveKind.Goal, Goal = new Goal([new MazeCell(x, y)], default, null) };

    private static bool IsHeldAsComplete(RunningFleet fleet) => fleet.Fleet.Robots[0].Firmware.Hold == HoldReason.Complete;
}
