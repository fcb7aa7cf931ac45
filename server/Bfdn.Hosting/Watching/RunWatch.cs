using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Hosting.Hil;
using Bfdn.Hosting.Http;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Projection;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bfdn.Hosting.Watching;

/// <summary>--watch and --record of an emulated mission. With neither, the mission runs untouched.</summary>
public sealed class RunWatch(
    TextWriter log, string title, Recorder? recorder, HttpSettings? settings, PlaybackController playback) : IAsyncDisposable
{
    private readonly LiveFeed _feed = new();
    private HttpHost? _http;

    /// <summary>Opens the page. It is the last thing that can refuse the command.</summary>
    public async Task StartAsync(IEmulatedMission mission)
    {
        if (settings is not null)
        {
            _http = new HttpHost(settings, NullLoggerFactory.Instance);
            PageRoutes.Map(_http, _feed, () => playback.AskAsync(() => PageRoutes.MapText(mission.Planner, mission.Setup.World)));
            RunRoutes.Map(
                _http.Routes, playback, _feed, mission.Setup.Robots,
                isBoard: robot => mission is FloorMission floor
                    ? floor.Robots[robot].Firmware is null
                    : ((LockStepMission)mission).Robots[robot].Body is HilBody);
            await _http.StartAsync();
            await log.WriteLineAsync($"Watch at {PageRoutes.Address(_http, settings)}");
        }
    }

    /// <summary>Plays to the end on the caller's thread.</summary>
    public void Play(IEmulatedMission mission, Action afterStep, CancellationToken cancel)
    {
        if (recorder is null && _http is null)
        {
            while (mission.Result is null)
            {
                cancel.ThrowIfCancellationRequested();
                mission.Step();
                afterStep();
            }

            return;
        }

        var view = new EmulatorView(mission);
        RecordingHeader header = view.Header(title);
        recorder?.Begin(header);
        while (true)
        {
            Snapshot snapshot = view.Look();
            recorder?.WriteIfNew(snapshot);
            _feed.Publish(header, playback.Annotate(snapshot));
            if (snapshot.End)
            {
                playback.Finish();
                return;
            }

            cancel.ThrowIfCancellationRequested();
            if (_http is null || playback.NextRoundIsDue(mission))
            {
                mission.Step();
                afterStep();
            }
        }
    }

    /// <summary>Keeps the page, if there is one, until cancelled.</summary>
    public async Task LingerAsync(CancellationToken cancel)
    {
        if (_http is not null)
        {
            await log.WriteLineAsync($"The page stays at {PageRoutes.Address(_http, settings!)} until you press Ctrl+C.");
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
