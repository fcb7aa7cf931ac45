using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;
using Bfdn.Hosting.Fleets;
using Bfdn.Hosting.Mqtt;
using Bfdn.Planner.Missions;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Missions;

[TestClass]
public class TransportTests
{
    public static IEnumerable<(string, bool, bool)> Ways =>
        [("bfdn", true, false), ("bfdn", false, true), .. StrategyCatalog.All.Select(strategy => (strategy.Name, false, false))];

    [TestMethod]
    [DynamicData(nameof(Ways))]
    public async Task Mqtt_and_direct_carry_the_same_bytes_and_make_the_same_moves(string strategy, bool tags, bool faults)
    {
        var setup = Fleet.Setup(Mazes.WithLoops(6, 6, 5, seed: 2), 4, tags, strategy);
        setup = faults ? setup with { Stall = 0.2, Link = new LinkFaults(0.2, 0.2, 0.2), Events = [new(9, EventKind.Kill, 0)] } : setup;
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var mqtt = await MqttTransport.ConnectAsync(broker.Address, "test", 4, CancellationToken.None);
        var (overMqtt, direct) = (new Wiretap(mqtt), new Wiretap(new DirectTransport()));

        var moves = await Task.Factory.StartNew(() => Fleet.Trace(setup, overMqtt), TaskCreationOptions.LongRunning);

        Assert.AreEqual(Text(Fleet.Trace(setup, direct)), Text(moves));
        Assert.AreEqual(Text(direct.Up), Text(overMqtt.Up));
        Assert.AreEqual(Text(direct.Down), Text(overMqtt.Down));
    }

    [TestMethod]
    public void Among_tags_the_radio_is_used_only_at_the_root()
    {
        var tap = new Wiretap(new DirectTransport());
        var mission = new LockStepMission(Fleet.Setup(Mazes.WithLoops(10, 10, 9, seed: 5), 4, tags: true), tap);
        tap.OnMessage = robot => Assert.AreEqual(World.Root, mission.Referee.Positions[robot]);
        var result = mission.Run();
        Assert.AreEqual((true, 1), (result.Complete, mission.Planner.Map.Count));
        Assert.IsLessThan(result.Moves / 4, tap.Up.Count);
    }

    [TestMethod]
    public void No_request_grows_with_depth()
    {
        CollectionAssert.AreEqual(RequestSizes(nodes: 20), RequestSizes(nodes: 2000));

        static int[] RequestSizes(int nodes)
        {
            var tap = new Wiretap(new DirectTransport());
            Assert.IsTrue(new LockStepMission(Fleet.Setup(Trees.Path(nodes), 3), tap).Run().Complete);
            return [.. tap.Up.Select(message => message.Payload.Length).Distinct().Order()];
        }
    }

    private static string Text(List<int[]> trace) => string.Join('\n', trace.Select(round => string.Join(' ', round)));

    private static string Text(List<(int Robot, byte[] Payload)> messages) =>
        string.Join('\n', messages.Select(message => $"{message.Robot} {Convert.ToHexString(message.Payload)}"));
}
