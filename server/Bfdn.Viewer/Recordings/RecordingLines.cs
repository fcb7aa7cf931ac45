using System.Text.Json;
using Bfdn.Planner;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Recordings;

/// <summary>The lines of a recording, before they mean anything.</summary>
internal static class RecordingLines
{
    private const int LongestHeader = 1 << 16;
    private const int LongestFrame = 1 << 29;

    /// <summary>Each line that has its newline, and is good until the next is asked for. What follows the last was cut off.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Whole(Stream stream)
    {
        byte[] buffer = new byte[LongestHeader];
        int filled = 0;
        int limit = LongestHeader;
        while (filled < limit && stream.Read(buffer, filled, buffer.Length - filled) is > 0 and var read)
        {
            int start = 0;
            int searched = filled;
            filled += read;
            while (Array.IndexOf(buffer, (byte)'\n', searched, filled - searched) is >= 0 and var end)
            {
                yield return buffer.AsMemory(start..(end + 1));
                start = end + 1;
                searched = end + 1;
                limit = LongestFrame;
            }

            Array.Copy(buffer, start, buffer, 0, filled -= start);
            ArrayGrowth.Ensure(ref buffer, filled + 1);
        }
    }

    /// <summary>The header that a line holds, or null if it is anything else. Of an unknown version, only that number is read.</summary>
    public static RecordingHeader? AsHeader(ReadOnlyMemory<byte> line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            int version = json.RootElement.GetProperty("version").GetInt32();
            RecordingHeader? header = version is >= RecordingHeader.FirstVersion and <= RecordingHeader.CurrentVersion
                ? json.Deserialize<RecordingHeader>(FrameWriter.HeaderOptions)
                : new RecordingHeader { Format = json.RootElement.GetProperty("format").ToString(), Version = version };
            return header?.Format == RecordingHeader.FormatName ? header : null;
        }
        catch (Exception problem) when (IsDamage(problem))
        {
            return null;
        }
    }

    /// <summary>
    /// What System.Text.Json throws for a value of the wrong shape, and what <see cref="FrameReader"/> does for a wrong value.
    /// </summary>
    public static bool IsDamage(Exception problem) =>
        problem is JsonException or InvalidOperationException or FormatException or KeyNotFoundException or InvalidDataException;
}
