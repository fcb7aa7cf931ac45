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
    /// Whether it starts with '#', with C's '//', with the '%' of network data sets, or with a fence pasted from Markdown.
    /// </summary>
    public bool IsComment => Trimmed is [(byte)'#', ..]
        or [(byte)'%'] or [(byte)'%', (byte)' ' or (byte)'%', ..]
        or [(byte)'/', (byte)'/', ..] or [(byte)'`', (byte)'`', (byte)'`', ..];

    /// <summary>What stands between blanks, commas, semicolons and quotes, up to a '#'.</summary>
    public string[] Words() => Text.Split('#', 2)[0].Split([' ', '\t', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries);

    public Line Checked(int mostBytes = WorldLimits.LineBytes) =>
        Bytes.Length <= mostBytes ? this : throw InputErrors.At(Number, $"it is over the limit of {mostBytes:N0} bytes for a line.");
}

/// <summary>A text file as <see cref="TextDecoder"/> leaves it.</summary>
internal sealed class SourceText(ReadOnlyMemory<byte> bytes)
{
    /// <summary>A format is recognised from this many lines at the top of a file, not counting comments.</summary>
    public const int HeadLines = 200;

    private Line? _firstContent;

    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>The lines that are not blank.</summary>
    public IEnumerable<Line> Lines() => LinesFrom(0, 1);

    /// <summary>The lines that are neither blank nor comments.</summary>
    public IEnumerable<Line> Content()
    {
        // Every reader starts here, so the comments at the top are searched only once.
        Line first = _firstContent ??= Lines().FirstOrDefault(line => !line.IsComment);
        return first.Number == 0 ? [] : LinesFrom(first).Where(line => !line.IsComment);
    }

    /// <summary>The lines in which a format must begin: the first <see cref="HeadLines"/>, and the comments among them.</summary>
    public IEnumerable<Line> Head()
    {
        int last = Content().ElementAtOrDefault(HeadLines - 1).Number;
        return Lines().TakeWhile(line => last == 0 || line.Number <= last);
    }

    /// <summary>The lines that are not blank, starting with one of them.</summary>
    public IEnumerable<Line> LinesFrom(Line first) => LinesFrom(StartOfLine(OffsetOf(first)), first.Number);

    public Line LineFrom(int offset, int number) => bytes.Span[offset..].IndexOf((byte)'\n') is >= 0 and int length
        ? new Line(number, bytes.Slice(offset, length))
        : new Line(number, bytes[offset..]);

    /// <summary>Where the first character that is not a blank stands in <see cref="Bytes"/>.</summary>
    public int OffsetOf(Line line) => bytes.Span.Overlaps(line.Trimmed, out int offset)
        ? offset
        : throw new ArgumentException("The line is not from this text.", nameof(line));

    public int LineAt(int offset) => bytes.Span[..offset].Count((byte)'\n') + 1;

    public InputException ErrorAt(int offset, string cause) =>
        InputErrors.At(LineAt(offset), Encoding.UTF8.GetCharCount(bytes.Span[StartOfLine(offset)..offset]) + 1, cause);

    private int StartOfLine(int offset) => bytes.Span[..offset].LastIndexOf((byte)'\n') + 1;

    private IEnumerable<Line> LinesFrom(int offset, int number)
    {
        while (offset < bytes.Length && bytes.Span[offset..].IndexOfAnyExcept(" \t\n"u8) is >= 0 and int blanks)
        {
            Line line = LineFrom(StartOfLine(offset + blanks), number + bytes.Span.Slice(offset, blanks).Count((byte)'\n'));
            offset = StartOfLine(offset + blanks) + line.Bytes.Length + 1;
            number = line.Number + 1;
            yield return line;
        }
    }
}
