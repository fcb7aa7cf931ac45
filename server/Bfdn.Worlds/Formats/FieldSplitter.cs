using System.Runtime.CompilerServices;
using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>What stands between the fields of an edge list.</summary>
internal enum Separator
{
    Tab,
    Semicolon,
    Comma,
    Blanks,
    Mixed,
}

/// <summary>Splits one line of an edge list after another, without allocating. A '#' outside quotes ends the line.</summary>
internal sealed class FieldSplitter(Separator separator)
{
    // No UTF-8 text holds this byte, so nothing between curly quotes is an escape.
    private const byte CurlyQuote = 0xFF;

    private readonly List<(int Start, int Length, byte Quote)> _fields = [];
    private readonly bool[] _separates = Table(separator switch
    {
        Separator.Semicolon => ";",
        Separator.Comma => ",",
        Separator.Blanks => " \t",
        Separator.Tab => "\t",
        _ => " \t,;",
    });

    private ReadOnlyMemory<byte> _line;

    /// <summary>The fields, without empty ones at the end.</summary>
    public int Count => _fields.Count;

    /// <summary>Why the line cannot be split, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Whether a comment touches the last field, as in "C#".</summary>
    public bool CommentTouches { get; private set; }

    public ReadOnlySpan<byte> this[int index]
    {
        get
        {
            (int start, int length, byte quote) = _fields[index];
            ReadOnlySpan<byte> field = _line.Span.Slice(start, length);
            return quote == 0 ? field : NameTable.Unescape(field, quote);
        }
    }

    /// <summary>
    /// Whether a field has what may be a separator at its edge, as the first of "a, b" has when split at blanks.
    /// </summary>
    public bool HasStraySeparator(int index) =>
        index < Count && !IsQuoted(index)
        && this[index] is [.., (byte)',' or (byte)';' or (byte)':'] or [(byte)',' or (byte)';', ..];

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(index => Encoding.UTF8.GetString(this[index]))];

    /// <summary>
    /// A fast test for the usual line of a large file: letters or digits, one separator, letters or digits, a line feed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPlainPair(ReadOnlySpan<byte> text, out int middle, out int end)
    {
        middle = EndOfWord(text, 0);
        end = EndOfWord(text, middle + 1);
        return middle > 0 && end > middle + 1 && end < text.Length && text[end] == '\n' && _separates[text[middle]];
    }

    public FieldSplitter Split(Line line)
    {
        _line = line.Checked(WorldLimits.EdgeLineBytes).Bytes;
        Problem = null;
        CommentTouches = false;
        _fields.Clear();
        ReadOnlySpan<byte> text = _line.Span.TrimEnd(" \t,;"u8);
        for (int at = SkipBlanks(text, 0); at < text.Length && !IsComment(text[at..]) && Problem is null;)
        {
            at = SkipBlanks(text, char.IsAsciiLetterOrDigit((char)text[at]) ? ReadPlain(text, at) : ReadEnclosed(text, at));
            if (at < text.Length && _separates[text[at]])
            {
                at = SkipBlanks(text, at + 1);
            }

            if (Count > WorldLimits.EdgeColumns)
            {
                Problem = $"the line is over the limit of {WorldLimits.EdgeColumns} fields.";
            }
        }

        while (Count > 0 && _fields[^1].Length == 0)
        {
            _fields.RemoveAt(Count - 1);
        }

        // In "0 -> 1" the 1 would otherwise pass for a weight.
        if (Count > 2 && _separates['\t'] && !IsQuoted(1) && Field.IsArrow(this[1]))
        {
            _fields.RemoveAt(1);
        }

        return this;
    }

    private static bool[] Table(string bytes) => [.. Enumerable.Range(0, 256).Select(code => bytes.Contains((char)code))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfWord(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && (char.IsAsciiLetterOrDigit((char)text[at]) || text[at] == '_'))
        {
            at++;
        }

        return at;
    }

    private static bool IsComment(ReadOnlySpan<byte> rest) => rest is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..];

    /// <summary>The quote that closes the one at the start of a text, or nothing. Word processors curl quotes.</summary>
    private static ReadOnlySpan<byte> ClosingQuote(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)'"' or (byte)'\'', ..] => text[..1],
        _ when text.StartsWith("“"u8) => "”"u8,
        _ when text.StartsWith("‘"u8) => "’"u8,
        _ => [],
    };

    private static int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] is (byte)' ' or (byte)'\t')
        {
            at++;
        }

        return at;
    }

    private bool IsQuoted(int index) => _fields[index].Quote != 0;

    private int ReadPlain(ReadOnlySpan<byte> text, int start)
    {
        int end = start;
        while (end < text.Length && !_separates[text[end]] && text[end] != '#')
        {
            if (text[end] == '"' && (end == start || " \t,;"u8.Contains(text[end - 1])))
            {
                Problem = "a quoted name is not closed, or is not a whole field.";
            }

            end++;
        }

        CommentTouches = end < text.Length && text[end] == '#' && text[end - 1] is not ((byte)' ' or (byte)'\t');
        _fields.Add((start, text[start..end].TrimEnd(Line.Blanks).Length, 0));
        return end;
    }

    /// <summary>Reads a quoted name, or what NetworkX writes: a tuple as a name and a dictionary as the last field.</summary>
    private int ReadEnclosed(ReadOnlySpan<byte> text, int start)
    {
        ReadOnlySpan<byte> rest = text[start..];
        if (rest[0] == '{' && Count >= 2 && rest.LastIndexOf((byte)'}') is > 0 and int brace)
        {
            _fields.Add((start, brace + 1, 0));
            return start + brace + 1;
        }

        if (rest[0] == '(' && rest.IndexOf((byte)')') is > 0 and int bracket && EndsField(text, start + bracket + 1))
        {
            _fields.Add((start, bracket + 1, 0));
            return start + bracket + 1;
        }

        ReadOnlySpan<byte> closing = ClosingQuote(rest);
        for (int end = start + closing.Length; !closing.IsEmpty && text[end..].IndexOf(closing) is >= 0 and int found;)
        {
            end += found + closing.Length;
            if (closing.Length == 1 && text[end..].StartsWith(closing))
            {
                end++;
            }
            else if (EndsField(text, end))
            {
                int length = end - start - (2 * closing.Length);
                _fields.Add((start + closing.Length, length, closing.Length == 1 ? closing[0] : CurlyQuote));
                return end;
            }
            else
            {
                break;
            }
        }

        // An apostrophe or a bracket can also begin a plain name.
        return ReadPlain(text, start);
    }

    private bool EndsField(ReadOnlySpan<byte> text, int end) =>
        SkipBlanks(text, end) is var next
            && (next == text.Length || _separates[text[end]] || _separates[text[next]] || text[next] == '#');
}
