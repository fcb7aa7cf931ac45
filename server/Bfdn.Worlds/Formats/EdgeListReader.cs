using System.Runtime.CompilerServices;
using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>Reads an edge list: two names on a line, and perhaps a weight or other columns, which are ignored.</summary>
internal sealed class EdgeListReader(SourceText text, EdgeLayout layout)
{
    private const string EmptyName = "a name is empty.";

    private readonly FieldSplitter _fields = new(layout.Separator);
    private readonly List<string> _notes = [];

    // Room for an edge on every line saves growing the tables; an edge takes at least four bytes.
    private readonly ParsedGraph _graph = new(Math.Min(text.Bytes.Span.Count((byte)'\n'), text.Bytes.Length / 4) + 1);

    private Line _first;
    private int _columns;
    private bool _cutAtComment;

    public static ParsedGraph? TryRead(SourceText text, string? start, List<string> notes)
    {
        var fields = new FieldSplitter(Separator.Mixed);
        Line[] head = [.. text.Content().Where(line => !IsFiller(fields.Split(line))).Take(SourceText.HeadLines)];
        if (head.Length == 0)
        {
            return SingleNode(text);
        }

        if (IsMostlyDrawn(head.Length == 1 ? text.Lines() : text.LinesFrom(head[0])))
        {
            return null;
        }

        bool startsWithEdge = text.Lines().TakeWhile(line => line.Number < head[0].Number)
            .Any(line => line.Text.Equals(EdgeListWriter.NoHeader, StringComparison.OrdinalIgnoreCase));
        InputException? refusal = null;
        foreach (EdgeLayout layout in EdgeLayout.Candidates(head, startsWithEdge))
        {
            var reader = new EdgeListReader(text, layout);
            reader.ReadEdges();
            var preamble = new PreambleCheck(layout, reader._graph, reader._notes);
            if (preamble.FirstDoubtfulLine(start) is not { } doubtful)
            {
                preamble.Accept(reader._first, sure: startsWithEdge || start is not null);
                notes.AddRange(reader._notes);
                return reader._graph;
            }

            refusal = InputErrors.At(doubtful.Number, $"{reader.WhyNoEdge(doubtful)} If it is a title, start it with #.");
            if (layout.Header is not null && reader._graph.EdgeCount > 0)
            {
                notes.Add($"line {layout.Preamble[^1].Number} looks like a header but is read as an edge, because its names come again.");
            }
        }

        return refusal is null ? null : throw refusal;
    }

    /// <summary>
    /// Whether most lines are symbols alone, as the rows of a drawing are. Rows that start with '#' would pass for comments, and
    /// a title or a remark for the only edge. Rules between the parts of a text do not count.
    /// </summary>
    private static bool IsMostlyDrawn(IEnumerable<Line> from)
    {
        Line[] lines = [.. from.Take(SourceText.HeadLines).Where(line => !IsRule(line))];
        return 2 * lines.Count(line => IsRow(line.Text, line.IsComment)) > lines.Length;

        static bool IsRule(Line line) =>
            !line.Trimmed.ContainsAnyExcept(line.Trimmed[0]) || (line.IsComment && line.Trimmed.ContainsAny("-=*"u8));

        // Two symbols can be the names of an edge.
        static bool IsRow(string row, bool isComment) =>
            !row.Any(letter => letter == '"' || (char.IsLetterOrDigit(letter) && !DrawnMaze.IsStartOrGoal(letter)))
            && (isComment || row.Count(letter => !char.IsLetter(letter) && !" \t,;->".Contains(letter)) > 2);
    }

    // Spreadsheets write empty rows as separators alone, and Excel heeds a first line such as "sep=;".
    private static bool IsFiller(FieldSplitter line) =>
        line is { Count: 0, Problem: null } || (line is { Count: 1 } && line[0].SequenceEqual("sep="u8));

    // Such a line starts with '#', so its edge would otherwise be dropped as a comment.
    private static void RefuseSpreadsheetError(Line line)
    {
        ReadOnlySpan<byte> start = line.Trimmed;
        if (start.StartsWith("#N/A"u8) || start.StartsWith("#REF!"u8)
            || start.StartsWith("#VALUE!"u8) || start.StartsWith("#NAME?"u8))
        {
            throw InputErrors.At(line.Number, $"{InputErrors.Quote(start)} has a spreadsheet's error in place of a name.");
        }
    }

    private static ParsedGraph? SingleNode(SourceText text)
    {
        foreach (Line line in text.Lines().Where(line => line.Text.StartsWith(EdgeListWriter.SingleNode, StringComparison.Ordinal)))
        {
            Line rest = line with { Bytes = Encoding.UTF8.GetBytes(line.Text[EdgeListWriter.SingleNode.Length..]) };
            if (new FieldSplitter(Separator.Blanks).Split(rest) is { Count: 1, Problem: null } name)
            {
                var graph = new ParsedGraph();
                graph.GetOrAddNode(name[0], line.Number);
                return graph;
            }
        }

        return null;
    }

