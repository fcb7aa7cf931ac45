namespace Bfdn.Worlds.Formats;

/// <summary>
/// Checks the first lines of an edge list against the rest. The first name is the root, so a title taken for an edge, or an
/// edge taken for a title, gives another world.
/// </summary>
internal sealed class PreambleCheck(EdgeLayout layout, ParsedGraph graph, List<string> notes)
{
    private const string IfEdge = $"If it is an edge, put the line '{EdgeListWriter.NoHeader}' above it.";

    private readonly FieldSplitter _fields = new(layout.Separator);

    /// <summary>The first skipped line that could be an edge, whole or damaged; null if all are safe to skip.</summary>
    public Line? FirstDoubtfulLine(string? start)
    {
        foreach (Line line in layout.Preamble)
        {
            string[] fields = _fields.Split(line).Texts();
            bool header = layout.Header is not null && line == layout.Preamble[^1];
            if (header && (fields.Length > 2 || (graph.EdgeCount == 0 && layout.Preamble.Length == 1)))
            {
                continue;
            }

            // A long title may mention a node by chance, but not as its first word.
            string[] words = new FieldSplitter(Separator.Mixed).Split(line).Texts();
            bool namesNode = new[] { words, fields }.SelectMany(all => all.Length <= 3 ? all : all[..1])
                .Any(word => word == start || graph.Names.Find(word) != NameTable.Unknown);
            bool tooTerse =
                words.All(word => Field.IsNumber(word) || (word.Length <= 1 && !header && IsLikeOtherNames(word, 0)));
            if (namesNode || tooTerse || (graph.EdgeCount == 0 && fields.Length == 2))
            {
                return line;
            }
        }

        return null;
    }

    /// <summary>Refuses what is still ambiguous, and notes what was assumed.</summary>
    /// <param name="first">The first line that was read as an edge.</param>
    /// <param name="sure">Whether the user has said where the list or the root is.</param>
    public void Accept(Line first, bool sure)
    {
        if (layout.Header is null)
        {
            NumberTable.RefuseCells(graph, first.Number);
        }

        if (layout.Preamble is [.., Line last])
        {
            string[] fields = _fields.Split(last).Texts();
            if (graph.EdgeCount == 0)
            {
                throw InputErrors.At(last.Number, $"{InputErrors.Quote(last.Text)} looks like a header, and no edge follows. {IfEdge}");
            }

            if (layout.Header is null && EdgeHeader.StartsWithIndex(fields))
            {
                throw InputErrors.At(last.Number, "it is unclear which two columns hold the names. Call them source and target.");
            }

            if (layout.Header is { Columns: 2 } && fields.All(name => IsLikeOtherNames(name, 0)))
            {
                throw Ambiguous(last);
            }

            if (layout.Header is { } header && EdgeHeader.IsFarEnd(fields[header.From]) && !sure)
            {
                notes.Add($"the root is the first name, {InputErrors.Quote(graph.Names.Name(0))}, although that stands in the column "
                    + $"{InputErrors.Quote(fields[header.From])}. --start chooses another.");
            }
        }

        Line[] title = layout.Header is null ? layout.Preamble : layout.Preamble[..^1];
        if (title.Length > 0)
        {
            string lines = title.Length > 1 ? $"lines {title[0].Number} to {title[^1].Number}" : $"line {title[0].Number}";
            notes.Add($"{lines}: {InputErrors.Quote(title[0].Text)} is read as a title or a header, not as an edge.");
        }

        if (graph.SelfLoops == graph.EdgeCount)
        {
            throw InputErrors.At(first.Number, "this is no edge list: no line joins two different names.");
        }

        // MatrixMarket's line of sizes would make the last node the root.
        if (_fields.Split(first).Texts() is [var rows, var columns, var entries] && rows == columns && entries == $"{graph.EdgeCount - 1}"
            && graph.EdgeCount > 2 && !sure)
        {
            throw UnsupportedFormats.Error(first.Number, "the sizes of a MatrixMarket file", "For an edge list, delete this line.");
        }

        if (!sure && layout.Header is null && graph.EdgeCount > 1 && graph.Ends is [0, 1, ..])
        {
            CheckFirstEdge(first);
        }
    }

    private static InputException Ambiguous(Line line) => InputErrors.At(
        line.Number,
        $"{InputErrors.Quote(line.Text)} could be a header, or an edge that meets no other. "
            + $"If it is a header or a title, start it with #. {IfEdge}");

    /// <summary>
    /// What names of one series share: "n" for n1 and n20, "" for numbers, "?" for single letters; null for a word.
    /// </summary>
    private static string? Series(string name) => name switch
    {
        [.., >= '0' and <= '9'] => string.Concat(name.Where(letter => !char.IsAsciiDigit(letter))),
        [_] => "?",
        _ => null,
    };

    private bool IsLikeOtherNames(string name, int fromNode) =>
        Series(name) is { } series && Names(fromNode).Any(other => Series(other) == series);

    private IEnumerable<string> Names(int fromNode) =>
        Enumerable.Range(fromNode, Math.Min(graph.Names.Count - fromNode, SourceText.HeadLines)).Select(graph.Names.Name);

    private void CheckFirstEdge(Line first)
    {
        string from = graph.Names.Name(0);
        string to = graph.Names.Name(1);
        bool alone = graph.Degree(0) == 1 && graph.Degree(1) == 1;
        if (alone && !(IsLikeOtherNames(from, 2) && IsLikeOtherNames(to, 2)))
        {
            throw Ambiguous(first);
        }

        // Programming contests put the numbers of nodes and edges first.
        int others = graph.Names.Count - (graph.Degree(0) == 1 ? 1 : 0) - (graph.Degree(1) == 1 ? 1 : 0);
        bool counts = $"{from} {to}" == $"{others} {graph.EdgeCount - 1}";
        if (counts || (graph.Degree(0) == 1 && !Field.IsNumber(from) && Names(1).All(Field.IsNumber)))
        {
            string otherwise = counts ? "counts the nodes and edges" : "is a title";
            notes.Add(
                $"line {first.Number}: {InputErrors.Quote(first.Text)} is read as an edge. If it {otherwise}, start it with #.");
        }
    }
}
