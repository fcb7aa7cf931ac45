using System.Text.Json;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Recordings;

/// <summary>
/// Writes --record as the mission goes, each frame straight to the system, so that kill -9 costs at most the frame in
/// hand. That rules out writing a draft and renaming it. Still, a bad path is refused at once, and a command that
/// is refused before <see cref="Begin"/> leaves no trace.
/// </summary>
public sealed class Recorder : IDisposable
{
    private readonly string _path;
    private FileStream _file;
    private bool _created;
    private FrameWriter _frames = new();

    /// <summary>The last header written; null until the recording has begun.</summary>
    private RecordingHeader? _header;

    public Recorder(string path)
    {
        _path = path;
        _file = Open();
    }

    public bool HasBegun => _header is not null;

    public static Recorder? Optional(string? path) => path is null ? null : new Recorder(path);

    /// <summary>
    /// Replaces what the file held; but a served mission goes on after its own recording. Returns the time that had reached.
    /// </summary>
    public long Begin(RecordingHeader header)
    {
        if (!header.Emulated)
        {
            IncidentJson.WarmUp();
        }

        long time = 0;
        Guarded(() =>
        {
            if (_file.CanSeek && _file.Length > 0)
            {
                (long length, time) = header.Emulated ? default : Recorded(header);
                _file.SetLength(length);
                _file.Position = length;
            }

            WriteHeader(header);
        });
        return time;
    }

    /// <summary>Call it after <see cref="Begin"/>.</summary>
    public void WriteIfNew(Snapshot snapshot) => Guarded(() =>
    {
        // A recording gets passed around, and the next step can name the broker.
        snapshot = snapshot with { Next = null };
        if (!_frames.CanContinue(snapshot))
        {
            WriteHeader(_header!);
        }

        if (_frames.HasNews(snapshot))
        {
            _file.Write(_frames.Next(snapshot).Span);
        }
    });

    /// <summary>The file has been given another name. Closes it, and makes a new one under the old name, not yet begun.</summary>
    public void Reopen()
    {
        _file.Dispose();
        _header = null;
        _file = Open();
    }

    public void Dispose()
    {
        _file.Dispose();
        if (_created && !HasBegun)
        {
            File.Delete(_path);
        }
    }

    private static long TimeOf(ReadOnlySpan<byte> line)
    {
        var json = new Utf8JsonReader(line);
        return line.StartsWith("{\"t\":"u8) && json.Read() && json.Read() && json.Read() ? json.GetInt64() : 0;
    }

    private FileStream Open()
    {
        try
        {
            _created = !Path.Exists(_path);
            return Directory.Exists(_path)
                ? throw new IOException("it is a folder.")
                : new FileStream(_path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            _created = false;
            throw InputException.CannotWrite(_path, problem);
        }
    }

    private void WriteHeader(RecordingHeader header)
    {
        _frames = new FrameWriter(_header is null ? 0 : _frames.IncidentsKnown);
        _header = header;
        _file.Write(FrameWriter.HeaderLine(header));
    }

    /// <summary>The whole lines of this mission's recording, and their last time; nothing if the file is anything else.</summary>
    private (long Length, long Time) Recorded(RecordingHeader header)
    {
        using var earlier = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        long length = 0;
        long time = 0;
        foreach (ReadOnlyMemory<byte> line in RecordingLines.Whole(earlier))
        {
            if (length == 0 && (RecordingLines.AsHeader(line) is not { Emulated: false } first || first.MissionId != header.MissionId))
            {
                break;
            }

            length += line.Length;
            try
            {
                time = Math.Max(time, TimeOf(line.Span));
            }
            catch (Exception problem) when (RecordingLines.IsDamage(problem))
            {
                // A damaged line is for the reader to name, and no reason to throw away the rest.
            }
        }

        return (length, time);
    }

    private void Guarded(Action write)
    {
        try
        {
            write();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw InputException.CannotWrite(_path, problem);
        }
    }
}
