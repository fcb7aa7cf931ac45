using System.Text.Json;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Recordings;

/// <summary>Reads a recording from its start to its end, or to where it was cut off.</summary>
public static class RecordingReader
{
    /// <summary>
    /// Each moment with its header. A new header object marks a restart of the planner, after which the map starts again.
    /// </summary>
    /// <exception cref="InputException">It is no recording, or a whole line of it is damaged.</exception>
    public static IEnumerable<(RecordingHeader Header, Snapshot Snapshot)> Read(Stream stream, string name)
    {
        RecordingHeader? header = null;
        var frames = new FrameReader();
        long number = 0;
        bool any = false;
        foreach (ReadOnlyMemory<byte> line in RecordingLines.Whole(stream))
        {
            number++;
            if (header is not null && ReadFrame(frames, line, name, number) is { } snapshot)
            {
                any = true;
                yield return (header, snapshot);
                continue;
            }

            int? missionBefore = header?.MissionId;
            header = RecordingLines.AsHeader(line)
                ?? throw (header is null ? NoRecording(name) : Damaged(name, number, "it is not a header"));
            frames = header.Version is >= RecordingHeader.FirstVersion and <= RecordingHeader.CurrentVersion
                ? new FrameReader(header.MissionId == missionBefore ? frames.Incidents : [])
                : throw new InputException(
                    $"{name} is a recording of version {header.Version}, and this bfdn reads versions up to "
                        + $"{RecordingHeader.CurrentVersion}. Update bfdn.");
        }

        if (!any)
        {
            throw header is null ? NoRecording(name) : new InputException($"{name} was cut off before its first frame.");
        }
    }

    /// <summary>Returns null for a header.</summary>
    private static Snapshot? ReadFrame(FrameReader frames, ReadOnlyMemory<byte> line, string name, long number)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            return json.RootElement.TryGetProperty("format", out _) ? null : frames.Next(json.RootElement);
        }
        catch (Exception problem) when (RecordingLines.IsDamage(problem))
        {
            throw Damaged(name, number, problem is InvalidDataException ? problem.Message : "it is not a frame");
        }
    }

    private static InputException NoRecording(string name) =>
        new($"{name} is not a bfdn recording or journal. Make one with 'bfdn run --record FILE'.");

    private static InputException Damaged(string name, long line, string why) =>
        new($"{name}, line {line}, is damaged: {why}. The lines before it will open as a file of their own.");
}
