using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using Bfdn.Emulator.Transports;
using Bfdn.Hosting.Mqtt;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Hosting.Fleets;

/// <summary>An MQTT connection for each robot, as a board has, with the link's faults on its requests and replies.</summary>
internal sealed class FleetConnections : IAsyncDisposable
{
    private readonly Topics _topics;
    private readonly string[] _names;
    private readonly string[] _up;
    private readonly MqttConnection[] _links;
    private readonly SemaphoreSlim _connectLimit = new(32);
    private readonly BlockingCollection<(int Robot, byte[] Payload, bool IsState, bool Retained)> _heard = [];
    private readonly LossyChannel _lossyUp;
    private readonly LossyChannel _lossyDown;

    /// <param name="linkChanged">Told of the first robot's link; the others fare alike.</param>
    public FleetConnections(
        FleetSettings settings, string[] names, LinkFaults faults, SeededRandom random, Delivery reply, Action<string?> linkChanged)
    {
        _topics = new Topics(settings.Mission);
        _names = names;
        _up = [.. names.Select(_topics.Up)];
        _lossyUp = new LossyChannel(
            faults, random, (robot, payload, length) => _links![robot].Send(MqttConnection.Plain(_up[robot], payload[..length])));
        _lossyDown = new LossyChannel(faults, random, reply);
        string state = _topics.State;
        _links = [.. names.Select((name, robot) => new MqttConnection(settings.Broker, name)
        {
            Filters = [_topics.Down(name), state],
            Will = Presence(robot, Topics.Offline),
            Received = message => _heard.Add((robot, message.Payload.ToArray(), message.Topic == state, message.Retain)),
            Greet = _ => Task.FromResult(_links![robot].Send(Presence(robot, Topics.Online))),
            Changed = robot == 0 ? linkChanged : null,
            ConnectLimit = _connectLimit,
        })];
    }

    public void Start() => Array.ForEach(_links, link => link.Start());

    public bool IsUp(int robot) => _links[robot].Connection != 0;

    public void Send(int robot, byte[] payload, int length) => _lossyUp.Send(robot, payload, length);

    public void Cut(int robot) => _links[robot].Cut();

    /// <summary>Hands over what has come, after waiting for something for at most so long.</summary>
    /// <param name="state">Takes a robot, a state message, and whether the broker had it in store.</param>
    public void Listen(int waitMs, long nowMs, Action<int, byte[], bool> state)
    {
        _lossyUp.AdvanceTo(nowMs);
        _lossyDown.AdvanceTo(nowMs);
        for (int left = _links.Length; left > 0 && _heard.TryTake(out var message, waitMs); left--)
        {
            waitMs = 0;
            if (message.IsState)
            {
                state(message.Robot, message.Payload, message.Retained);
            }
            else
            {
                _lossyDown.Send(message.Robot, message.Payload, message.Payload.Length);
            }
        }
    }

    /// <summary>Throws if the broker has turned a robot away.</summary>
    public void ThrowIfRefused() => Array.Find(_links, link => link.Running.IsFaulted)?.Running.GetAwaiter().GetResult();

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_links.Select(async (link, robot) =>
        {
            // These names are never used again, so they are taken out of the broker's store.
            link.Send(Presence(robot, Topics.Offline));
            link.Send(Presence(robot, ""));
            await link.LeaveAsync();
            await link.DisposeAsync();
        }));
        _connectLimit.Dispose();
        _heard.Dispose();
    }

    private MQTTnet.MqttApplicationMessage Presence(int robot, string word) =>
        MqttConnection.Retained(_topics.Presence(_names[robot]), Encoding.ASCII.GetBytes(word));
}
