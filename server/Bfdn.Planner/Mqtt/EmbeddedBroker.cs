using System.Net;
using MQTTnet.Server;

namespace Bfdn.Planner.Mqtt;

/// <summary>A broker inside this process, on a free loopback port.</summary>
internal sealed class EmbeddedBroker(MqttServer server, BrokerAddress address) : IAsyncDisposable
{
    public BrokerAddress Address => address;

    public static async Task<EmbeddedBroker> StartAsync()
    {
        // Unless both families are set, MQTTnet listens on every interface.
        MqttServerOptions options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithDefaultEndpointPort(0)
            .Build();
        MqttServer server = new MqttServerFactory().CreateMqttServer(options);
        await server.StartAsync();
        return new EmbeddedBroker(server, new BrokerAddress(IPAddress.Loopback.ToString(), options.DefaultEndpointOptions.Port));
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }
}
