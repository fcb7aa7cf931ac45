using System.Buffers;
using System.Security.Cryptography;
using Bfdn.Hosting.Mqtt;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using MQTTnet;

namespace Bfdn.Hosting.Service;

/// <summary>The planner's end of MQTT. It puts what comes into the queue, and holds replies back until <see cref="Publish"/>.</summary>
internal sealed class MqttGateway : IOutbox, IAsyncDisposable
{
    /// <summary>The report of a node with the most ports that the protocol allows.</summary>
    public static readonly int LongestRequest = Request.MaxSize(Ports.MaxDegree);

    /// <summary>A robot that is paused in a move gets no replies, so the state is repeated to show that the planner is there.</summary>
    public static readonly TimeSpan RepeatPauseEvery = TimeSpan.FromSeconds(4);

    private readonly Topics _topics;
    private readonly string _up;
    private readonly MessageQueue _queue;
    private readonly HostCounters _counters;
    private readonly Lease _lease;
    private readonly MqttConnection _link;
    private readonly List<MqttApplicationMessage> _replies = [];
    private readonly TimeProvider _time;
    private (int Connection, int MissionId, MissionPhase Phase) _announced;
    private long _announcedAt;

    public MqttGateway(HostSettings settings, MessageQueue queue, HostCounters counters, Action<string?> linkChanged)
    {
        _topics = new Topics(settings.Mission);
        _time = settings.Time;
        _queue = queue;
        _counters = counters;
        _up = _topics.Prefix + "up/";

        // Presence is not read: a will says only that a connection has dropped, and the robot may be back in a second.
        // A client id that cannot be guessed cannot be taken over.
        string id = RandomNumberGenerator.GetHexString(14, lowercase: true);
        _lease = new Lease(settings, _topics.Prefix + "planner", id, message => _link!.Send(message));
        _link = new MqttConnection(settings.Broker, $"planner-{id}")
        {
            Filters = [_lease.Release.Topic, _up + "+"],
            Will = _lease.Release,
            Received = Route,
            Greet = _lease.TakeAsync,
            QueueLength = MessageQueue.Capacity,
            Changed = problem =>
            {
                if (problem is not null)
                {
                    _lease.Lapse();
                }

                linkChanged(problem);
                queue.Wake();
            },
        };
    }

    public bool IsUp => _link.Connection != 0;

    /// <summary>The reason in the latest reply, if that was a hold.</summary>
    public HoldReason LastHold =>
        new Reply() is var reply && _replies is [.., var last] && reply.Read(last.Payload.ToArray(), (int)last.Payload.Length, 0)
            ? reply.Reason
            : HoldReason.None;

    public void Start() => _link.Start();

    /// <summary>Throws if the broker or another planner has turned this one away.</summary>
    public void ThrowIfRefused()
    {
        _lease.ThrowIfLost();
        if (_link.Running.IsFaulted)
        {
            _link.Running.GetAwaiter().GetResult();
        }
    }

    public void Send(string robot, byte[] payload, int length) =>
        _replies.Add(MqttConnection.Plain(_topics.Down(robot), payload[..length]));

    /// <summary>Lets the replies go, and the state too if it is news. A broker that has restarted may have lost it.</summary>
    public void Publish(int missionId, MissionPhase phase)
    {
        if (!_lease.Confirm())
        {
            _counters.RepliesDropped += _replies.Count;
            _replies.Clear();
            return;
        }

        int connection = _link.Connection;
        bool repeat = phase == MissionPhase.Paused && _time.GetElapsedTime(_announcedAt) >= RepeatPauseEvery;
        if (connection != 0 && (repeat || _announced != (connection, missionId, phase)))
        {
            byte[] state = new byte[StateMessage.Size];
            StateMessage.Write(state, missionId, phase);
            _announced = _link.Send(MqttConnection.Retained(_topics.State, state)) ? (connection, missionId, phase) : default;
            _announcedAt = _time.GetTimestamp();
        }

        for (int index = 0; index < _replies.Count; index++)
        {
            _counters.RepliesDropped += _link.Send(_replies[index], moreFollows: index + 1 < _replies.Count) ? 0 : 1;
        }

        _replies.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        if (_lease.IsHeld)
        {
            _lease.Lapse();
            _link.Send(_lease.Release);
        }

        await _link.LeaveAsync();
        await _link.DisposeAsync();
    }

    private void Route(MqttApplicationMessage message)
    {
        string topic = message.Topic;
        if (!topic.StartsWith(_up, StringComparison.Ordinal))
        {
            _lease.Hear(message);
            return;
        }

        // What the broker had retained may be of an earlier mission.
        if (message.Retain || !_lease.IsHeld)
        {
            return;
        }

        string robot = topic[(topic.LastIndexOf('/') + 1)..];
        if (message.Payload.Length > LongestRequest)
        {
            _counters.Count(DropReason.Oversized);
        }
        else if (!Topics.IsName(robot))
        {
            _counters.Count(RequestOutcome.Malformed);
        }
        else if (!_queue.Post(new InboundMessage(robot, message.Payload.ToArray())))
        {
            _counters.Count(DropReason.Flood);
        }
    }
}
