using System.Buffers;
using System.Net;
using Bfdn.Emulator.Scenarios;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Generators;
using MQTTnet.Server;

namespace Bfdn.Tests.Service;

/// <summary>A broker can lose a retained state that is published while a robot subscribes.</summary>
[TestClass]
public sealed class LostStateTests
{
    [TestMethod]
    public async Task A_fleet_that_has_explored_succeeds_though_the_first_state_it_hears_is_complete()
    {
        var options = new MqttServerOptionsBuilder().WithDefaultEndpoint().WithDefaultEndpointPort(0)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback).WithDefaultEndpointBoundIPV6Address(IPAddress.None).Build();
        using var server = new MqttServerFactory().CreateMqttServer(options);
        var lost = 0;
        server.InterceptingPublishAsync += sent =>
        {
            var payload = sent.ApplicationMessage.Payload.ToArray();
            if (sent.ApplicationMessage.Retain && StateMessage.Read(payload, payload.Length, out _) == MissionPhase.Running)
            {
                sent.ProcessPublish = false;
                Interlocked.Increment(ref lost);
            }

            return Task.CompletedTask;
        };
        await server.StartAsync();

        var broker = new BrokerAddress("127.0.0.1", options.DefaultEndpointOptions.Port);
        await using var planner = new RunningPlanner(new HostSettings(broker));
        await using var fleet = new RunningFleet(new MissionSetup(Mazes.WithLoops(4, 4, 2, seed: 1), 2), broker);
        Assert.AreEqual(16, (await fleet.CompletesAsync()).Visited);
        Assert.IsGreaterThan(0, lost);
    }
}
