using System.Net;
using System.Net.Sockets;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;
using MQTTnet;

namespace Bfdn.Tests.Service;

[TestClass]
public sealed class AccessTests
{
    private static readonly Topics Topics = new("m");

    [TestMethod]
    [DataRow(SecuredBroker.Embedded)]
    [DataRow(SecuredBroker.Debian)]
    public async Task A_mission_completes_over_TLS_with_accounts(string kind)
    {
        await using var broker = new SecuredBroker();
        await broker.StartAsync(kind);
        var world = Mazes.WithLoops(4, 4, 2, seed: 1);
        await using var planner = new RunningPlanner(new HostSettings(broker.As("planner")));
        await using var fleet = new RunningFleet(new MissionSetup(world, 2), broker.As("robot"));
        await fleet.CompletesAsync();
        await planner.DoAsync(done => Fleet.AssertExactMap(done, world));

        var run = await ToolRun.Of(
            "run", broker.Files.Write("world.txt", "a b\nb c\n"), "--broker", $"mqtts://planner@127.0.0.1:{broker.As(null).Port}",
            "--ca", broker.Certificate,
            "--password-file", broker.Files.Write("password", SecuredBroker.PasswordOf("planner") + "\n"));
        Assert.AreEqual(0, run.Exit, run.Error);
    }

    [TestMethod]
    [DataRow(SecuredBroker.Embedded)]
    [DataRow(SecuredBroker.Debian)]
    public async Task A_robot_can_use_only_its_own_topics(string kind)
    {
        await using var broker = new SecuredBroker();
        await broker.StartAsync(kind);
        using var planner = await Probe.ConnectAsync(broker.As("planner"), "p", "bfdn/1/#");
        using var robot = await Probe.ConnectAsync(
            broker.As("robot"), "r1", "#", Topics.Prefix + "down/+", Topics.Down("r2"), Topics.Up("r2"), Topics.Down("r1"), Topics.State);

        // A broker keeps each sender's order, so the last message shows that the others have been dealt with.
        string[] forbidden =
            [Topics.Up("r2"), Topics.Presence("r2"), Topics.Down("r1"), Topics.Down("r2"), Topics.State, Topics.Prefix + "planner"];
        foreach (var topic in forbidden.Append(Topics.Presence("r1")).Append(Topics.Up("r1")))
        {
            await robot.Client.PublishBinaryAsync(topic, [1]);
            await robot.SendAsync(topic, [1]);
        }

        await planner.HearsAsync(Topics.Up("r1"));
        Assert.AreEqual(
            $"{Topics.Presence("r1")} {Topics.Up("r1")}", string.Join(' ', planner.Heard.Select(message => message.Topic).Distinct()));

        foreach (var topic in new[] { Topics.Down("r2"), Topics.Up("r2"), Topics.State, Topics.Down("r1") })
        {
            await planner.Client.PublishBinaryAsync(topic, [2]);
            await planner.SendAsync(topic, [2]);
        }

        await robot.HearsAsync(Topics.Down("r1"));
        Assert.AreEqual($"{Topics.State} {Topics.Down("r1")}", string.Join(' ', robot.Heard.Select(message => message.Topic).Distinct()));
    }

    [TestMethod]
    [DataRow(SecuredBroker.Embedded)]
    [DataRow(SecuredBroker.DebianWithOwnAccounts)]
    public async Task A_robot_with_its_own_account_can_neither_pose_as_another_nor_be_posed_as(string kind)
    {
        await using var broker = new SecuredBroker();
        await broker.StartAsync(kind);
        using var planner = await Probe.ConnectAsync(broker.As("planner"), "p", Topics.Prefix + "up/+");
        foreach (var (user, name) in new[] { ("ada", "bob"), ("robot", "ada"), ("ada", "ada") })
        {
            using var robot = await Probe.ConnectAsync(broker.As(user), name);
            await (robot.Client.IsConnected ? robot.SendAsync(Topics.Up(name), [user == name ? (byte)1 : (byte)0]) : Task.CompletedTask);
        }

        await planner.HearsAsync(Topics.Up("ada"));
        Assert.AreEqual(1, Assert.ContainsSingle(planner.Heard).Payload[0]);
    }

    [TestMethod]
    [DataRow(SecuredBroker.Embedded)]
    [DataRow(SecuredBroker.Debian)]
    public async Task A_wrong_password_or_an_unknown_certificate_is_refused_at_once(string kind)
    {
        await using var broker = new SecuredBroker();
        await broker.StartAsync(kind);
        var (world, at) = (broker.Files.Write("world.txt", "a b\n"), $"127.0.0.1:{broker.As(null).Port}");
        string[] fleet = ["fleet", world, "--robots", "1", "--log", "none", "--broker"];

        (await ToolRun.Of([.. fleet, $"mqtts://{at}", "--ca", broker.Certificate])).AssertRefused("needs a user name");
        (await ToolRun.Of([.. fleet, $"mqtts://robot:{SecuredBroker.PasswordOf("robot")}@{at}"])).AssertRefused("certificate", "--ca");
        var wrong = await ToolRun.Of([.. fleet, $"mqtts://robot:not-the-one@{at}", "--ca", broker.Certificate]);
        wrong.AssertRefused("refused the user name or the password", at);
        Assert.DoesNotContain("not-the-one", wrong.Error);
    }

