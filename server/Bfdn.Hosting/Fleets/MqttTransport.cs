using System.Buffers;
using System.Collections.Concurrent;
using Bfdn.Emulator.Transports;
using Bfdn.Hosting.Mqtt;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Fleets;

/// <summary>
/// Sends every message through a broker, over one connection for each robot and one for the planner. What arrives is
/// handed over in the order it was sent, so a mission makes the same moves as it does in process.
/// </summary>
public sealed class MqttTransport : ITransport, IAsyncDisposable
{
    /// <summary>Brokers drop what exceeds 1,000 messages queued for one client.</summary>
    private const int MostInFlight = 500;

    private const int NudgeAfterMs = 2;
    private const int GiveUpAfterMs = 30_000;

    private readonly BrokerAddress _broker;
    private readonly CancellationToken _cancel;
    private readonly List<MqttConnection> _clients = [];
    private readonly Queue<Route> _upward = new();
    private readonly Queue<Route> _downward = new();
    private readonly List<Route> _up = [];
    private readonly List<Route> _down = [];
    private volatile string? _linkProblem;
    private Delivery? _toPlanner;
    private Delivery? _toRobot;

    private MqttTransport(BrokerAddress broker, CancellationToken cancel)
    {
        _broker = broker;
        _cancel = cancel;
    }

    public static async Task<MqttTransport> ConnectAsync(BrokerAddress broker, string mission, int robots, CancellationToken cancel)
    {
        var transport = new MqttTransport(broker, cancel);
        try
        {
            await transport.ConnectAllAsync(new Topics(mission), mission, robots);
            return transport;
        }
        catch
        {
            await transport.DisposeAsync();
            throw;
        }
    }

    public void Attach(Delivery toPlanner, Delivery toRobot)
    {
        _toPlanner = toPlanner;
        _toRobot = toRobot;
    }

    public void SendUp(int robot, byte[] payload, int length) => Send(_up[robot], payload, length, _upward, _toPlanner!);

    public void SendDown(int robot, byte[] payload, int length) => Send(_down[robot], payload, length, _downward, _toRobot!);

    public void Flush()
    {
        HandOver(_upward, _toPlanner!);
        HandOver(_downward, _toRobot!);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (MqttConnection client in _clients)
        {
            await client.LeaveAsync();
            await client.DisposeAsync();
        }
    }

    private async Task ConnectAllAsync(Topics topics, string mission, int robots)
    {
        var inboxes = new ConcurrentDictionary<string, BlockingCollection<byte[]>>();
        MqttConnection planner = await ConnectOneAsync($"{mission}-planner", topics.Prefix + "up/+", inboxes);
        for (int robot = 0; robot < robots; robot++)
        {
            string name = $"{robot + 1}";
            string up = topics.Up(name);
            string down = topics.Down(name);
            MqttConnection client = await ConnectOneAsync($"{mission}-{name}", down, inboxes);
            _up.Add(new Route(robot, up, client, planner, inboxes[up] = []));
            _down.Add(new Route(robot, down, planner, client, inboxes[down] = []));
        }
    }

    private async Task<MqttConnection> ConnectOneAsync(
        string clientId, string filter, ConcurrentDictionary<string, BlockingCollection<byte[]>> inboxes)
    {
        var client = new MqttConnection(_broker, clientId)
        {
            Filters = [filter],
            Received = message => inboxes.GetValueOrDefault(message.Topic)?.Add(message.Payload.ToArray()),
            Changed = problem => _linkProblem ??= problem,
            QueueLength = 2 * MostInFlight,
        };
        _clients.Add(client);
        await client.StartAndConnectAsync(_cancel);
        return client;
    }

    private void Send(Route route, byte[] payload, int length, Queue<Route> inFlight, Delivery deliver)
    {
        route.Sender.Send(MqttConnection.Plain(route.Topic, payload[..length]));
        inFlight.Enqueue(route);
        if (inFlight.Count >= MostInFlight)
        {
            HandOver(inFlight, deliver);
        }
    }

    private void HandOver(Queue<Route> inFlight, Delivery deliver)
    {
        while (inFlight.TryDequeue(out Route? route))
        {
            byte[]? payload;
            for (int waitMs = NudgeAfterMs; !route.Inbox.TryTake(out payload, waitMs, _cancel); waitMs *= 2)
            {
                if (_linkProblem is not null)
                {
                    throw new InputException($"lost the connection to the broker at {_broker}: {_linkProblem}");
                }

                if (waitMs > GiveUpAfterMs / 2)
                {
                    throw new InputException(
                        $"the broker at {_broker} did not deliver a message on {route.Topic}. Do its access rules allow that topic?");
                }

                // A broker that uses Nagle's algorithm holds a message until its last is acknowledged, which the kernel
                // puts off for 40 ms unless it has something to send. This goes to a topic that nobody reads, for an answer
                // would be held in its turn. It also shows up a dead connection.
                route.Receiver.Send(MqttConnection.Plain(route.Topic + "/nudge", []));
            }

            deliver(route.Robot, payload, payload.Length);
        }
    }

    private sealed record Route(
        int Robot, string Topic, MqttConnection Sender, MqttConnection Receiver, BlockingCollection<byte[]> Inbox);
}
