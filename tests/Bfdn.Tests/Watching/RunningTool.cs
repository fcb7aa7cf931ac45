using System.Net;
using System.Text;
using Bfdn.Cli;
using Bfdn.Cli.Commands;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Tests.Watching;

/// <summary>The tool, running in the background of the test process. Unless it is a fleet, it has a page.</summary>
internal sealed class RunningTool : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly HttpClient _http;

    public RunningTool(string[] args, int? port = null, bool atTerminal = false)
    {
        Port = port ?? Mosquitto.FreePort();
        _http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(Url), Timeout = Patience };
        _http.DefaultRequestHeaders.Add("X-Bfdn", "1");
        Ended = Task.Run(async () =>
        {
            using StringWriter output = new(), error = new();
            var terminal = new Terminal(() => Stream.Null, output, error, atTerminal, atTerminal);
            var exit = await Tool.RunAsync(args[0] == "fleet" ? args : [.. args, "--http", Url], terminal, _stop.Token);
            return new ToolRun(exit, output.ToString(), error.ToString());
        });
    }

    public int Port { get; }

    public string Url => $"http://127.0.0.1:{Port}/";

    public Task<ToolRun> Ended { get; }

    /// <summary>`run --watch`, held before its first round.</summary>
    public static RunningTool Watch(params string[] args) =>
        new(["run", .. args, "--watch", "--paused", "--transport", "direct", "--json"]);

    public async Task<HttpStatusCode> PostAsync(string control)
    {
        await ListeningAsync();
        using var answer = await _http.PostAsync($"api/1/{control}", null);
        return answer.StatusCode;
    }

    public Task<string> GetAsync(string route) => _http.GetStringAsync(route);

    public async Task ListeningAsync()
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            Assert.IsFalse(Ended.IsCompleted, Ended.IsCompleted ? (await Ended).Error : "");
            try
            {
                using var answer = await _http.GetAsync("", patience.Token);
                return;
            }
            catch (HttpRequestException)
            {
                await Task.Delay(50, patience.Token);
            }
        }
    }

    /// <summary>Follows the live stream until a moment has something.</summary>
    public async Task<Snapshot> UntilAsync(Func<Snapshot, bool> wanted)
    {
        await ListeningAsync();
        using var patience = new CancellationTokenSource(Patience);
        using var lines = new StreamReader(await _http.GetStreamAsync("api/1/stream", patience.Token));
        FrameReader? frames = null;
        while (await lines.ReadLineAsync(patience.Token) is { } line)
        {
            if (RecordingLines.AsHeader(Encoding.UTF8.GetBytes(line)) is not null)
            {
                frames = new FrameReader();
            }
            else if (frames!.Next(System.Text.Json.JsonElement.Parse(line)) is var snapshot && wanted(snapshot))
            {
                return snapshot;
            }
        }

        throw new AssertFailedException("The stream ended first.");
    }

    /// <summary>Ctrl+C.</summary>
    public async Task<ToolRun> StopAsync()
    {
        await _stop.CancelAsync();
        return await Ended.WaitAsync(Patience);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _http.Dispose();
        _stop.Dispose();
    }
}