    [TestMethod]
    public async Task A_robot_that_takes_the_client_id_of_the_planner_account_inherits_nothing()
    {
        await using var broker = new SecuredBroker();
        await broker.StartAsync(SecuredBroker.Embedded);
        using var monitor = await Probe.ConnectAsync(broker.As("planner"), "monitor", "bfdn/1/#");
        using var robot = await Probe.ConnectAsync(broker.As("robot").ClientOptions("monitor").WithCleanSession(false), Topics.State);

        await monitor.SendAsync(Topics.Down("r2"), [1]);
        await monitor.SendAsync(Topics.State, [1]);
        await Task.WhenAll(robot.HearsAsync(Topics.State), monitor.HearsAsync(Topics.Down("r2")));
        Assert.ContainsSingle(robot.Heard);
    }

    [TestMethod]
    public async Task Clients_may_leave_their_ids_to_the_embedded_broker()
    {
        await using var broker = await EmbeddedBroker.StartAsync(new ListenerSettings(new IPEndPoint(IPAddress.Loopback, 0)));
        using var one = await Probe.ConnectAsync(broker.ListenAddress!, "", Topics.State);
        using var two = await Probe.ConnectAsync(broker.ListenAddress!, "", Topics.State);
        await two.SendAsync(Topics.State, [1]);
        await Task.WhenAll(one.HearsAsync(Topics.State), two.HearsAsync(Topics.State));
        Assert.IsTrue(one.Client.IsConnected);
    }

    [TestMethod]
    public async Task A_will_cannot_reach_a_topic_that_its_robot_cannot()
    {
        await using var broker = new SecuredBroker();
        await broker.StartAsync(SecuredBroker.Embedded);
        using var planner = await Probe.ConnectAsync(broker.As("planner"), "p", "bfdn/1/#");
        foreach (var (name, topic) in new[] { ("r1", Topics.State), ("r2", Topics.Presence("r2")) })
        {
            using var robot = new MqttClientFactory().CreateMqttClient();
            await robot.ConnectAsync(broker.As("robot").ClientOptions(name).WithWillTopic(topic).WithWillPayload("offline").Build());
        }

        await planner.HearsAsync(Topics.Presence("r2"));
        Assert.ContainsSingle(planner.Heard);
    }

    [TestMethod]
    public async Task The_embedded_broker_hangs_up_on_the_header_of_an_oversized_packet()
    {
        await using var broker = await EmbeddedBroker.StartAsync(new ListenerSettings(new IPEndPoint(IPAddress.Loopback, 0)));
        using var stranger = new TcpClient();
        await stranger.ConnectAsync(IPAddress.Loopback, broker.ListenAddress!.Port);
        await stranger.GetStream().WriteAsync(new byte[] { 0x10, 0xFF, 0xFF, 0x01 });
        await Eventually.True(() => broker.Oversized == 1, "a long CONNECT is counted");

        using var robot = await Probe.ConnectAsync(broker.ListenAddress, "r1", "t");
        await robot.SendAsync("t", new byte[LimitedChannel.LongestPacket - 10]);
        await robot.HearsAsync("t");
        await robot.SendAsync("t", new byte[LimitedChannel.LongestPacket]).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Eventually.True(() => broker.Oversized == 2 && !robot.Client.IsConnected, "a long PUBLISH ends the connection");
    }

    [TestMethod]
    public void A_blank_beside_a_password_does_not_lock_a_robot_out_and_a_remark_is_pointed_out()
    {
        var accounts = Accounts.Parse(" robot : made-up-one \n  # a remark\nplanner:made-up-two # mine\n", "accounts");
        Assert.IsTrue(accounts.Admits("robot", "made-up-one", "r1"));
        Assert.IsTrue(accounts.Admits("robot", " made-up-one ", "r1"));
        Assert.IsTrue(accounts.Admits("planner", "made-up-two # mine", "p"));
        Assert.IsFalse(accounts.Admits("planner", "made-up-two", "p"));
        Assert.StartsWith("accounts, line 3: the password seems", accounts.Notes.Single());
    }

    [TestMethod]
    [DataRow("robot:long-enough\nhunter2hunter2\n", "line 2: expected USER:PASSWORD")]
    [DataRow("# note\nrobot:hunter2\n", "line 2: a password needs at least 8")]
    [DataRow("a:hunter2hunter2\r\na:hunter2hunter2\r\n", "line 2: that user is listed twice")]
    [DataRow("\n", "lists no account")]
    public void A_bad_accounts_file_is_refused_without_quoting_it(string text, string words)
    {
        var message = Assert.ThrowsExactly<InputException>(() => Accounts.Parse(text, "accounts")).Message;
        Assert.Contains(words, message);
        Assert.DoesNotContain("hunter2", message);
    }
}
