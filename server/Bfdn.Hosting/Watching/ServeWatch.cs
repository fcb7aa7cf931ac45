using System.Diagnostics;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Service;
using Bfdn.Viewer.Page;
using Bfdn.Viewer.Projection;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;
using Microsoft.Extensions.Logging;

namespace Bfdn.Hosting.Watching;

/// <summary>The page and --record of a served mission.</summary>
public sealed partial class ServeWatch : IAsyncDisposable
{
    private static readonly TimeSpan ShortestGap = TimeSpan.FromMilliseconds(80);
    private static readonly TimeSpan LongestGap = TimeSpan.FromSeconds(1);

    /// <summary>
    /// The planner gets this many times as long to itself as a look took, so a large fleet costs frames and not requests.
    /// </summary>
    private const int RestPerLook = 50;

    private readonly PlannerHost _host;
    private readonly ILogger _logger;
    private readonly LiveFeed _feed = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private ServiceView _view;
    private RecordingHeader _header;
    private Recorder? _recorder;
    private Snapshot? _lastOfOld;
    private long _startMs;
    private TimeSpan _due;

    /// <summary>Make it before the HTTP host starts.</summary>
    public ServeWatch(PlannerHost host, HttpHost http, ILogger logger)
    {
        _host = host;
        _logger = logger;
        _view = new ServiceView(host.Planner);
        _header = _view.Header(host.Settings.Mission);
        PageRoutes.Map(http, _feed, () => host.InvokeAsync(planner => PageRoutes.MapText(planner, null)));
    }

    /// <summary>Call it just before the planner runs.</summary>
    public void Start(Recorder? recorder, string address)
    {
        _recorder = recorder;
        _clock.Restart();
        Look(end: false);
        PageIsAt(address);
        _host.MissionEnding += () => _lastOfOld = Take(end: true);
        _host.MissionReplaced += FollowNewMission;
        _host.AfterBatch += () =>
        {
            TimeSpan start = _clock.Elapsed;
            if (start >= _due || (_recorder is { HasBegun: false } && _host.IsConnected))
            {
                Look(end: false);
                _due = start
                    + TimeSpan.FromTicks(Math.Clamp((_clock.Elapsed - start).Ticks * RestPerLook, ShortestGap.Ticks, LongestGap.Ticks));
            }
        };
    }

    /// <summary>The planner has stopped in good order. One that fails may know more than its journal does, and that is not shown.</summary>
    public void Finish() => Look(end: true);

    public async ValueTask DisposeAsync()
    {
        if (_feed.Now is { Snapshot.End: true })
        {
            await _feed.EndAsync();
        }
    }

    private void FollowNewMission()
    {
        // The old recording gets its end, but the stream goes on.
        Snapshot last = _lastOfOld!;
        Record(recorder =>
        {
            if (recorder.HasBegun)
            {
                recorder.WriteIfNew(last);
            }

            recorder.Reopen();
        });
        _view = new ServiceView(_host.Planner);
        _header = _view.Header(_host.Settings.Mission);
        _startMs = 0;
        _due = TimeSpan.Zero;
        _clock.Restart();
    }

    private Snapshot Take(bool end)
    {
        long timeMs = _startMs + _clock.ElapsedMilliseconds;
        Snapshot snapshot = _view.Look(timeMs, _host.Loop.SilentFor, _host.Summary.Take()) with
        {
            Incidents = _view.Incidents(_host.Settings.Time.GetUtcNow().ToUnixTimeMilliseconds() - timeMs, wait: end),
        };
        return end ? snapshot.AsLast() : snapshot;
    }

    private void Look(bool end)
    {
        // Until it is connected, another planner may yet turn this one away, and the file may be that planner's.
        if (_recorder is { HasBegun: false } && _host.IsConnected)
        {
            Record(recorder => _startMs = recorder.Begin(_header));
        }

        Snapshot snapshot = Take(end);
        _feed.Publish(_header, snapshot);
        if (_recorder is { HasBegun: true })
        {
            Record(recorder => recorder.WriteIfNew(snapshot));
        }
    }

    private void Record(Action<Recorder> write)
    {
        try
        {
            if (_recorder is not null)
            {
                write(_recorder);
            }
        }
        catch (InputException problem)
        {
            // Robots in a maze matter more than their recording.
            _recorder = null;
            RecordingStopped(problem.Message);
        }
    }

    [LoggerMessage(71, LogLevel.Information, "Watch at {Address}")]
    private partial void PageIsAt(string address);

    [LoggerMessage(72, LogLevel.Error, "The recording ends here, and the mission goes on: {Problem}")]
    private partial void RecordingStopped(string problem);
}
