using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Bfdn.Planner;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Server;

namespace Bfdn.Hosting.Mqtt;

/// <summary>The embedded broker's port for robots, with the limits that MQTTnet's own listener lacks.</summary>
internal sealed class BrokerListener(Socket listener, SslStreamCertificateContext? certificate, Action oversized) : IMqttServerAdapter
{
    /// <summary>A full fleet, and room for robots that come back before their old connections have timed out.</summary>
    private const int MostConnections = MissionOptions.FleetLimit + 2000;

    private readonly CancellationTokenSource _closed = new();
    private int _connections;

    public Func<IMqttChannelAdapter, Task> ClientHandler { get; set; } = _ => Task.CompletedTask;

    public int Port { get; } = ((IPEndPoint)listener.LocalEndPoint!).Port;

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        listener.Listen();
        _ = AcceptAsync(options, logger, _closed.Token);
        return Task.CompletedTask;
    }

    public Task StopAsync()
    {
        Dispose();
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        _closed.Cancel();
        listener.Dispose();
    }

    private async Task AcceptAsync(MqttServerOptions options, IMqttNetLogger logger, CancellationToken closed)
    {
        while (!closed.IsCancellationRequested)
        {
            try
            {
                Socket socket = await listener.AcceptAsync(closed);
                _ = Task.Run(() => ServeAsync(socket, options, logger), CancellationToken.None);
            }
            catch (SocketException)
            {
                // Out of file handles, or the caller gave up: neither is a reason to stop listening.
                await Task.Delay(100, closed);
            }
        }
    }

    /// <summary>Whatever goes wrong here ends this connection alone.</summary>
    private async Task ServeAsync(Socket socket, MqttServerOptions options, IMqttNetLogger logger)
    {
        try
        {
            if (Interlocked.Increment(ref _connections) > MostConnections)
            {
                return;
            }

            socket.NoDelay = true;
            await using Stream stream = certificate is null ? new NetworkStream(socket) : new SslStream(new NetworkStream(socket));
            if (stream is SslStream tls)
            {
                using var patience = new CancellationTokenSource(options.DefaultCommunicationTimeout);
                await tls.AuthenticateAsServerAsync(
                    new SslServerAuthenticationOptions { ServerCertificateContext = certificate }, patience.Token);
            }

            var channel = new LimitedChannel(stream, socket.LocalEndPoint!, socket.RemoteEndPoint!, oversized);
            var formatter = new MqttPacketFormatterAdapter(new MqttBufferWriter(256, options.WriterBufferSizeMax));
            using var adapter = new MqttChannelAdapter(channel, formatter, logger) { AllowPacketFragmentation = false };
            await ClientHandler(new SessionIsolation(adapter));
        }
        finally
        {
            Interlocked.Decrement(ref _connections);
            socket.Dispose();
        }
    }
}
