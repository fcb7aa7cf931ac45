using System.Security.Authentication;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace Bfdn.Hosting.Mqtt;

/// <summary>
/// A connection to a broker that comes back by itself. Sending never blocks: what cannot go now is dropped, for every
/// request is repeated until it is answered. Disposing it without <see cref="LeaveAsync"/> lets the will go out.
/// </summary>
internal sealed class MqttConnection(BrokerAddress broker, string clientId) : IAsyncDisposable
{
    /// <summary>MQTTnet's own 8 KiB cannot hold a batch of replies.</summary>
    public const int SocketBufferBytes = 256 << 10;

    private const int FirstRetryMs = 50;
    private const int SlowestRetryMs = 1000;
    private static readonly TimeSpan PingEvery = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan FarewellPatience = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<string?> _firstTry = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Channel<(MqttApplicationMessage Message, bool MoreFollows)>? _outbox;
    private volatile int _connection;
    private int _connections;

    public required IReadOnlyList<string> Filters { get; init; }

    public MqttApplicationMessage? Will { get; init; }

    /// <summary>Called on a pool thread, one message at a time.</summary>
    public required Action<MqttApplicationMessage> Received { get; init; }

    /// <summary>Runs on each new connection, after subscribing. An <see cref="InputException"/> ends the link.</summary>
    public Func<CancellationToken, Task> Greet { get; init; } = _ => Task.CompletedTask;

    /// <summary>Told null when the link comes up, and the reason when it is lost or an attempt fails.</summary>
    public Action<string?>? Changed { get; init; }

    public int QueueLength { get; init; } = 32;

    /// <summary>Shared by many links, it keeps them from overrunning the broker's backlog of connections.</summary>
    public SemaphoreSlim? ConnectLimit { get; init; }

    /// <summary>Counts the connections made, from 1. It is 0 while the link is down.</summary>
    public int Connection => _connection;

    /// <summary>Fails with an <see cref="InputException"/> when trying again cannot help.</summary>
    public Task Running { get; private set; } = Task.CompletedTask;

    /// <summary>Traffic: at most once.</summary>
    public static MqttApplicationMessage Plain(string topic, byte[] payload) => new() { Topic = topic, PayloadSegment = payload };

    /// <summary>A standing fact: at least once, and kept by the broker. An empty payload erases it.</summary>
    public static MqttApplicationMessage Retained(string topic, byte[] payload) =>
        new() { Topic = topic, PayloadSegment = payload, QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce, Retain = true };

    public void Start() => Running = Task.Run(KeepUpAsync);

    /// <summary>Starts, and waits for the first attempt to connect.</summary>
    /// <exception cref="InputException">That attempt failed.</exception>
    public async Task StartAndConnectAsync(CancellationToken cancel)
    {
        Start();
        await await Task.WhenAny(Running, _firstTry.Task).WaitAsync(cancel);
        if (await _firstTry.Task is { } problem)
        {
            throw new InputException($"cannot connect to the broker at {broker}: {problem}");
        }
    }

    /// <summary>Returns false if the message was dropped.</summary>
    /// <param name="moreFollows">It may wait to go out with the next one. Not for a message that is acknowledged.</param>
    public bool Send(MqttApplicationMessage message, bool moreFollows = false) => _outbox?.Writer.TryWrite((message, moreFollows)) ?? false;

