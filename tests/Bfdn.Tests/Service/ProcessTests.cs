using System.Text.Json;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;
using Microsoft.Extensions.Time.Testing;

namespace Bfdn.Tests.Service;

/// <summary>The tool as separate processes, with real signals.</summary>
[TestClass]
public sealed class ProcessTests
{
    [TestMethod]
    [DataRow("generate random --nodes 5000000")]
    [DataRow("compare --robots 10000 --strategies frontier")]
    public async Task Running_out_of_memory_gives_one_message_and_its_own_status(string command)
    {
        using var child = Child.Bfdn(command.Split(' '), ("DOTNET_GCHeapHardLimit", "0x800000"));
        await child.ExitsAsync(3);
        Assert.MatchesRegex("^bfdn: out of memory: it may use 8 MB here[^\\n]*$", child.Log.Trim());
    }

    [TestMethod]
    public async Task The_map_is_exact_after_three_kills_of_the_planner_and_a_restart_of_Mosquitto()
    {
        Mosquitto.Require();
        using var scratch = new Scratch();
        var broker = new BrokerAddress("127.0.0.1", Mosquitto.FreePort());
        var defaults = $"listener {broker.Port} 127.0.0.1\nallow_anonymous true";
        var maze = Text(Mazes.WithLoops(16, 16, 12, seed: 7));
        string[] fleet = ["fleet", scratch.Write("maze.txt", maze), "--broker", $"{broker}", "--robots", "2", "--step-ms", "25", "--json"];
        string[] serve =
            ["serve", "--broker", $"{broker}", "--state", scratch.PathOf("state.db"), "--until-complete", "--grace", "600", "--json",
            "--map", scratch.PathOf("map.txt"), "--http", "http://127.0.0.1:0"];

        var mosquitto = await Mosquitto.StartAsync(scratch, defaults);
        try
        {
            using var one = Child.Bfdn(fleet);
            using var two = Child.Bfdn(fleet);
            await Task.WhenAll(one.SaysAsync("Connected"), two.SaysAsync("Connected"));
            for (var kill = 1; kill <= 3; kill++)
            {
                using var doomed = Child.Bfdn(serve);
                await GrantsAsync(broker, 40);
                if (kill == 2)
                {
                    mosquitto.Dispose();
                    mosquitto = await Mosquitto.StartAsync(scratch, defaults);

                    // The new broker has nothing in store, so this is the planner saying it again.
                    using var late = await Probe.ConnectAsync(broker, "late", new Topics("default").State);
                    await late.HearsAsync(new Topics("default").State);
                    await GrantsAsync(broker, 40);
                }

                Assert.DoesNotContain("Complete", doomed.Log, "the kill must come in mid-mission");
            }

            using var last = Child.Bfdn(serve);
            var result = Json(await last.ExitsAsync(0));
            var moves = Json(await one.ExitsAsync(0)).GetProperty("moves").GetInt64()
                + Json(await two.ExitsAsync(0)).GetProperty("moves").GetInt64();
            Assert.AreEqual(maze, await File.ReadAllTextAsync(scratch.PathOf("map.txt")));
            Assert.AreEqual((256, 4, moves),
                (result.GetProperty("visited").GetInt32(), result.GetProperty("robots").GetInt32(),
                    result.GetProperty("moves").GetInt64()));
        }
        finally
        {
            mosquitto.Dispose();
        }
    }

