using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Page;

/// <summary>
/// Hands snapshots from the planner's thread to browsers. The planner only replaces a reference. Each browser takes the
/// latest moment when it is ready for one, so a slow browser sees fewer frames, and nothing waits or queues for it.
/// </summary>
public sealed class LiveFeed
{
    private const int HistoryPoints = 512;
    private static readonly TimeSpan FrameGap = TimeSpan.FromMilliseconds(25);
    private static readonly TimeSpan LastFrameWait = TimeSpan.FromSeconds(2);

    private volatile Latest? _latest;
    private long _historyGap = 1;
    private int _viewers;

    public (RecordingHeader Header, Snapshot Snapshot)? Now => _latest is { } latest ? (latest.Header, latest.Snapshot) : null;

    /// <summary>Call it at least once a second, even with no news: a page that hears nothing says that it is stale.</summary>
    public void Publish(RecordingHeader header, Snapshot snapshot)
    {
        long[] history = _latest?.Header.MissionId == header.MissionId ? _latest.History : [];
        _historyGap = history.Length == 0 ? 1 : _historyGap;
        long time = header.Emulated ? snapshot.Time : snapshot.TimeMs ?? snapshot.Time;
        if (history.Length == 0 || time >= history[^2] + _historyGap)
        {
            if (history.Length == 2 * HistoryPoints)
            {
                history = [.. history.Where((_, index) => index % 4 < 2)];
                _historyGap = Math.Max(_historyGap, 2 * (time - history[0]) / HistoryPoints);
            }

            long progress = header is { Tags: true, Emulated: false } ? snapshot.WorkingDepth ?? 0 : snapshot.Visited;
            history = [.. history, time, progress];
        }

        _latest = new Latest(header, snapshot, history);
    }

    /// <summary>Writes the mission as a recording that starts now, until the mission ends.</summary>
    public async Task StreamAsync(Stream to, CancellationToken cancel)
    {
        Interlocked.Increment(ref _viewers);
        try
        {
            var frames = new FrameWriter();
            for (Latest? sent = null; sent is not { Snapshot.End: true }; await Task.Delay(FrameGap, cancel))
            {
                if (_latest is not { } latest || ReferenceEquals(latest, sent))
                {
                    continue;
                }

                // A new mission or a corrected map starts again from a header, as in a recording.
                bool restarts = !ReferenceEquals(latest.Header, sent?.Header) || !frames.CanContinue(latest.Snapshot);
                if (restarts)
                {
                    frames = new FrameWriter(latest.Header.MissionId == sent?.Header.MissionId ? frames.IncidentsKnown : 0);
                    await to.WriteAsync(FrameWriter.HeaderLine(latest.Header), cancel);
                }

                await to.WriteAsync(frames.Next(latest.Snapshot, restarts ? latest.History : []), cancel);
                await to.FlushAsync(cancel);
                sent = latest;
            }
        }
        finally
        {
            Interlocked.Decrement(ref _viewers);
        }
    }

    /// <summary>Ends every stream, and gives the open pages a moment to take the last frame.</summary>
    public async Task EndAsync()
    {
        if (_latest is not { } latest)
        {
            return;
        }

        _latest = latest with { Snapshot = latest.Snapshot.AsLast() };
        for (TimeSpan waited = TimeSpan.Zero; Volatile.Read(ref _viewers) > 0 && waited < LastFrameWait; waited += FrameGap)
        {
            await Task.Delay(FrameGap);
        }
    }

    private sealed record Latest(RecordingHeader Header, Snapshot Snapshot, long[] History);
}
