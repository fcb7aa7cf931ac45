using System.Net;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Sessions;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bfdn.Tests.Service;

[TestClass]
public sealed class OperatorTests
{
    private const string Token = "0123456789abcdef";

    [TestMethod]
    public async Task The_operator_pauses_recalls_carries_back_and_resumes()
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(new HostSettings(broker.Address));
        await using var http = await ListenAsync(planner);
        async Task<string> Say(params string[] args)
        {
            var run = await ToolRun.Of([.. args, "--http", $"{http.Url}"]);
            Assert.AreEqual(0, run.Exit, run.Error);
            return run.Out;
        }

        // The lone robot is stranded by its reboot, so the mission cannot run away from the test.
        var world = Mazes.WithLoops(6, 6, 3, seed: 2);
        await using var fleet =
            new RunningFleet(new MissionSetup(world, 1) { Events = [new ScenarioEvent(6, EventKind.Reboot)] }, broker.Address);
        var name = fleet.Fleet.Robots[0].Name;
        await planner.UntilAsync(mission => mission.Sessions is [{ Presence: Presence.Stranded }], "the robot is stranded");
        Assert.MatchesRegex($@"{name}\s+stranded\s+-?\d+,-?\d+", await Say("status"));
        (await ToolRun.Of("carried-back", "nobody", "--http", $"{http.Url}")).AssertRefused("no robot of that name");

        Assert.AreEqual("The mission 'default' is paused.\n", await Say("pause"));
        await Say("carried-back", name);
        await planner.UntilAsync(
            mission => mission.Sessions[0].Held == Bfdn.Protocol.HoldReason.Paused, "the robot has joined again, and is held");
        Assert.AreEqual((0, 5), (fleet.Fleet.Referee.Positions[0], fleet.Fleet.Referee.Moves));

        Assert.Contains("\"recalled\":true", await Say("recall", "--json"));
        await planner.UntilAsync(mission => mission.Sessions[0].Held == Bfdn.Protocol.HoldReason.Wait, "the robot is kept at the root");
        await Say("resume");
        await fleet.CompletesAsync();
        await planner.DoAsync(mission => Fleet.AssertExactMap(mission, world));