    [TestMethod]
    public async Task A_secured_planner_logs_JSON_without_secrets_and_stops_cleanly_on_SIGTERM()
    {
        const string Token = "t0ken-t0ken-t0ken";
        Repository.Require(!OperatingSystem.IsWindows(), "Windows has no SIGTERM");
        await using var secrets = new SecuredBroker();
        var (files, maze) = (secrets.Files, Text(Mazes.WithLoops(4, 4, 1, seed: 1)));
        using var serve = Child.Bfdn(
            ["serve", "--listen", "mqtts://127.0.0.1:0", "--certificate", secrets.Certificate, "--key", secrets.Key,
                "--accounts", secrets.AccountsFile, "--http", "http://127.0.0.1:0", "--state", files.PathOf("state.db"),
                "--map", files.PathOf("map.txt"), "--log", "json", "--json"],
            ("BFDN_TOKEN", Token));
        var port = await serve.SaysAsync(@"mqtts://127.0.0.1:(\d+)");
        using var fleet = Child.Bfdn(
            ["fleet", files.Write("maze.txt", maze), "--broker", $"mqtts://robot@127.0.0.1:{port}", "--ca", secrets.Certificate,
                "--step-ms", "0"],
            ("BFDN_BROKER_PASSWORD", SecuredBroker.PasswordOf("robot")));
        await fleet.ExitsAsync(0);

        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.AreEqual("ok", await browser.GetStringAsync($"{await serve.SaysAsync(@"(http://127.0.0.1:\d+/)")}health?token={Token}"));
        Assert.AreEqual(maze, await File.ReadAllTextAsync(files.PathOf("map.txt")));
        (await ToolRun.Of("serve", "--state", files.PathOf("state.db"), "--listen", "mqtt://127.0.0.1:0"))
            .AssertRefused("in use by another planner");

        await serve.SignalAsync("TERM");
        Assert.IsTrue(Json(await serve.ExitsAsync(0)).GetProperty("complete").GetBoolean());
        Assert.IsFalse(File.Exists(files.PathOf("state.db-wal")), "the journal is closed");
        var joins = serve.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Json)
            .Where(line => line.GetProperty("EventId").GetInt32() == 3);
        Assert.AreEqual(4, joins.Select(line => line.GetProperty("State").GetProperty("Robot").GetString()).Distinct().Count());
        Assert.DoesNotMatchRegex("s3cret|t0ken", serve.Log + fleet.Log);
    }

    [TestMethod]
    public async Task A_frozen_planner_that_thaws_yields_to_its_successor()
    {
        Repository.Require(!OperatingSystem.IsWindows(), "Windows has no SIGSTOP");
        await using var broker = await EmbeddedBroker.StartAsync();
        using var frozen = Child.Bfdn(["serve", "--broker", $"{broker.Address}", "--http", "http://127.0.0.1:0"]);
        using var probe = await Probe.ConnectAsync(broker.Address, "probe", new Topics("default").State);
        await probe.HearsAsync(new Topics("default").State);
        await frozen.SignalAsync("STOP");

        // The first successor leaves in good order, so the second finds no claim to replace.
        var settings = new HostSettings(broker.Address) { Time = new FakeTimeProvider(DateTimeOffset.UtcNow.AddHours(1)) };
        await using (var between = new RunningPlanner(settings))
        {
            await between.ConnectOnFakeTimeAsync();
        }

        await using var successor = new RunningPlanner(settings);
        await successor.ConnectOnFakeTimeAsync();
        await frozen.SignalAsync("CONT");
        await frozen.ExitsAsync(2);
        Assert.Contains("another planner is running the mission", frozen.Log);

        await using var fleet = new RunningFleet(new MissionSetup(Trees.Path(4), 1), broker.Address);
        await fleet.CompletesAsync();
        Assert.IsTrue((await successor.StatusAsync()).Complete);
    }

    private static JsonElement Json(string text) => JsonSerializer.Deserialize<JsonElement>(text);

    private static string Text(World maze)
    {
        using var text = new StringWriter { NewLine = "\n" };
        MazeTextWriter.Write(text, maze.Grid!, maze.CellOf(World.Root));
        return text.ToString();
    }

    private static async Task GrantsAsync(BrokerAddress broker, int count)
    {
        using var probe = await Probe.ConnectAsync(broker, "probe", new Topics("default").Prefix + "down/+");
        await Eventually.True(() => probe.Heard.Count(reply => (reply.Payload[0] & 15) == (int)ReplyKind.Go) >= count, "moves are granted");
    }
}
