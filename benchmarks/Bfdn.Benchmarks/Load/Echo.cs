using System.Buffers;
using System.Collections.Concurrent;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using MQTTnet;

namespace Bfdn.Benchmarks.Load;

/// <summary>
/// The yardstick: robots that each send 9 bytes, as a visit is, to a server that sends them back. Both have the connections of
/// the real fleet and planner, and like them take messages on one thread each. The server writes a batch at once.
/// </summary>
internal static class Echo
{
    public static async Task<Measurement> MeasureAsync(BrokerAddress broker, int robots)
    {
        var watches = new Stopwatches(robots);
        string root = $"bfdn/1/echo-{Guid.NewGuid().ToString()[..8]}/";
        using BlockingCollection<MqttApplicationMessage> requests = [];
        using BlockingCollection<int> answered = [];
        using var stop = new CancellationTokenSource();
        var server = new MqttConnection(broker, "echo-server")
        {
            Filters = [root + "up/+"],
            Received = request => requests.Add(MqttConnection.Plain(request.Topic.Replace("/up/", "/down/"), request.Payload.ToArray())),
            QueueLength = MessageQueue.Capacity,
        };
        MqttConnection[] clients = [.. Enumerable.Range(0, robots).Select(robot => new MqttConnection(broker, $"echo-{robot}")
        {
            Filters = [$"{root}down/{robot}"],
            Received = _ => answered.Add(robot),
        })];
        string[] topics = [.. Enumerable.Range(0, robots).Select(robot => $"{root}up/{robot}")];

        void Ask(int robot)
        {
            watches.Asked(robot);
            clients[robot].Send(MqttConnection.Plain(topics[robot], new byte[9]));
        }

        Task[] loops =
        [
            ConsumeAsync(requests, reply => server.Send(reply, moreFollows: requests.Count > 0), stop.Token),
            ConsumeAsync(
                answered,
                robot =>
                {
                    watches.Answered(robot);
                    Ask(robot);
                },
                stop.Token),
        ];
        try
        {
            foreach (MqttConnection connection in clients.Prepend(server))
            {
                await connection.StartAndConnectAsync(stop.Token);
            }

            Enumerable.Range(0, robots).ToList().ForEach(Ask);
            return await watches.MeasureAsync();
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.WhenAll(clients.Prepend(server).Select(connection => connection.DisposeAsync().AsTask()));
        }
    }

    private static Task ConsumeAsync<T>(BlockingCollection<T> items, Action<T> take, CancellationToken cancel) => Task.Factory.StartNew(
        () =>
        {
            foreach (T item in items.GetConsumingEnumerable(cancel))
            {
                take(item);
            }
        },
        cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