    // Optimised from the first call, because a million lines are read before tiered compilation would step in.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadEdges()
    {
        ReadOnlySpan<byte> bytes = text.Bytes.Span;
        int above = layout.Preamble.LastOrDefault().Number;
        for (int offset = 0, number = 1; offset < bytes.Length; number++)
        {
            ReadOnlySpan<byte> rest = bytes[offset..];
            if (_columns == 2 && _fields.IsPlainPair(rest, out int separator, out int end))
            {
                int from = _graph.GetOrAddNode(rest[..separator], number);
                _graph.AddEdge(from, _graph.GetOrAddNode(rest[(separator + 1)..end], number), number);
                offset += end + 1;
                continue;
            }

            Line line = text.LineFrom(offset, number);
            offset += line.Bytes.Length + 1;
            if (line.IsComment)
            {
                RefuseSpreadsheetError(line);
            }
            else if (number > above && !IsFiller(_fields.Split(line)))
            {
                ReadEdge(line);
            }
        }

        if (layout.Header is null && _columns > 2)
        {
            _notes.Add(layout.HasExtraColumns
                ? $"the first two of {_columns} columns are read as the ends of an edge, and the others are ignored."
                : "the third column is read as a weight, and ignored: every edge takes one round.");
        }
    }

    private void ReadEdge(Line line)
    {
        if (_graph.EdgeCount == 0)
        {
            _first = line;
            _columns = _fields.Count;
        }

        if (_fields.Problem is not null || !FitsColumns(line))
        {
            bool belowTitle = layout.Header is null && _graph.EdgeCount == 1;
            string advice = belowTitle ? $" If line {_first.Number} is a title or gives sizes, start it with #." : "";
            throw InputErrors.At(line.Number, WhyNoEdge(line) + advice);
        }

        _graph.AddEdge(NodeIn(layout.Header?.From ?? 0, line), NodeIn(layout.Header?.To ?? 1, line), line.Number);
        if (_fields.CommentTouches && !_cutAtComment)
        {
            _notes.Add($"line {line.Number}: '#' starts a comment, even at the end of a name. Quote a name that holds one.");
            _cutAtComment = true;
        }
    }

    private bool FitsColumns(Line line)
    {
        int count = _fields.Count;
        if (layout.Header is { } header)
        {
            // Blanks cannot mark an empty field, so with them a short line may have lost any of its columns.
            bool inPlace =
                count == header.Columns || header.To == 1 || layout.Separator is Separator.Comma or Separator.Semicolon;
            return count > header.To && count <= header.Columns && inPlace;
        }

        if (layout.HasExtraColumns)
        {
            return count > 2 && count == _columns;
        }

        // A third field on only some lines is more likely a neighbour, or half of a name, than a weight.
        return IsPairOrWeighted() && (count == _columns || (count == 2 ? line : _first).Trimmed[^1] is (byte)',' or (byte)';');
    }

    private bool IsPairOrWeighted() => _fields.Count == 2 || (_fields.Count == 3 && Field.IsWeight(_fields[2]));

    private int NodeIn(int column, Line line)
    {
        if (_fields[column].IsEmpty)
        {
            throw InputErrors.At(line.Number, EmptyName);
        }

        if (_fields.HasStraySeparator(column))
        {
            throw InputErrors.At(
                line.Number,
                $"the punctuation of {InputErrors.Quote(_fields[column])} could be a separator. Remove it, or quote the name.");
        }

        return _graph.GetOrAddNode(_fields[column], line.Number);
    }

    private string WhyNoEdge(Line line)
    {
        const string Rule = "an edge has two names and perhaps a weight";
        int count = _fields.Split(line).Count;
        string found = $"found {count} {(count == 1 ? "field" : "fields")} in {InputErrors.Quote(line.Text)}.";
        if (_fields.Problem is { } problem)
        {
            return problem;
        }

        if (layout.Header is { } header)
        {
            return $"the header has {header.Columns} columns, but {found}";
        }

        if (layout.HasExtraColumns)
        {
            return $"line {_first.Number} has {_columns} fields, but {found}";
        }

        if (IsPairOrWeighted())
        {
            return count == _columns
                ? EmptyName
                : $"line {_first.Number} has {_columns} fields, but {found} Give a weight on every line or on none.";
        }

        string advice = count > 2 ? " Quote a name that holds a separator." : "";
        return _graph.EdgeCount == 0 ? $"this is no known maze format, and {Rule}, but {found}" : $"{Rule}, but {found}{advice}";
    }
}
