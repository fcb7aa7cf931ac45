using System.IO.Compression;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Page;

/// <summary>The page with a recording inside. The frames are written anew, so the page meets only sound ones of today's version.</summary>
public sealed class ReplayPage : IDisposable
{
    /// <summary>About as much recording as a phone's browser opens in some seconds.</summary>
    private const long MostBytes = 64 << 20;

    private readonly MemoryStream _packed = new();
    private readonly GZipStream _lines;
    private FrameWriter _frames = new();
    private RecordingHeader? _header;
    private Snapshot? _skipped;
    private long _count;
    private int _drawing;

    /// <param name="recordingBytes">The size of the recording, or 0 if that is not known.</param>
    public ReplayPage(long recordingBytes)
    {
        _lines = new GZipStream(_packed, CompressionLevel.Optimal, leaveOpen: true);
        Stride = (recordingBytes / MostBytes) + 1;
    }

    /// <summary>One frame in so many is kept, and the last.</summary>
    public long Stride { get; }

    public void Add(RecordingHeader header, Snapshot snapshot)
    {
        if (!ReferenceEquals(header, _header) || snapshot.Map.Drawing != _drawing)
        {
            WriteSkipped();
            _frames = new FrameWriter(header.MissionId == _header?.MissionId ? _frames.IncidentsKnown : 0);
            _header = header;
            _drawing = snapshot.Map.Drawing;
            _count = 0;
            _lines.Write(FrameWriter.HeaderLine(header));
        }

        _skipped = snapshot;
        if (_count++ % Stride == 0)
        {
            WriteSkipped();
        }
    }

    public void Write(TextWriter to)
    {
        WriteSkipped();
        _lines.Dispose();
        PageBuilder.WriteReplay(to, _packed.GetBuffer().AsSpan(0, (int)_packed.Length));
    }

    public void Dispose()
    {
        _lines.Dispose();
        _packed.Dispose();
    }

    private void WriteSkipped()
    {
        if (_skipped is not null)
        {
            _lines.Write(_frames.Next(_skipped.Summarised(_header!)).Span);
            _skipped = null;
        }
    }
}
