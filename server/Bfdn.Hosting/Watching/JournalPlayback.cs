using Bfdn.Hosting.Journal;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Viewer.Projection;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;

namespace Bfdn.Hosting.Watching;

/// <summary>Makes a recording's snapshots from a journal, by showing a new planner its batches one after another.</summary>
public sealed class JournalPlayback : IDownlink
{
    /// <summary>As often as a live page is shown a mission.</summary>
    private const int GapMs = 80;

    private readonly MissionPlanner _planner;
    private readonly ServiceView _view;
    private readonly Action<RecordingHeader, Snapshot> _show;
    private RecordingHeader _header;
    private long _time;

    private JournalPlayback(StoredMission mission, Action<RecordingHeader, Snapshot> show)
    {
        _planner = new MissionPlanner(mission.Options, this);
        _view = new ServiceView(_planner);
        _header = _view.Header(mission.Name) with { Untimed = true };
        _show = show;
    }

    /// <summary>Whether a file starts as an SQLite database does.</summary>
    public static bool IsJournal(Stream file)
    {
        byte[] start = new byte[16];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start.AsSpan().SequenceEqual("SQLite format 3\0"u8);
    }

    /// <summary>It reads a copy, so a planner may have the journal open, and the file is never changed.</summary>
    /// <returns>Whether the latest commits may be missing.</returns>
    public static bool Play(string path, Action<RecordingHeader, Snapshot> show)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("bfdn-replay-");
        string copy = Path.Combine(scratch.FullName, "journal");
        try
        {
            string real = File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
            Copy(real, copy);
            Copy(real + "-wal", copy + "-wal");
            using var journal = new MissionJournal(copy);
            var playback = new JournalPlayback(journal.Mission ?? throw new InputException($"{path} holds no mission."), show);
            journal.ReplayInto(playback._planner, playback.Pass);
            playback.Show(end: true);
            return journal.Loss != JournalLoss.None;
        }
        catch (Exception problem) when (problem is InputException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(problem.Message.Replace(copy, path, StringComparison.Ordinal), problem);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The replies were sent long ago.</summary>
    void IDownlink.Send(string robot, byte[] payload, int length)
    {
    }

    private static void Copy(string from, string to)
    {
        if (File.Exists(from))
        {
            using var source = new FileStream(from, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using FileStream target = File.Create(to);
            source.CopyTo(target);
        }
    }

    /// <summary>A batch is about to be played. The mission stood as it does now since the one before.</summary>
    /// <param name="clock">Null in a journal of an earlier release, whose batches are counted as rounds.</param>
    private void Pass(long? clock)
    {
        if (clock is not null && _header.Untimed)
        {
            _header = _header with { Untimed = false, StartedAt = clock - _time };
        }

        // A clock may be set back, and a recording's time may not.
        long time = Math.Max(_time, clock - _header.StartedAt ?? _time + 1);
        if (clock is null || time / GapMs > _time / GapMs)
        {
            Show(end: false);
        }

        _time = time;
    }

    private void Show(bool end)
    {
        MissionSummary summary = Summariser.Of(_planner, null);
        Snapshot snapshot = _view.Look(_time, _ => 0, summary) with
        {
            Incidents = _view.Incidents(_header.StartedAt ?? 0, wait: true),
        };
        snapshot = _header.Untimed ? snapshot with { TimeMs = null, Rows = [.. summary.Rows] } : snapshot;
        _show(_header, end ? snapshot.AsLast() : snapshot);
    }
}
