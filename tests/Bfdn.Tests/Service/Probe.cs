using System.Buffers;
using System.Collections.Concurrent;
using Bfdn.Hosting.Mqtt;
using MQTTnet;

namespace Bfdn.Tests.Service;

/// <summary>A plain MQTT client that keeps what it hears.</summary>
internal sealed class Probe : IDisposable
{
    public IMqttClient Client { get; } = new MqttClientFactory().CreateMqttClient();

    public ConcurrentQueue<(string Topic, byte[] Payload)> Heard { get; } = [];

    public static Task<Probe> ConnectAsync(BrokerAddress broker, string clientId, params string[] filters) =>
        ConnectAsync(broker.ClientOptions(clientId), filters);

    public static async Task<Probe> ConnectAsync(MqttClientOptionsBuilder options, params string[] filters)
    {
        var probe = new Probe();
        probe.Client.ApplicationMessageReceivedAsync += received =>
        {
            probe.Heard.Enqueue((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        await probe.Client.ConnectAsync(options.WithTimeout(Eventually.Limit).Build());
        foreach (var filter in filters)
        {
            await probe.Client.SubscribeAsync(filter);
        }

        return probe;
    }

    /// <summary>Returns once the broker has dealt with the message.</summary>
    public Task SendAsync(string topic, byte[] payload, bool retain = false) =>
        Client.PublishBinaryAsync(topic, payload, MQTTnet.Protocol.MqttQualityOfServiceLevel.AtLeastOnce, retain);

    public Task HearsAsync(string topic) => Eventually.True(() => Heard.Any(message => message.Topic == topic), $"a message on {topic}");

    public void Dispose() => Client.Dispose();
}
