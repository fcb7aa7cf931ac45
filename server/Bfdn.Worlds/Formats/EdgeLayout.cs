namespace Bfdn.Worlds.Formats;

/// <summary>One way to read an edge list: its separator, the lines above the first edge, and the header that ends those.</summary>
internal sealed record EdgeLayout(Separator Separator, Line[] Preamble, EdgeHeader? Header, bool HasExtraColumns)
{
    /// <summary>
    /// The readings that the first lines allow, best first, or none if nothing shows them to be edges. All but the last skip a
    /// line that could be an edge, and hold only if the rest of the file never uses its names.
    /// </summary>
    public static IEnumerable<EdgeLayout> Candidates(Line[] head, bool startsWithEdge)
    {
        var sample = EdgeSample.Of(head);
        if (sample.Header is null)
        {
            NumberTable.RefuseMatrix(sample.Rows, head);
        }
        else if (!startsWithEdge)
        {
            yield return Skipping(sample.HeaderRow + 1) with { Header = sample.Header };
        }

        // Words above a list of numbers are a title or a header, in whatever language.
        int numbers = Array.FindIndex(sample.Rows, row => sample.IsEdge(row) && row.Take(2).Any(Field.IsNumber));
        if (CanSkip(numbers) && sample.Rows.Take(numbers).Any(sample.IsEdge)
            && sample.Rows.Skip(numbers).Where(sample.IsEdge).All(row => row.Take(2).All(Field.IsNumber)))
        {
            yield return Skipping(numbers);
        }

        // Where most lines are no edges, the file is more likely prose. A line of three words may be the header of weighted edges.
        int edges = sample.Edges.Count();
        int title = Array.FindIndex(sample.Rows, sample.IsEdge);
        if (CanSkip(title) && (edges > title || sample.Rows[title - 1].Length == 3))
        {
            yield return Skipping(title);
        }
        else if (2 * edges >= head.Length || sample.Header is not null)
        {
            yield return Skipping(0);
        }

        bool CanSkip(int lines) => !startsWithEdge && lines is > 0 and <= EdgeSample.LongestPreamble;

        EdgeLayout Skipping(int lines) => new(sample.Separator, head[..lines], null, sample.HasExtraColumns);
    }
}
