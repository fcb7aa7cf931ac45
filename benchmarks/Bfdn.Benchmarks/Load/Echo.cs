using Bfdn.Hosting.Mqtt;
using MQTTnet;

namespace Bfdn.Benchmarks.Load;

/// <summary>The yardstick: bare MQTTnet clients that each send 9 bytes, as a visit is, to one client that sends them back.</summary>
internal static class Echo
{
    public static async Task<Measurement> MeasureAsync(BrokerAddress broker, int robots)
    {
        var watches = new Stopwatches(robots);
        List<IMqttClient> clients = [];
        string root = $"bfdn/1/echo-{Guid.NewGuid().ToString()[..8]}/";
        async Task ConnectAsync(string name, string filter, Func<IMqttClient, MqttApplicationMessage, Task> received)
        {
            IMqttClient client = new MqttClientFactory().CreateMqttClient();
            clients.Add(client);
            client.ApplicationMessageReceivedAsync += message => received(client, message.ApplicationMessage);

            // The same sockets as the planner's and its robots'.
            MqttClientOptions options = broker.ClientOptions($"echo-{name}").Build();
            ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = MqttConnection.SocketBufferBytes;
            await client.ConnectAsync(options);
            await client.SubscribeAsync(root + filter);
        }

        Task AskAsync(IMqttClient client, int robot)
        {
            watches.Asked(robot);
            return client.PublishAsync(MqttConnection.Plain($"{root}up/{robot}", new byte[9]));
        }

        try
        {
            await ConnectAsync("server", "up/+", (server, request) =>
                server.PublishAsync(
                    new MqttApplicationMessage { Topic = request.Topic.Replace("/up/", "/down/"), Payload = request.Payload }));
            foreach (int robot in Enumerable.Range(0, robots))
            {
                await ConnectAsync($"{robot}", $"down/{robot}", (client, _) =>
                {
                    watches.Answered(robot);
                    return AskAsync(client, robot);
                });
            }

            await Task.WhenAll(clients.Skip(1).Select(AskAsync));
            return await watches.MeasureAsync();
        }
        finally
        {
            clients.ForEach(client => client.Dispose());
        }
    }
}
