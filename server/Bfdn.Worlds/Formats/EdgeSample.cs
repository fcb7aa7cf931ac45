using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>The first lines of a possible edge list, as one separator splits them.</summary>
internal sealed class EdgeSample
{
    /// <summary>The most lines of title and header.</summary>
    public const int LongestPreamble = 8;

    /// <summary>The lines that can be edges. The separator that gives the most is chosen.</summary>
    private readonly int _score;

    private EdgeSample(Separator separator, Line[] head)
    {
        var fields = new FieldSplitter(separator);
        Separator = separator;
        Rows = [.. head.Select(line => fields.Split(line).Problem is null ? fields.Texts() : [])];

        // A title can have two words by chance, but several such lines are edges.
        int header = Array.FindIndex(Rows, 0, Math.Min(Rows.Length, LongestPreamble), row => EdgeHeader.Of(row) is not null);
        if (header >= 0 && Rows.Take(header).Count(IsEdge) <= 1)
        {
            HeaderRow = header;
            Header = EdgeHeader.Of(Rows[header]);
        }

        _score = Header is { Columns: > 2 }
            ? Rows.Skip(HeaderRow).Count(row => row.Length > Header.To && row.Length <= Header.Columns)
            : Rows.Where((row, index) => IsEdge(row) && !fields.Split(head[index]).HasStraySeparator(0)).Count();
    }

    public Separator Separator { get; }

    public string[][] Rows { get; }

    public EdgeHeader? Header { get; }

    public int HeaderRow { get; }

    /// <summary>Without a header, every edge has the same further columns, which are more than a weight.</summary>
    public bool HasExtraColumns { get; private set; }

    public IEnumerable<string[]> Edges => Rows.Where(IsEdge);

    private bool HasCells => Edges.Any(row => Field.IsCell(row.FirstOrDefault(text => text.Contains(','), "")));

    /// <summary>Splits the lines at the separator that fits them best.</summary>
    public static EdgeSample Of(Line[] head)
    {
        // Blanks give way to the other separators, since names may hold them, unless the commas belong to numbers.
        Separator[] separators = [Separator.Tab, Separator.Semicolon, Separator.Comma, Separator.Blanks];
        EdgeSample[] samples = [.. separators.Select(separator => new EdgeSample(separator, head))];
        EdgeSample best = samples
            .OrderByDescending(sample => sample._score)
            .ThenByDescending(sample => sample.HasCells)
            .ThenByDescending(sample => sample.IsEdge(sample.Rows[0]))
            .ThenByDescending(sample => sample._score == 0 ? sample.Rows[^1].Length : 0)
            .First();
        if (best.Header is not null)
        {
            return best;
        }

        var mixed = new EdgeSample(Separator.Mixed, head);
        int first = Math.Max(0, Array.FindIndex(best.Rows, best.IsEdge));
        if (!best.Rows.Skip(first).All(best.IsEdge) && mixed.Rows.Skip(first).All(mixed.IsEdge))
        {
            best = mixed;
        }

        bool namesRecur = best.Edges.SelectMany(row => row[..2]).CountBy(name => name).Any(name => name.Value > 1);
        if (best.HasCells || namesRecur || Array.Find(samples, sample => sample.FitsExtraColumns()) is not { } wide)
        {
            return best;
        }

        wide.HasExtraColumns = true;
        return wide;
    }

    public bool IsEdge(string[] row) =>
        (HasExtraColumns ? row.Length == Rows[^1].Length : row.Length == 2 || (row.Length == 3 && Field.IsWeight(row[2])))
        && row[0] != "" && row[1] != "";

    /// <summary>
    /// Lines with further columns are edges if the first two columns name the same nodes, and the others do not. Where no title
    /// suggests other data, whole numbers or a single first name are evidence too.
    /// </summary>
    private bool FitsExtraColumns()
    {
        int columns = Rows[^1].Length;
        string[][] table = [.. Rows.Where((row, index) => index >= LongestPreamble || row.Length == columns)];
        if (columns < 3 || IsEdge(Rows[^1]) || table.Length < 2 || table.Any(row => row.Length != columns))
        {
            return false;
        }

        HashSet<string> from = [.. table.Select(row => row[0])];
        HashSet<string> names = [.. from, .. table.Select(row => row[1])];
        bool untitled = table.Length == Rows.Length && Field.IsNumber(table[0][0]) == Field.IsNumber(table[^1][0]);
        bool linked = table.Any(row => from.Contains(row[1])) || (untitled && (from.Count == 1 || names.All(Field.IsNumber)));
        bool measurements = names.Any(name => name.TrimEnd('0').TrimEnd('.').Contains('.') && Field.IsWeight(name));
        bool listsNeighbours = table.Any(row => Field.IsArrow(Encoding.UTF8.GetBytes(row[2]))
            || row.Skip(2).Any(field => !Field.IsWeight(field) && names.Contains(field)));
        return linked && !measurements && !listsNeighbours;
    }
}
