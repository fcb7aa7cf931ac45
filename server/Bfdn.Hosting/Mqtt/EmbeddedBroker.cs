using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Bfdn.Planner;
using Bfdn.Protocol;
using MQTTnet.Protocol;
using MQTTnet.Server;
using MQTTnet.Server.Internal.Adapter;

namespace Bfdn.Hosting.Mqtt;

/// <summary>Where the embedded broker takes robots. Without accounts, anyone who reaches the port may use any topic.</summary>
public sealed record ListenerSettings(IPEndPoint At, Accounts? Accounts = null, SslStreamCertificateContext? Certificate = null);

/// <summary>
/// A broker inside this process. The process itself reaches it on a free loopback port; robots may get a port of their own.
/// </summary>
public sealed class EmbeddedBroker : IAsyncDisposable
{
    /// <summary>No account can have this name.</summary>
    private const string Owner = "(owner)";

    private readonly string _secret = RandomNumberGenerator.GetHexString(32);
    private readonly MqttServerOptions _options;
    private readonly MqttServer _server;
    private long _denied;
    private long _oversized;

    private EmbeddedBroker(ListenerSettings? settings)
    {
        // Unless both families are set, MQTTnet listens on every interface.
        _options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithDefaultEndpointPort(0)
            .WithoutPacketFragmentation()
            .WithDefaultCommunicationTimeout(TimeSpan.FromSeconds(20))
            .WithMaxPendingMessagesPerClient(2 * MissionOptions.FleetLimit)
            .Build();
        List<IMqttServerAdapter> ports = [new MqttTcpServerAdapter()];
        if (settings is not null)
        {
            var listener = new BrokerListener(Open(settings), settings.Certificate, () => Interlocked.Increment(ref _oversized));
            ports.Add(listener);
            ListenAddress = new BrokerAddress(settings.At.Address.ToString(), listener.Port, settings.Certificate is not null);
        }

        _server = new MqttServerFactory().CreateMqttServer(_options, ports);
        if (settings?.Accounts is { } accounts)
        {
            Guard(accounts);
        }

        new TopicRouter().Attach(_server);
    }

    /// <summary>
    /// Told a client id and what it was denied. An id that is no robot's name is not passed on, for it could be anything.
    /// </summary>
    public event Action<string, string>? Denying;

    /// <summary>For this process: it may use every topic.</summary>
    public BrokerAddress Address =>
        new(IPAddress.Loopback.ToString(), _options.DefaultEndpointOptions.Port, User: Owner, Password: _secret);

    /// <summary>For robots, if a port was opened to them.</summary>
    public BrokerAddress? ListenAddress { get; }

    /// <summary>Sign-ins, subscriptions and messages that the accounts did not allow.</summary>
    public long Denied => Interlocked.Read(ref _denied);

    /// <summary>Connections that were closed for a packet beyond the limit.</summary>
    public long Oversized => Interlocked.Read(ref _oversized);

    public static async Task<EmbeddedBroker> StartAsync(ListenerSettings? settings = null)
    {
        var broker = new EmbeddedBroker(settings);
        await broker._server.StartAsync();
        return broker;
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }

    private static Socket Open(ListenerSettings settings)
    {
        if (settings.Accounts is null && !IPAddress.IsLoopback(settings.At.Address))
        {
            throw new InputException($"--listen on {settings.At.Address} opens the broker to the network, which needs --accounts FILE.");
        }

        return ListeningSocket.TryOpen(settings.At, "--listen") ?? throw new InputException(
            $"{settings.At} is in use, perhaps by another planner or broker. "
            + "Use that broker with --broker, or another port with --listen.");
    }

    private void Guard(Accounts accounts)
    {
        _server.ValidatingConnectionAsync += client =>
        {
            // Accounts sign in only at the robots' port, where sessions are kept apart.
            bool admitted = client.UserName == Owner
                ? CryptographicOperations.FixedTimeEquals(client.RawPassword, Encoding.UTF8.GetBytes(_secret))
                : client.ChannelAdapter is SessionIsolation && accounts.Admits(client.UserName, client.Password, client.ClientId);
            client.ReasonCode = Count(admitted, client.ClientId, "sign in")
                ? MqttConnectReasonCode.Success
                : MqttConnectReasonCode.NotAuthorized;
            return Task.CompletedTask;
        };

        // Wills pass through here too.
        _server.InterceptingPublishAsync += sent =>
        {
            bool allowed = sent.UserName is Owner or Accounts.Planner
                || Accounts.RobotMayPublish(sent.ClientId, sent.ApplicationMessage.Topic, sent.ApplicationMessage.Retain);
            sent.ProcessPublish &= Count(allowed, sent.ClientId, "publish on a topic that is not its own");
            return Task.CompletedTask;
        };
        _server.InterceptingSubscriptionAsync += asked =>
        {
            bool allowed = asked.UserName is Owner or Accounts.Planner
                || Accounts.RobotMaySubscribe(asked.ClientId, asked.TopicFilter.Topic);
            if (!Count(allowed, asked.ClientId, "subscribe to a topic that is not its own"))
            {
                // MQTT 3.1.1 has this one code for every failure.
                asked.ProcessSubscription = false;
                asked.Response.ReasonCode = MqttSubscribeReasonCode.UnspecifiedError;
            }

            return Task.CompletedTask;
        };
    }

    private bool Count(bool allowed, string clientId, string action)
    {
        if (!allowed)
        {
            Interlocked.Increment(ref _denied);
            Denying?.Invoke(Topics.IsName(clientId) ? clientId : "unknown", action);
        }

        return allowed;
    }
}
