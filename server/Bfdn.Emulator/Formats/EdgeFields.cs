using System.Text;

namespace Bfdn.Emulator.Formats;

/// <summary>What stands between the fields of an edge list. Where two fit equally well, the earlier wins.</summary>
internal enum Separator
{
    Semicolon,
    Comma,
    Blanks,
    Tab,
    Mixed,
}

/// <summary>Splits one line of an edge list after another, without allocating. A '#' outside quotes ends the line.</summary>
internal sealed class EdgeFields(Separator separator)
{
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

    public Separator Separator => separator;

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
            return quote == 0 || !field.Contains(quote)
                ? field
                : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(field).Replace(new string((char)quote, 2), new string((char)quote, 1)));
        }
    }

    public bool IsQuoted(int index) => _fields[index].Quote != 0;

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(index => Encoding.UTF8.GetString(this[index]))];

    public EdgeFields Split(Line line)
    {
        (_line, Problem, CommentTouches) = (line.Checked().Bytes, null, false);
        _fields.Clear();
        ReadOnlySpan<byte> text = _line.Span.TrimEnd(" \t,;"u8);
        for (int at = SkipBlanks(text, 0); at < text.Length && !IsComment(text[at..]) && Problem is null;)
        {
            int end = _separates[text[at]] || text[at] is not ((byte)'"' or (byte)'\'' or (byte)'(' or (byte)'{' or 0xE2)
                ? ReadPlain(text, at)
                : ReadEnclosed(text, at);
            at = SkipBlanks(text, end);
            if (at < text.Length && _separates[text[at]])
            {
                at = SkipBlanks(text, at + 1);
            }
        }

        while (Count > 0 && _fields[^1].Length == 0)
        {
            _fields.RemoveAt(Count - 1);
        }

        // In "0 -> 1" the 1 would otherwise pass for a weight.
        if (Count > 2 && _separates[' '] && !IsQuoted(1) && (this[1].TrimStart("<"u8).TrimEnd(">"u8) is [(byte)'-'] or [(byte)'-', (byte)'-'] or [(byte)'|'] or [(byte)'='] or [(byte)':'] || this[1].SequenceEqual("→"u8)))
        {
            _fields.RemoveAt(1);
        }

        return this;
    }

    private static bool[] Table(string bytes) => [.. Enumerable.Range(0, 256).Select(code => bytes.Contains((char)code))];

    private static bool IsComment(ReadOnlySpan<byte> rest) => rest is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..];

    private static int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] is (byte)' ' or (byte)'\t')
        {
            at++;
        }

        return at;
    }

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

        // Word processors curl quotes.
        ReadOnlySpan<byte> closing = rest[0] is (byte)'"' or (byte)'\'' ? rest[..1] : rest.StartsWith("“"u8) ? "”"u8 : rest.StartsWith("‘"u8) ? "’"u8 : [];
        for (int end = start + closing.Length; !closing.IsEmpty && text[end..].IndexOf(closing) is >= 0 and int found;)
        {
            end += found + closing.Length;
            if (closing.Length == 1 && text[end..].StartsWith(closing))
            {
                end++;
            }
            else if (EndsField(text, end))
            {
                _fields.Add((start + closing.Length, end - start - (2 * closing.Length), closing.Length == 1 ? closing[0] : byte.MaxValue));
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
        end == text.Length || _separates[text[end]] || (SkipBlanks(text, end) is var next && (next == text.Length || _separates[text[next]] || text[next] == '#'));
}
