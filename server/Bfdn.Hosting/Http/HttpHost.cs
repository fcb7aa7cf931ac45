using System.Net;
using System.Net.Sockets;
using Bfdn.Hosting.Mqtt;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Bfdn.Hosting.Http;

/// <summary>Where HTTP is served, and the token that it asks for.</summary>
/// <param name="OrAnyPort">No one asked for this port, so another will do if it is taken.</param>
public sealed record HttpSettings(IPEndPoint At, string? Token = null, bool OrAnyPort = false);

/// <summary>
/// ASP.NET Core behind the <see cref="HttpGuard"/>. It takes its port when it is made: add to <see cref="Routes"/>, then
/// start it. It reads no configuration from files or the environment, so nothing else can open a port.
/// </summary>
public sealed partial class HttpHost : IAsyncDisposable
{
    private readonly Socket _socket;
    private readonly WebApplication _app;
    private readonly ILogger _logger;
    private readonly int _askedPort;

    public HttpHost(HttpSettings settings, ILoggerFactory logs)
    {
        _logger = logs.CreateLogger("bfdn");
        _askedPort = settings.At.Port;
        _socket = ListeningSocket.TryOpen(settings.At, "--http")
            ?? (settings.OrAnyPort ? ListeningSocket.TryOpen(new IPEndPoint(settings.At.Address, 0), "--http") : null)
            ?? throw new InputException($"--http: {settings.At} is in use.");
        var at = (IPEndPoint)_socket.LocalEndPoint!;
        Url = new Uri($"http://{at}");

        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton(logs).AddSingleton<IHostLifetime, CallersLifetime>();
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.CreateBoundListenSocket = _ => _socket).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = 4096;
            kestrel.Limits.MaxConcurrentConnections = kestrel.Limits.MaxConcurrentUpgradedConnections = 256;
            kestrel.Listen(at);
        });
        _app = builder.Build();
        _app.Use(new HttpGuard(settings.Token).InvokeAsync);
        _app.UseWebSockets();
    }

    public Uri Url { get; }

    public IEndpointRouteBuilder Routes => _app;

    /// <summary>Cancelled when the host begins to stop; a response that never ends should watch it.</summary>
    public CancellationToken Stopping => _app.Lifetime.ApplicationStopping;

    public async Task StartAsync()
    {
        await _app.StartAsync();
        if (_askedPort != 0 && _askedPort != Url.Port)
        {
            Moved(_askedPort, Url);
        }

        Listening(Url);
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
        _socket.Dispose();
    }

    [LoggerMessage(41, LogLevel.Information, "HTTP is at {Url}")]
    private partial void Listening(Uri url);

    [LoggerMessage(42, LogLevel.Warning, "Port {Port} is taken, so commands for this planner need --http {Url}")]
    private partial void Moved(int port, Uri url);

    /// <summary>The command handles SIGTERM, and stops its parts in order.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
