using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Hosting.Fleets;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;
using Microsoft.Extensions.Time.Testing;

namespace Bfdn.Tests.Service;

[TestClass]
public sealed class RealTimeTests
{
    private static readonly World Maze = Mazes.WithLoops(6, 6, 4, seed: 3);
    private static readonly MissionOptions Tags = new() { Junctions = MarkStorage.Tags };

    public static IEnumerable<string> Strategies => StrategyCatalog.All.Select(strategy => strategy.Name);

    [TestMethod]
    [DynamicData(nameof(Strategies))]
    public async Task Two_fleets_with_bad_links_stalls_and_a_death_learn_the_exact_map(string strategy)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var faulty = new MissionSetup(Maze, 2) { Stall = 0.2, Link = new LinkFaults(Drop: 0.02, Duplicate: 0.3) };
        await using var planner = new RunningPlanner(OnFakeTime(broker), new MissionOptions { Strategy = strategy });
        var paused = planner.PauseWhenAsync(mission => mission.Map.Count > 3);
        await using var early =
            new RunningFleet(faulty with { Events = [new ScenarioEvent(4, EventKind.Kill)] }, broker.Address, stepMs: 2);
        await paused;
        await using var late = new RunningFleet(faulty, broker.Address, stepMs: 2);
        await planner.UntilAsync(mission => mission.Sessions.Count == 4, "both fleets have joined");
        await planner.DoAsync(mission => mission.Resume());
        await planner.GiveUpOnTheDeadAsync(early);