    /// <summary>Sends what is queued and disconnects in good order, so that the will is not published.</summary>
    public async Task LeaveAsync()
    {
        if (_outbox?.Writer.TryComplete() == true)
        {
            await Running.WaitAsync(FarewellPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Drops the connection for good, as a dead battery does.</summary>
    public void Cut() => _stop.Cancel();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private void Announce(string? problem)
    {
        Changed?.Invoke(problem);
        _firstTry.TrySetResult(problem);
    }

    private async Task KeepUpAsync()
    {
        for (int retryMs = FirstRetryMs; ; retryMs = Math.Min(2 * retryMs, SlowestRetryMs))
        {
            int before = _connections;
            try
            {
                await UseConnectionAsync();
                return;
            }
            catch (Exception problem) when (problem is not InputException)
            {
                _stop.Token.ThrowIfCancellationRequested();

                // A broker that once let us in may only be half restarted, so a later refusal is not final.
                if (_connections == 0 && problem.GetBaseException() is AuthenticationException or UnauthorizedAccessException)
                {
                    throw new InputException($"cannot connect to the broker at {broker}: {BrokerAddress.Reason(problem)}", problem);
                }

                Announce(BrokerAddress.Reason(problem));
            }

            retryMs = _connections > before ? FirstRetryMs : retryMs;
            await Task.Delay(Random.Shared.Next(retryMs / 2, retryMs), _stop.Token);
        }
    }

    /// <summary>Returns after a farewell, and throws when the connection is lost.</summary>
    private async Task UseConnectionAsync()
    {
        using var wire = new BatchingChannel(Math.Clamp(QueueLength * 8, 256, 16 << 10));
        using IMqttClient client = new MqttClientFactory().CreateMqttClient(wire);
        using var alive = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        var lost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

        // While the socket has room, a message is written on its sender's thread.
        var outbox = Channel.CreateBounded<(MqttApplicationMessage, bool)>(
            new BoundedChannelOptions(QueueLength) { SingleReader = true, AllowSynchronousContinuations = true });
        client.DisconnectedAsync += _ => Task.FromResult(lost.TrySetResult());
        client.ApplicationMessageReceivedAsync += received =>
        {
            Received(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        try
        {
            await ConnectAsync(client);
            _outbox = outbox;
            Task pump = PumpAsync(client, wire, outbox.Reader, alive.Token);
            Task ended = await Task.WhenAny(pump, WatchAsync(client, alive.Token), lost.Task);
            await ended;
            if (ended != pump)
            {
                throw new MqttCommunicationException("it closed the connection");
            }

            await client.DisconnectAsync(cancellationToken: alive.Token);
        }
        finally
        {
            await alive.CancelAsync();
            _outbox = null;
            _connection = 0;
            outbox.Writer.TryComplete();
        }
    }

    private async Task ConnectAsync(IMqttClient client)
    {
        MqttClientOptionsBuilder builder = broker.ClientOptions(clientId).WithKeepAlivePeriod(Patience);
        MqttClientOptions options = Will is null ? builder.Build() : builder
            .WithWillTopic(Will.Topic).WithWillPayload(System.Buffers.BuffersExtensions.ToArray(Will.Payload))
            .WithWillQualityOfServiceLevel(Will.QualityOfServiceLevel).WithWillRetain(Will.Retain).Build();
        ((MqttClientTcpOptions)options.ChannelOptions).BufferSize = SocketBufferBytes;
        await (ConnectLimit?.WaitAsync(_stop.Token) ?? Task.CompletedTask);
        try
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
            patience.CancelAfter(Patience);
            MqttClientConnectResultCode code = (await client.ConnectAsync(options, patience.Token)).ResultCode;
            if (code != MqttClientConnectResultCode.Success)
            {
                throw code is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized
                    ? new UnauthorizedAccessException(
                        broker.User is null ? "it needs a user name and a password" : "it refused the user name or the password")
                    : new MqttCommunicationException($"it refused the connection ({code})");
            }

            var subscription = new MqttClientSubscribeOptions
            {
                TopicFilters = [.. Filters.Select(filter => new MqttTopicFilterBuilder().WithTopic(filter).WithAtLeastOnceQoS().Build())],
            };
            MqttClientSubscribeResult granted = await client.SubscribeAsync(subscription, patience.Token);
            if (granted.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } refused)
            {
                throw new UnauthorizedAccessException($"it refused this account a subscription to {refused.TopicFilter.Topic}");
            }
        }
        finally
        {
            ConnectLimit?.Release();
        }
    }

    private static async Task PumpAsync(
        IMqttClient client, BatchingChannel wire, ChannelReader<(MqttApplicationMessage, bool)> outbox, CancellationToken cancel)
    {
        // A wait that can be cancelled never continues on the sender's thread.
        await foreach ((MqttApplicationMessage message, bool moreFollows) in outbox.ReadAllAsync(CancellationToken.None))
        {
            wire.MoreFollows = moreFollows;
            await client.PublishAsync(message, cancel);
            wire.MoreFollows = false;
        }
    }

    /// <summary>MQTTnet pings only when idle, so a busy sender would not notice that the other end has gone.</summary>
    private async Task WatchAsync(IMqttClient client, CancellationToken cancel)
    {
        await Greet(cancel);
        _connection = ++_connections;
        Announce(null);
        while (true)
        {
            await Task.Delay(PingEvery, cancel);
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            patience.CancelAfter(Patience);
            await client.PingAsync(patience.Token);
        }
    }
}