        var metrics = await (await SendAsync(http, "GET /metrics")).Content.ReadAsStringAsync();
        Assert.Contains("bfdn_phase{phase=\"complete\"} 1\n", metrics);
        Assert.Contains($"bfdn_nodes_visited {world.NodeCount}\n", metrics);
    }

    [TestMethod]
    public async Task Health_follows_the_broker()
    {
        var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(new HostSettings(broker.Address));
        await using var http = await ListenAsync(planner);
        await Eventually.True(async () => (await SendAsync(http, "GET /health")).StatusCode == HttpStatusCode.OK, "healthy");
        await broker.DisposeAsync();
        await Eventually.True(
            async () => (await SendAsync(http, "GET /health")).StatusCode == HttpStatusCode.ServiceUnavailable, "unhealthy");
        Assert.Contains("have not been told", (await ToolRun.Of("pause", "--http", $"{http.Url}")).Error);
    }

    [TestMethod]
    [DataRow(null, "POST /api/1/pause", 200, "X-Bfdn: 1")]
    [DataRow(null, "POST /api/1/pause", 200, "X-Bfdn: 1", "Host: localhost:1", "Origin: http://localhost:1")]
    [DataRow(null, "POST /api/1/pause", 403)]
    [DataRow(null, "GET /api/1/pause", 405, "X-Bfdn: 1")]
    [DataRow(null, "OPTIONS /api/1/pause", 403, "Origin: http://other.example", "Access-Control-Request-Headers: x-bfdn")]
    [DataRow(null, "POST /api/1/pause", 403, "X-Bfdn: 1", "Origin: http://other.example")]
    [DataRow(null, "POST /api/1/pause", 403, "X-Bfdn: 1", "Origin: null")]
    [DataRow(null, "POST /api/1/pause", 403, "X-Bfdn: 1", "Host: rebound.example", "Origin: http://rebound.example")]
    [DataRow(null, "GET /api/1/status", 403, "Host: rebound.example")]
    [DataRow(Token, "POST /api/1/pause", 200, "X-Bfdn: 1", "Host: planner.example", "Authorization: Bearer " + Token)]
    [DataRow(Token, "POST /api/1/pause", 401, "X-Bfdn: 1", "Authorization: Bearer fedcba9876543210")]
    [DataRow(Token, "POST /api/1/pause?token=" + Token, 401, "X-Bfdn: 1")]
    [DataRow(Token, "GET /metrics", 401)]
    public async Task Only_the_operator_reaches_the_controls(string? token, string request, int status, params string[] headers)
    {
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(new HostSettings(broker.Address));
        await using var http = await ListenAsync(planner, token);
        Assert.AreEqual(status, (int)(await SendAsync(http, request, headers)).StatusCode);
        Assert.AreEqual(status == 200, await planner.Host.InvokeAsync(mission => mission.Paused));
    }

    [TestMethod]
    public async Task A_token_is_taken_from_a_file_or_from_a_link_that_leaves_a_cookie()
    {
        using var scratch = new Scratch();
        await using var broker = await EmbeddedBroker.StartAsync();
        await using var planner = new RunningPlanner(new HostSettings(broker.Address));
        await using var http = await ListenAsync(planner, Token);
        (await ToolRun.Of("status", "--http", $"{http.Url}")).AssertRefused("needs its token:");
        (await ToolRun.Of("status", "--http", $"{http.Url}", "--token-file", scratch.Write("old-token", "fedcba9876543210")))
            .AssertRefused("the one given is another");
        Assert.AreEqual(
            0, (await ToolRun.Of("status", "--http", $"{http.Url}", "--token-file", scratch.Write("token", Token + "\n"))).Exit);

        var cookie = (await SendAsync(http, $"GET /api/1/status?token={Token}")).Headers.GetValues("Set-Cookie").Single();
        Assert.Contains("samesite=strict", cookie);
        Assert.AreEqual(
            HttpStatusCode.Forbidden, (await SendAsync(http, "POST /api/1/pause", $"Cookie: {cookie.Split(';')[0]}")).StatusCode);
        Assert.AreEqual(
            HttpStatusCode.OK, (await SendAsync(http, "POST /api/1/pause", $"Cookie: {cookie.Split(';')[0]}", "X-Bfdn: 1")).StatusCode);
    }

    [TestMethod]
    public async Task Only_a_port_that_was_asked_for_must_be_free()
    {
        using var taken = ListeningSocket.TryOpen(new IPEndPoint(IPAddress.Loopback, 0), "the test")!;
        var at = (IPEndPoint)taken.LocalEndPoint!;
        await using var moved = new HttpHost(new HttpSettings(at, OrAnyPort: true), NullLoggerFactory.Instance);
        Assert.AreNotEqual(at.Port, moved.Url.Port);
        (await ToolRun.Of("serve", "--listen", "mqtt://127.0.0.1:0", "--http", $"http://{at}")).AssertRefused($"{at} is in use");
        (await ToolRun.Of("serve", "--listen", $"mqtt://{at}")).AssertRefused($"{at} is in use", "--broker");
    }

    [TestMethod]
    [DataRow("needs --accounts", "serve", "--listen", "mqtt://0.0.0.0:0")]
    [DataRow("needs a token", "serve", "--listen", "mqtt://127.0.0.1:0", "--http", "http://0.0.0.0:0")]
    [DataRow("--certificate", "serve", "--listen", "mqtts://127.0.0.1:0")]
    [DataRow("no such file", "serve", "--listen", "mqtt://127.0.0.1:0", "--accounts", "missing")]
    [DataRow("needs an IP address", "serve", "--listen", "mqtt://planner.example:0")]
    [DataRow("--mission takes", "serve", "--mission", "a/#")]
    [DataRow("learns no map", "serve", "--junctions", "tags", "--map", "/dev/null")]
    [DataRow("a folder that exists", "serve", "--state", "missing/state.db")]
    [DataRow("--broker", "fleet", "maze.txt")]
    [DataRow("a robot's name", "carried-back", "../pause")]
    public async Task What_is_unsafe_or_unusable_is_refused_before_anything_listens(string words, params string[] args) =>
        (await ToolRun.Of(args).WaitAsync(Eventually.Limit)).AssertRefused(words);

    private static async Task<HttpHost> ListenAsync(RunningPlanner planner, string? token = null)
    {
        var http = new HttpHost(new HttpSettings(new IPEndPoint(IPAddress.Loopback, 0), token), NullLoggerFactory.Instance);
        OperatorRoutes.Map(http.Routes, planner.Host, null);
        await http.StartAsync();
        return http;
    }

    private static async Task<HttpResponseMessage> SendAsync(HttpHost http, string line, params string[] headers)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false });
        using var request = new HttpRequestMessage(new HttpMethod(line.Split(' ')[0]), new Uri(http.Url, line.Split(' ')[1]));
        Array.ForEach(headers, header => request.Headers.Add(header.Split(": ")[0], header.Split(": ")[1]));
        return await client.SendAsync(request);
    }
}
