using System.Buffers;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Threading.Channels;
using Bfdn.Planner;
using Bfdn.Planner.Mqtt;
using Bfdn.Protocol;
using MQTTnet;
using MQTTnet.Exceptions;

namespace Bfdn.Emulator.Hil;

/// <summary>
/// The emulator's connection to the boards of one mission. It reconnects when the broker restarts; what was lost
/// meanwhile does no harm, because boards repeat themselves until they are answered.
/// </summary>
internal sealed class Switchboard : IAsyncDisposable
{
    private const int PollMs = 100;

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentDictionary<string, BoardLine> _lines = [];
    private readonly Channel<MqttApplicationMessage> _outbox =
        Channel.CreateBounded<MqttApplicationMessage>(new BoundedChannelOptions(MissionOptions.FleetLimit) { FullMode = BoundedChannelFullMode.DropOldest });

    // Not from the seed: a board must be able to tell this run from the last.
    private readonly int _session = RandomNumberGenerator.GetInt32(1, int.MaxValue);
    private readonly CancellationTokenSource _closing = new();
    private readonly BrokerAddress _broker;
    private readonly Topics _topics;
    private Task _sending = Task.CompletedTask;
    private Task _redialling = Task.CompletedTask;

    private Switchboard(BrokerAddress broker, string mission)
    {
        (_broker, _topics) = (broker, new Topics(mission));
        _client.ApplicationMessageReceivedAsync += Hear;
    }

    private string UpPrefix => _topics.Prefix + "up/";

    public static async Task<Switchboard> ConnectAsync(BrokerAddress broker, string mission, CancellationToken cancel)
    {
        var switchboard = new Switchboard(broker, mission);
        try
        {
            await switchboard.DialAsync(cancel);
        }
        catch (MqttCommunicationException problem)
        {
            await switchboard.DisposeAsync();
            cancel.ThrowIfCancellationRequested();
            throw new InputException($"cannot connect to the broker at {broker}: {problem.GetBaseException().Message.TrimEnd('.')}.", problem);
        }

        (switchboard._sending, switchboard._redialling) = (switchboard.SendAsync(), switchboard.RedialAsync());
        return switchboard;
    }

    /// <summary>The first boards that are ready, by name. There are too few if the time ran out.</summary>
    public async Task<List<BoardLine>> AwaitBoardsAsync(int count, TimeSpan patience, CancellationToken cancel)
    {
        for (long end = Environment.TickCount64 + (long)patience.TotalMilliseconds; ; await Task.Delay(PollMs, cancel))
        {
            List<BoardLine> ready = [.. _lines.Values.Where(line => line.IsReady).OrderBy(line => line.Name, StringComparer.Ordinal).Take(count)];
            if (ready.Count == count || Environment.TickCount64 >= end)
            {
                return ready;
            }
        }
    }

    /// <summary>What was heard, for when boards are missing.</summary>
    public string Describe()
    {
        string Names(bool ready) => string.Join(", ", _lines.Values.Where(line => line.IsReady == ready).Select(line => line.Name).Order().Take(8));
        return $"on {UpPrefix}+ at {_broker}"
            + (Names(true) is { Length: > 0 } ready ? $"; ready: {ready}" : "")
            + (Names(false) is { Length: > 0 } others ? $"; heard, but not set to body = desk: {others}" : "");
    }

    public async ValueTask DisposeAsync()
    {
        // The last replies tell the boards that the mission is complete.
        _outbox.Writer.Complete();
        _closing.CancelAfter(TimeSpan.FromSeconds(2));
        await _sending;
        await _closing.CancelAsync();
        await _redialling;
        await _client.TryDisconnectAsync();
        _client.Dispose();
        _closing.Dispose();
    }

    private static async Task TryAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception problem) when (problem is MqttCommunicationException or OperationCanceledException or InvalidOperationException)
        {
            // An outage that lasts ends the mission as a board that does not answer.
        }
    }

    private Task DialAsync(CancellationToken cancel) =>
        _client.DialAsync(_broker.ClientOptions($"bfdn-rig-{_session:x8}").Build(), [UpPrefix + "+"], cancel);

    private async Task RedialAsync()
    {
        while (!_closing.IsCancellationRequested)
        {
            await TryAsync(() => _client.IsConnected ? Task.CompletedTask : DialAsync(_closing.Token));
            await TryAsync(() => Task.Delay(5 * PollMs, _closing.Token));
        }
    }

    private async Task SendAsync()
    {
        await foreach (MqttApplicationMessage message in _outbox.Reader.ReadAllAsync())
        {
            await TryAsync(() => _client.PublishAsync(message, _closing.Token));
        }
    }

    private Task Hear(MqttApplicationMessageReceivedEventArgs received)
    {
        MqttApplicationMessage message = received.ApplicationMessage;
        string name = message.Topic[UpPrefix.Length..];
        if (Topics.IsName(name) && !message.Retain && message.Payload.Length <= byte.MaxValue
            && (_lines.Count < MissionOptions.FleetLimit || _lines.ContainsKey(name)))
        {
            _lines.GetOrAdd(name, NewLine).Hear(message.Payload.ToArray());
        }

        return Task.CompletedTask;
    }

    private BoardLine NewLine(string name) =>
        new(name, _session, payload => _outbox.Writer.TryWrite(new MqttApplicationMessage { Topic = _topics.Down(name), PayloadSegment = payload }));
}
