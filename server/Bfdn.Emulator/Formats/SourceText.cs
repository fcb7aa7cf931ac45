using System.Text;
using Bfdn.Planner;

namespace Bfdn.Emulator.Formats;

/// <summary>A line that is not blank, without its line feed.</summary>
internal readonly record struct Line(int Number, ReadOnlyMemory<byte> Bytes)
{
    public static ReadOnlySpan<byte> Blanks => " \t"u8;

    public ReadOnlySpan<byte> Trimmed => Bytes.Span.Trim(Blanks);

    /// <summary>The line without the blanks around it.</summary>
    public string Text => Encoding.UTF8.GetString(Checked().Trimmed);

    /// <summary>Besides '#': the comments of C and of network data sets, and the fences around text pasted from Markdown.</summary>
    public bool IsComment => Trimmed is [(byte)'#', ..]
        or [(byte)'%'] or [(byte)'%', (byte)' ' or (byte)'%', ..]
        or [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', (byte)'`', ..];

    public Line Checked() =>
        Bytes.Length <= Limits.LineBytes ? this : throw Refusal.At(Number, $"it is over the limit of {Limits.LineBytes >> 20} MiB for a line.");
}

/// <summary>A text file as <see cref="TextDecoder"/> leaves it.</summary>
internal sealed class SourceText(ReadOnlyMemory<byte> bytes)
{
    /// <summary>The lines, comments aside, in which a format must show itself.</summary>
    public const int HeadLines = 200;

    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>The lines that are not blank.</summary>
    public IEnumerable<Line> Lines()
    {
        int number = 0;
        for (int start = 0; start < bytes.Length;)
        {
            int length = bytes.Span[start..].IndexOf((byte)'\n') is >= 0 and int end ? end : bytes.Length - start;
            var line = new Line(++number, bytes.Slice(start, length));
            start += length + 1;
            if (!line.Trimmed.IsEmpty)
            {
                yield return line;
            }
        }
    }

    /// <summary>The lines that are neither blank nor comments.</summary>
    public IEnumerable<Line> Content() => Lines().Where(line => !line.IsComment);

    public int OffsetOf(Line line) => bytes.Span.Overlaps(line.Trimmed, out int offset) ? offset : throw new ArgumentException("A line of another text.", nameof(line));

    public int LineAt(int offset) => bytes.Span[..offset].Count((byte)'\n') + 1;

    public InputException RefusalAt(int offset, string cause)
    {
        ReadOnlySpan<byte> before = bytes.Span[..offset];
        return Refusal.At(LineAt(offset), Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1, cause);
    }
}