        await early.CompletesAsync();
        await late.CompletesAsync();
        await planner.DoAsync(mission => Fleet.AssertExactMap(mission, Maze));
        var status = await planner.StatusAsync();
        Assert.AreEqual((true, Maze.NodeCount, Maze.EdgeCount, Maze.Depth), (status.Complete, status.Nodes, status.Edges, status.Depth));
        Assert.AreEqual(0, planner.Host.Counters.Bad);
    }

    [TestMethod]
    public async Task When_all_die_the_result_says_what_is_left()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var settings = new HostSettings(broker.Address) { UntilComplete = true, Grace = TimeSpan.Zero, Time = new FakeTimeProvider() };
        await using var planner = new RunningPlanner(settings);
        await using var fleet =
            new RunningFleet(new MissionSetup(Trees.Path(10), 1) { Events = [new ScenarioEvent(4, EventKind.Kill)] }, broker.Address);
        Assert.AreEqual("every robot of this fleet is dead", (await fleet.Ended).Problem);

        // Its will has gone out, but only silence gives a robot up.
        Assert.AreEqual("running", (await planner.StatusAsync()).Phase);
        await planner.AdvanceToEndAsync();
        var status = MissionStatus.Of(planner.Host);
        Assert.AreEqual(("incomplete", null, 4, 1), (status.Phase, status.Nodes, status.Visited, status.OpeningsLeft));
        Assert.AreEqual("3", Assert.ContainsSingle(status.Openings).Node);
        Assert.AreEqual(fleet.Fleet.Robots[0].Name, Assert.ContainsSingle(status.RobotsLost));
    }

    [TestMethod]
    public async Task A_fleet_that_comes_within_the_grace_period_finishes_what_a_dead_one_left()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner =
            new RunningPlanner(new HostSettings(broker.Address) { UntilComplete = true, Time = new FakeTimeProvider() });
        await using var doomed =
            new RunningFleet(new MissionSetup(Maze, 1) { Events = [new ScenarioEvent(9, EventKind.Kill)] }, broker.Address);
        await doomed.Ended;
        await planner.AdvanceUntilAsync(mission => mission.Phase == MissionPhase.Incomplete);
        await using var relief = new RunningFleet(new MissionSetup(Maze, 2), broker.Address);
        await relief.CompletesAsync();
        await planner.AdvanceToEndAsync();
        Fleet.AssertExactMap(planner.Host.Planner, Maze);
    }

    [TestMethod]
    public async Task Among_tags_a_dead_robots_branch_is_finished_and_a_second_fleet_is_refused()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(OnFakeTime(broker) with { Trip = TimeSpan.FromSeconds(5) }, Tags);
        await planner.DoAsync(mission => mission.Pause());
        await using var fleet =
            new RunningFleet(new MissionSetup(Maze, 3) { Events = [new ScenarioEvent(3, EventKind.Kill)] }, broker.Address, stepMs: 1);
        await planner.UntilAsync(mission => mission.Sessions.Count == 3, "the first fleet joins");

        await using var second = new RunningFleet(new MissionSetup(Maze, 2), broker.Address);
        Assert.Contains("tags", (await Assert.ThrowsExactlyAsync<InputException>(() => second.Ended)).Message);

        await planner.DoAsync(mission => mission.Resume());
        await planner.GiveUpOnTheDeadAsync(fleet);
        Assert.AreEqual(Maze.NodeCount, (await fleet.CompletesAsync()).Visited);
        Assert.AreEqual(3, (await planner.StatusAsync()).Robots);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task A_will_does_not_give_a_robot_up(bool tags)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(OnFakeTime(broker), tags ? Tags : null);
        await using var fleet = new RunningFleet(new MissionSetup(Maze, 1), broker.Address, stepMs: 60_000);
        await planner.UntilAsync(mission => mission.Sessions is [{ Exchange: Exchange.Moving }], "the robot sets out");

        using var probe = await Probe.ConnectAsync(broker.Address, "probe");
        var topics = new Topics(HostSettings.DefaultMission);
        await probe.SendAsync(topics.Presence(fleet.Fleet.Robots[0].Name), "offline"u8.ToArray());
        await probe.SendAsync(topics.Up("marker"), [0]);
        await planner.UntilAsync(_ => planner.Host.Counters[RequestOutcome.Malformed] == 1, "the planner has read both");
        Assert.AreEqual("moving", (await planner.StatusAsync()).Fleet[0].State);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task Robots_whose_planner_forgot_them_join_its_new_mission(bool tags)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var options = tags ? Tags : new MissionOptions();
        await using var fleet = new RunningFleet(new MissionSetup(Maze, 3), broker.Address, stepMs: 10);
        await using (var first = new RunningPlanner(new HostSettings(broker.Address), options))
        {
            await first.PauseWhenAsync(mission => mission.MovesGranted > 2);
        }

        await using var second = new RunningPlanner(new HostSettings(broker.Address), options with { MissionId = 2 });
        Assert.AreEqual(Maze.NodeCount, (await fleet.CompletesAsync()).Visited);
        var status = await second.StatusAsync();
        Assert.AreEqual((true, tags ? null : Maze.NodeCount), (status.Complete, status.Nodes));
    }

    [TestMethod]
    public async Task A_fleet_whose_memory_is_too_small_says_so()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(new HostSettings(broker.Address));
        await using var fleet = new RunningFleet(new MissionSetup(Trees.Path(8), 2) { Capacity = new(2, 3) }, broker.Address);
        Assert.Contains("--max-depth", (await fleet.Ended).Problem!);
        Assert.Contains("robots' memory", (await planner.StatusAsync()).Problem!);
    }

    [TestMethod]
    public async Task Neither_side_waits_for_ever_for_the_other()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var scratch = new Scratch();
        string[] common = ["--broker", $"{broker.Address}", "--wait", "1", "--json", "--log", "none"];
        var runs = await Task.WhenAll(
            ToolRun.Of(
                ["serve", "--mission", "a", "--until-complete", "--http", "http://127.0.0.1:0", "--map", scratch.PathOf("map"), .. common]),
            ToolRun.Of(["fleet", scratch.Write("world.txt", "a b\n"), "--mission", "b", .. common]));
        Assert.AreEqual((1, 1), (runs[0].Exit, runs[1].Exit));
        Assert.EndsWith("in 1 s; nothing has been explored", runs[0].Json.GetProperty("problem").GetString());
        Assert.Contains("no planner of the mission 'b'", runs[1].Error);
        Assert.IsFalse(File.Exists(scratch.PathOf("map")));
    }

    [TestMethod]
    public async Task A_paused_fleet_waits_as_long_as_its_planner_is_there_and_no_longer()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var settings = OnFakeTime(broker) with { Silence = TimeSpan.FromHours(1) };
        var time = (FakeTimeProvider)settings.Time;
        var planner = new RunningPlanner(settings);
        using var probe = await Probe.ConnectAsync(broker.Address, "probe", new Topics(settings.Mission).State);
        await planner.ConnectedAsync();
        await using var fleet = new RunningFleet(
            new MissionSetup(Maze, 1), new FleetSettings(broker.Address) { StepMs = 5000, Wait = TimeSpan.FromMinutes(3), Time = time });
        await using (planner)
        {
            // Stopped in a move, the robot only sends heartbeats, which have no reply.
            await time.AdvanceUntilAsync(() => fleet.Fleet.Robots[0].Firmware.HasMove, "the robot sets out");
            await planner.DoAsync(mission => mission.Pause());
            await time.AdvanceUntilAsync(() => fleet.Fleet.Robots[0].Firmware.Paused, "the robot hears of the pause");
            for (var repeat = 0; repeat < 60; repeat++)
            {
                var heard = probe.Heard.Count;
                time.Advance(MqttGateway.RepeatPauseEvery);
                await Eventually.True(() => probe.Heard.Count > heard, "the state is repeated");
            }

            Assert.IsFalse(fleet.Ended.IsCompleted);
        }

        await time.AdvanceUntilAsync(() => fleet.Ended.IsCompleted, "the fleet gives up", stepMs: 30_000);
        Assert.Contains("no planner", (await fleet.Ended).Problem!);
    }

    private static HostSettings OnFakeTime(EmbeddedBroker broker) => new(broker.Address) { Time = new FakeTimeProvider() };
}
