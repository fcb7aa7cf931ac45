using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>A line, without its line feed.</summary>
internal readonly record struct Line(int Number, ReadOnlyMemory<byte> Bytes)
{
    public static ReadOnlySpan<byte> Blanks => " \t"u8;

    public ReadOnlySpan<byte> Trimmed => Bytes.Span.Trim(Blanks);

    /// <summary>The line without the blanks around it.</summary>
    public string Text => Encoding.UTF8.GetString(Checked().Trimmed);

    /// <summary>
    /// Besides '#': the comments of C and of network data sets, and the fences around text pasted from Markdown.
    /// </summary>
    public bool IsComment => Trimmed is [(byte)'#', ..]
        or [(byte)'%'] or [(byte)'%', (byte)' ' or (byte)'%', ..]
        or [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', (byte)'`', ..];

    public Line Checked(int mostBytes = Limits.LineBytes) =>
        Bytes.Length <= mostBytes ? this : throw Refusal.At(Number, $"it is over the limit of {mostBytes:N0} bytes for a line.");
}

/// <summary>A text file as <see cref="TextDecoder"/> leaves it.</summary>
internal sealed class SourceText(ReadOnlyMemory<byte> bytes)
{
    /// <summary>The lines, comments aside, in which a format must show itself.</summary>
    public const int HeadLines = 200;

    private Line? _firstContent;

    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>The lines that are not blank.</summary>
    public IEnumerable<Line> Lines() => LinesFrom(0, 1);

    /// <summary>The lines that are neither blank nor comments.</summary>
    public IEnumerable<Line> Content()
    {
        // Every reader looks at these, and none should have to pass the opening comments again.
        Line first = _firstContent ??= Lines().FirstOrDefault(line => !line.IsComment);
        return first.Number == 0 ? [] : LinesFrom(StartOfLine(OffsetOf(first)), first.Number).Where(line => !line.IsComment);
    }

    public Line LineFrom(int offset, int number) => bytes.Span[offset..].IndexOf((byte)'\n') is >= 0 and int length
        ? new Line(number, bytes.Slice(offset, length))
        : new Line(number, bytes[offset..]);

    /// <summary>Where the first character that is not a blank stands in <see cref="Bytes"/>.</summary>
    public int OffsetOf(Line line) => bytes.Span.Overlaps(line.Trimmed, out int offset)
        ? offset
        : throw new ArgumentException("The line is not from this text.", nameof(line));

    public int LineAt(int offset) => bytes.Span[..offset].Count((byte)'\n') + 1;

    public InputException RefusalAt(int offset, string cause) =>
        Refusal.At(LineAt(offset), Encoding.UTF8.GetCharCount(bytes.Span[StartOfLine(offset)..offset]) + 1, cause);

    private int StartOfLine(int offset) => bytes.Span[..offset].LastIndexOf((byte)'\n') + 1;

    private IEnumerable<Line> LinesFrom(int offset, int number)
    {
        while (offset < bytes.Length && bytes.Span[offset..].IndexOfAnyExcept(" \t\n"u8) is >= 0 and int blanks)
        {
            Line line = LineFrom(StartOfLine(offset + blanks), number + bytes.Span.Slice(offset, blanks).Count((byte)'\n'));
            (offset, number) = (StartOfLine(offset + blanks) + line.Bytes.Length + 1, line.Number + 1);
            yield return line;
        }
    }
}
