using System.Text;
using Bfdn.Planner;

namespace Bfdn.Emulator.Formats;

/// <summary>Reads an edge list: two names on a line, and perhaps a weight, which is ignored.</summary>
internal sealed class EdgeListReader(SourceText text, EdgeLayout layout)
{
    private readonly EdgeFields _fields = new(layout.Separator);
    private readonly List<string> _notes = [];

    // Room for an edge on every line saves growing the tables; an edge takes at least four bytes.
    private readonly GraphFile _graph = new(Math.Min(Math.Min(text.Bytes.Span.Count((byte)'\n'), text.Bytes.Length / 4) + 1, Limits.Edges));
    private Line _first;
    private int _columns;
    private bool _cutAtComment;

    public static GraphFile Read(SourceText text, string? start, List<string> notes)
    {
        Line[] head = [.. text.Content().Where(line => !IsFiller(line)).Take(SourceText.HeadLines)];
        if (head.All(line => new EdgeFields(Separator.Mixed).Split(line).Count == 0))
        {
            return SingleNode(text) ?? throw new InputException("it is empty: there is no maze and no edge in it.");
        }

        bool startsWithEdge = text.Lines().TakeWhile(line => line.Number < head[0].Number)
            .Any(line => line.Text.Equals(EdgeList.NoHeader, StringComparison.OrdinalIgnoreCase));
        EdgeLayout[] layouts = [.. EdgeLayout.Guess(head, startsWithEdge)];
        for (int tried = 0; ; tried++)
        {
            var reader = new EdgeListReader(text, layouts[tried]);
            reader.ReadEdges();
            var preamble = new EdgePreamble(layouts[tried], reader._graph, reader._notes);
            if (preamble.FirstDoubtfulLine(start) is not { } doubtful)
            {
                preamble.Accept(reader._first, sure: startsWithEdge || start is not null);
                notes.AddRange(reader._notes);
                return reader._graph;
            }

            if (tried == layouts.Length - 1)
            {
                throw reader.NotAnEdge(doubtful, " If it is a title, start it with #.");
            }

            if (tried == 0 && layouts[0].Header is not null && reader._graph.EdgeCount > 0)
            {
                notes.Add($"line {layouts[0].Preamble[^1].Number} looks like a header but is read as an edge, because its names come again.");
            }
        }
    }

    // Spreadsheets write empty rows as separators alone, and Excel heeds a first line such as "sep=;".
    private static bool IsFiller(Line line) =>
        !line.Trimmed.ContainsAnyExcept(",; \t\""u8) || (line.Trimmed.Length <= 5 && line.Trimmed.StartsWith("sep="u8));

    private static GraphFile? SingleNode(SourceText text)
    {
        foreach (Line line in text.Lines().Where(line => line.Text.StartsWith(EdgeList.SingleNode, StringComparison.Ordinal)))
        {
            EdgeFields name = new EdgeFields(Separator.Blanks).Split(line with { Bytes = Encoding.UTF8.GetBytes(line.Text[EdgeList.SingleNode.Length..]) });
            var graph = new GraphFile();
            graph.Node(name is { Count: 1, Problem: null } ? name[0] : throw Refusal.At(line.Number, "expected one name."), line.Number);
            return graph;
        }

        return null;
    }

    private void ReadEdges()
    {
        int above = layout.Preamble.LastOrDefault().Number;
        (int from, int to) = (layout.Header?.From ?? 0, layout.Header?.To ?? 1);
        foreach (Line line in text.Lines())
        {
            if (line.Number <= above || line.IsComment || _fields.Split(line) is { Count: 0, Problem: null } || (_fields.Count <= 1 && IsFiller(line)))
            {
                continue;
            }

            if (_graph.EdgeCount == 0)
            {
                (_first, _columns) = (line, _fields.Count);
            }

            if (!FitsColumns(line))
            {
                throw NotAnEdge(line, "");
            }

            _graph.Join(Node(from, line), Node(to, line), line.Number);
            if (_fields.CommentTouches && !_cutAtComment)
            {
                _notes.Add($"line {line.Number}: '#' starts a comment, even at the end of a name. Quote a name that holds one.");
                _cutAtComment = true;
            }
        }

        if (layout.Header is null && _columns == 3)
        {
            _notes.Add("the third column is read as a weight, and ignored: every edge takes one round.");
        }
    }

    private bool FitsColumns(Line line)
    {
        if (_fields.Problem is not null || layout.Header is not null)
        {
            // Blanks cannot mark an empty field, so a short line may have lost any of its columns.
            return _fields.Problem is null && _fields.Count > layout.Header!.To && _fields.Count <= layout.Header.Columns
                && (_fields.Count == layout.Header.Columns || layout.Header.To == 1 || layout.Separator is Separator.Comma or Separator.Semicolon);
        }

        // A third field on only some lines is more likely a neighbour, or half of a name, than a weight.
        return (_fields.Count == 2 || (_fields.Count == 3 && EdgeHeader.IsWeight(_fields[2])))
            && (_fields.Count == _columns || EndsInEmptyField(_fields.Count == 2 ? line : _first));

        static bool EndsInEmptyField(Line line) => line.Trimmed[^1] is (byte)',' or (byte)';';
    }

    private int Node(int column, Line line)
    {
        ReadOnlySpan<byte> name = _fields[column];
        if (name.IsEmpty)
        {
            throw Refusal.At(line.Number, "a name is empty.");
        }

        bool stray = name[^1] is (byte)',' or (byte)';' or (byte)':' || name[0] is (byte)',' or (byte)';';
        return !stray || _fields.IsQuoted(column)
            ? _graph.Node(name, line.Number)
            : throw Refusal.At(line.Number, $"the punctuation of {Refusal.Quote(name)} could be a separator or a part of the name. Remove it, or quote the name.");
    }

    private InputException NotAnEdge(Line line, string advice)
    {
        int count = _fields.Split(line).Count;
        string found = $"found {count} {(count == 1 ? "field" : "fields")} in {Refusal.Quote(line.Text)}.";
        return Refusal.At(line.Number, (_fields.Problem ?? (layout.Header is { } header ? $"the header has {header.Columns} columns, but {found}"
            : count == 2 || (count == 3 && EdgeHeader.IsWeight(_fields[2])) ? $"line {_first.Number} has {_columns} fields, but {found} Give a weight on every line or on none."
            : _graph.EdgeCount == 0 ? $"this is no known maze format, and an edge has two names and perhaps a weight, but {found}"
            : $"an edge has two names and perhaps a weight, but {found}{(count > 2 ? " Quote a name that holds a separator." : "")}")) + advice);
    }
}
