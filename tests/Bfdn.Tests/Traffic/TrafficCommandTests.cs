using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Traffic;

[TestClass]
public class TrafficCommandTests
{
    private static readonly MissionOptions SingleLane = new() { Strategy = "cte", Traffic = TrafficRule.SingleLane };

    [TestMethod]
    [DataRow("run")]
    [DataRow("serve")]
    public async Task Tags_are_refused_with_the_reason(string command) =>
        (await ToolRun.Of(command, "--traffic", "single-lane", "--junctions", "tags")).AssertRefused("single-lane", "tags", "no radio");

    [TestMethod]
    public async Task Robots_cannot_both_pass_and_keep_to_one_lane() =>
        (await ToolRun.Of("run", "--traffic", "single-lane", "--robots-can-pass")).AssertRefused("--robots-can-pass");

    [TestMethod]
    public async Task Run_gives_no_bound_and_names_a_robot_in_the_way()
    {
        var path = "a b\nb c\nc d\nd e\n"u8.ToArray();
        string[] run = ["run", "-", "--traffic", "single-lane", "--robots", "2", "--json"];
        var whole = await ToolRun.WithInput(path, run);
        Assert.AreEqual(0, whole.Exit, whole.Error);
        Assert.Contains("\"bound\":null", whole.Out);

        var cut = await ToolRun.WithInput(path, [.. run, "--strategy", "cte", "--kill", "1@3"]);
        Assert.AreEqual(1, cut.Exit);
        Assert.Contains("robot 1 at c must be lifted out, for it cuts off d e", cut.Error);
        Assert.AreEqual("""{"robots":[1],"unvisited":["d","e"],"trapped":[]}""", cut.Json.GetProperty("blockage").GetRawText());
    }

    [TestMethod]
    [DataRow(false, false, HoldReason.CannotPass)]
    [DataRow(true, false, HoldReason.None)]
    [DataRow(false, true, HoldReason.None)]
    public void A_second_physical_robot_needs_a_single_lane_or_the_operators_word(bool singleLane, bool canPass, HoldReason expected)
    {
        var outbox = new Outbox();
        var planner = new MissionPlanner(
            new MissionOptions { Traffic = singleLane ? TrafficRule.SingleLane : TrafficRule.Free, RobotsCanPass = canPass }, outbox);
        HoldReason Join(string name, RobotTraits traits)
        {
            var (bytes, reply) = (new byte[32], new Reply());
            var ticket = 0x4000_0001 + (planner.Find(name)?.Joins ?? 0);
            var join =
                new Request { Kind = RequestKind.Join, BootId = outbox.Sent.Count, Ticket = ticket, Traits = traits | RobotTraits.Placed };
            var outcome = planner.Receive(name, bytes, join.Write(bytes));
            Assert.IsTrue(reply.Read(outbox.Sent[^1].Payload, outbox.Sent[^1].Payload.Length, 0));
            Assert.AreEqual(outcome == RequestOutcome.Accepted, reply.Kind == ReplyKind.Welcome);
            return reply.Reason;
        }

        Assert.AreEqual(HoldReason.None, Join("first", RobotTraits.Physical));
        Assert.AreEqual(HoldReason.None, Join("emulated", RobotTraits.None));
        Assert.AreEqual(HoldReason.None, Join("first", RobotTraits.Physical));
        Assert.AreEqual(expected, Join("second", RobotTraits.Physical));

        // One may take the other's place.
        planner.CarryBack("first");
        Assert.AreEqual(HoldReason.None, Join("second", RobotTraits.Physical));
        Assert.AreEqual(expected, Join("first", RobotTraits.Physical));
    }

    [TestMethod]
    public async Task A_fleet_in_real_time_maps_a_maze_over_a_bad_radio()
    {
        var world = Mazes.WithLoops(5, 5, 5, seed: 5);
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(new HostSettings(broker.Address), SingleLane);
        await using var fleet =
            new RunningFleet(new MissionSetup(world, 5) { Link = new LinkFaults(0.01, 0.2), Stall = 0.1 }, broker.Address, stepMs: 2);
        await fleet.CompletesAsync();
        await planner.DoAsync(mission => Fleet.AssertExactMap(mission, world));
        Assert.AreEqual(0, (await planner.StatusAsync()).Messages["impossible"]);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task The_status_names_a_robot_in_the_way_and_the_mission_goes_on_without_it(bool dead)
    {
        var corridor = Mazes.WithLoops(1, 6, 0, seed: 1);
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(new HostSettings(broker.Address), SingleLane);
        await planner.DoAsync(mission => mission.Pause());
        await using var fleet =
            new RunningFleet(new MissionSetup(corridor, 2) { Events = [new(2, dead ? EventKind.Kill : EventKind.Reboot)] }, broker.Address);
        await planner.UntilAsync(mission => mission.Sessions.Count(session => session.Held == HoldReason.Paused) == 2, "both have joined");
        await planner.DoAsync(mission => mission.Resume());
        if (dead)
        {
            // As the watchdog would, ten seconds later.
            await Eventually.True(() => fleet.Fleet.Robots[0].IsDead, "the robot dies");
            await planner.DoAsync(mission => mission.GiveUpOn(fleet.Fleet.Robots[0].Name));
        }

        await planner.UntilAsync(mission => mission.Phase == MissionPhase.Incomplete, "the corridor is blocked");

        var (status, name) = (await planner.StatusAsync(), fleet.Fleet.Robots[0].Name);
        Assert.AreEqual(name, status.Blockage!.Robots.Single().Name);
        Assert.Contains("0,1", status.Blockage.Robots[0].Holds);
        Assert.Contains($"{name} (at 0,1", status.Problem!);

        await planner.DoAsync(mission => mission.CarryBack(name));
        await fleet.CompletesAsync();
        await planner.DoAsync(mission => Fleet.AssertExactMap(mission, corridor));
    }
}
