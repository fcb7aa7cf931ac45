using Bfdn.Cli.Http;
using Bfdn.Cli.Recording;
using Bfdn.Emulator.Hil;
using Bfdn.Emulator.LockStep;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bfdn.Cli.Watch;

/// <summary>--watch and --record of an emulated mission. With neither, the mission runs untouched.</summary>
internal sealed class RunWatch(Terminal terminal, string title, Recorder? recorder, HttpSettings? settings, Conductor conductor)
    : IAsyncDisposable
{
    private readonly LiveFeed _feed = new();
    private HttpHost? _http;

    /// <summary>Opens the page. It is the last thing that can refuse the command.</summary>
    public async Task StartAsync(LockStepMission mission)
    {
        if (settings is not null)
        {
            _http = new HttpHost(settings, NullLoggerFactory.Instance);
            PageRoutes.Map(_http, _feed);
            RunRoutes.Map(_http.Routes, conductor, _feed, mission.Setup.Robots, robot => mission.Robots[robot].Body is BoardSeat);
            await _http.StartAsync();
            await terminal.Error.WriteLineAsync($"Watch at {PageRoutes.Address(_http, settings)}");
        }
    }

    /// <summary>Plays to the end on the caller's thread.</summary>
    public void Play(LockStepMission mission, Action afterRound, CancellationToken cancel)
    {
        if (recorder is null && _http is null)
        {
            mission.Run(_ => afterRound(), cancel);
            return;
        }

        var view = new EmulatorView(mission);
        Header header = view.Header(title);
        recorder?.Begin(header);
        while (true)
        {
            Moment moment = view.Look();
            recorder?.WriteIfNew(moment);
            _feed.Publish(header, conductor.Annotate(moment));
            if (moment.End)
            {
                return;
            }

            cancel.ThrowIfCancellationRequested();
            if (_http is null || conductor.NextRoundIsDue(mission))
            {
                mission.Step();
                afterRound();
            }
        }
    }

    /// <summary>For a person at a terminal the page stays until Ctrl+C. A script gets its exit status at once.</summary>
    public async Task LingerAsync(CancellationToken cancel)
    {
        if (_http is not null && terminal is { OutIsScreen: true, ErrorIsScreen: true })
        {
            await terminal.Error.WriteLineAsync($"The page stays at {PageRoutes.Address(_http, settings!)} until you press Ctrl+C.");
            await Task.Delay(Timeout.Infinite, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async ValueTask DisposeAsync()
    {
        recorder?.Dispose();
        if (_http is not null)
        {
            await _feed.EndAsync();
            await _http.DisposeAsync();
        }
    }
}
