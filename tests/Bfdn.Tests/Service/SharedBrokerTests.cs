using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;
using Microsoft.Extensions.Time.Testing;
using MQTTnet;

namespace Bfdn.Tests.Service;

/// <summary>What else may be on a broker: other missions, other planners, leftovers and rubbish.</summary>
[TestClass]
public sealed class SharedBrokerTests
{
    private static readonly Topics Topics = new(HostSettings.DefaultMission);

    [TestMethod]
    public async Task Missions_share_a_broker_but_a_mission_has_one_planner()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var (maze, graph) = (Mazes.WithLoops(5, 5, 3, seed: 1), Graphs.WithLoops(30, 5, seed: 2));
        await using var first = new RunningPlanner(new HostSettings(broker.Address, "a"));
        await using var other = new RunningPlanner(new HostSettings(broker.Address, "b"));
        await first.ConnectedAsync();
        using var probe = await Probe.ConnectAsync(broker.Address, "probe", new Topics("a").State);
        await probe.HearsAsync(new Topics("a").State);

        await using var rival = new RunningPlanner(new HostSettings(broker.Address, "a"));
        Assert.Contains(
            "another planner is running the mission 'a'", (await Assert.ThrowsExactlyAsync<InputException>(() => rival.Ended)).Message);

        await using var inMaze = new RunningFleet(new MissionSetup(maze, 3), broker.Address, mission: "a");
        await using var inGraph = new RunningFleet(new MissionSetup(graph, 3), broker.Address, mission: "b");
        await Task.WhenAll(inMaze.CompletesAsync(), inGraph.CompletesAsync());
        await first.DoAsync(mission => Fleet.AssertExactMap(mission, maze));
        await other.DoAsync(mission => Fleet.AssertExactMap(mission, graph));
    }

    [TestMethod]
    public async Task A_planner_that_is_refused_leaves_its_recording_alone()
    {
        using var scratch = new Scratch();
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var first = new RunningPlanner(new HostSettings(broker.Address));
        using var probe = await Probe.ConnectAsync(broker.Address, "probe", Topics.State);
        await probe.HearsAsync(Topics.State);

        var recording = scratch.Write("mission.jsonl", "the first planner's\n");
        (await ToolRun.Of("serve", "--broker", $"{broker.Address}", "--record", recording, "--http", "http://127.0.0.1:0", "--log", "none"))
            .AssertRefused("another planner");
        Assert.AreEqual("the first planner's\n", await File.ReadAllTextAsync(recording));
    }

    [TestMethod]
    public async Task Of_two_planners_that_start_together_one_is_left()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var one = new RunningPlanner(new HostSettings(broker.Address));
        await using var two = new RunningPlanner(new HostSettings(broker.Address));
        var beaten = await Task.WhenAny(one.Ended, two.Ended);
        await Assert.ThrowsExactlyAsync<InputException>(() => beaten);

        await using var fleet = new RunningFleet(new MissionSetup(Trees.Path(4), 1), broker.Address);
        await fleet.CompletesAsync();
        Assert.IsTrue((await (beaten == one.Ended ? two : one).StatusAsync()).Complete);
    }

    [TestMethod]
    public async Task What_an_earlier_mission_left_retained_misleads_no_one()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var probe = await Probe.ConnectAsync(broker.Address, "probe", Topics.Prefix + "up/+");
        var complete = new byte[StateMessage.Size];
        StateMessage.Write(complete, missionId: 77, MissionPhase.Complete);
        await probe.SendAsync(Topics.State, complete, retain: true);
        await probe.SendAsync(Topics.Prefix + "planner", "held 0123 0000000000000001"u8.ToArray(), retain: true);
        await probe.SendAsync(Topics.Up("ghost"), [0], retain: true);

        var world = Trees.Binary(15);
        await using var fleet = new RunningFleet(new MissionSetup(world, 1), broker.Address);
        await Eventually.True(() => probe.Heard.Count > 3, "the robot goes on calling");
        await using var planner = new RunningPlanner(new HostSettings(broker.Address) { Time = new FakeTimeProvider() });
        await planner.ConnectOnFakeTimeAsync();
        Assert.AreEqual(world.NodeCount, (await fleet.CompletesAsync()).Visited);
        Assert.AreEqual(0, planner.Host.Counters.Bad);
    }

    [TestMethod]
    public async Task Rubbish_is_counted_and_changes_nothing()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        var world = Mazes.WithLoops(5, 5, 3, seed: 4);
        await using var planner = new RunningPlanner(new HostSettings(broker.Address));
        await planner.DoAsync(mission => mission.Pause());
        await using var fleet = new RunningFleet(new MissionSetup(world, 2), broker.Address);
        await planner.UntilAsync(
            mission => mission.Sessions.Count(session => session.Exchange == Exchange.Asking) == 2, "both robots wait");

        var (name, visit) = await planner.Host.InvokeAsync(mission => (mission.Sessions[0].Name,
            new Request
            {
                Kind = RequestKind.Visit,
                OnGrid = true,
                Distance = -1,
                BootId = mission.Sessions[0].BootId,
                Number = mission.Sessions[0].Number + 1,
            }));
        var unasked = new byte[Request.MaxSize(4)];
        using var probe = await Probe.ConnectAsync(broker.Address, "probe");
        await probe.SendAsync(Topics.Up(name), unasked[..visit.Write(unasked)]);
        await probe.SendAsync(Topics.Up(name), new byte[MqttGateway.LongestRequest + 1]);
        await probe.SendAsync(Topics.Up(name), []);
        await probe.SendAsync(Topics.Prefix + "up/no name\n", [0x11]);
        await probe.SendAsync(Topics.Prefix + "up/", [0x11]);
        await probe.SendAsync(Topics.Prefix + "planner", [0xFF, 0]);
        await probe.SendAsync(Topics.Presence("nobody"), "offline"u8.ToArray());
        var counters = planner.Host.Counters;
        await Eventually.True(() => counters.Bad == 5, "all are counted");
        Assert.AreEqual(
            (1, 1, 3), (counters[RequestOutcome.Impossible], counters[DropReason.Oversized], counters[RequestOutcome.Malformed]));

        await planner.DoAsync(mission => mission.Resume());
        await fleet.CompletesAsync();
        await planner.DoAsync(mission => Fleet.AssertExactMap(mission, world));
    }

    [TestMethod]
    public async Task The_embedded_broker_delivers_once_to_those_who_are_subscribed_now()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        using var replaced = await Probe.ConnectAsync(broker.Address, "ear", "bfdn/old");
        using var ear = await Probe.ConnectAsync(broker.Address, "ear", "bfdn/a/x", "bfdn/a/+", "bfdn/a/#", "bfdn/dropped", "bfdn/end");
        await ear.Client.UnsubscribeAsync("bfdn/dropped");
        using var mouth = await Probe.ConnectAsync(broker.Address, "mouth");
        foreach (var topic in new[] { "bfdn/old", "bfdn/a/x", "bfdn/dropped", "bfdn/a/y/z", "bfdn/b", "bfdn/end" })
        {
            await mouth.Client.PublishBinaryAsync(topic, [1]);
        }

        await ear.HearsAsync("bfdn/end");
        Assert.AreEqual("bfdn/a/x bfdn/a/y/z bfdn/end", string.Join(' ', ear.Heard.Select(message => message.Topic)));
    }

    [TestMethod]
    public void A_flood_from_one_name_leaves_room_for_others_and_the_inbox_is_bounded()
    {
        var queue = new MessageQueue();
        Assert.AreEqual(MessageQueue.MostFromOneRobot, Enumerable.Range(0, 1000).Count(_ => queue.Post(new InboundMessage("loud", []))));
        var taken = Enumerable.Range(0, MessageQueue.Capacity).Count(robot => queue.Post(new InboundMessage($"{robot}", [])));
        Assert.AreEqual(MessageQueue.Capacity - MessageQueue.MostFromOneRobot, taken);
        Assert.HasCount(MessageQueue.Capacity, queue.Take());
        Assert.IsTrue(queue.Post(new InboundMessage("loud", [])));
    }
}
