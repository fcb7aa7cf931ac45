using System.Text;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>One way to read an edge list: its separator, the lines above the first edge, and the header that ends those.</summary>
/// <param name="HasExtraColumns">Without a header, every line has the same further columns, which are more than a weight.</param>
internal sealed partial record EdgeLayout(Separator Separator, Line[] Preamble, EdgeHeader? Header, bool HasExtraColumns = false)
{
    private const int LongestPreamble = 8;

    /// <summary>
    /// The readings that the first lines allow, best first, or none if nothing shows them to be edges. All but the last skip a
    /// line that could be an edge, and hold only if the rest of the file never uses its names.
    /// </summary>
    public static IEnumerable<EdgeLayout> Candidates(Line[] head, bool startsWithEdge)
    {
        Sample best = BestSample(head);
        Line[] edges = [.. head.Where((_, index) => best.IsEdge(best.Rows[index]))];
        if (best.HeaderRow < 0 && (edges.Length == 0 || 2 * edges.Count(IsFramed) > edges.Length))
        {
            yield break;
        }

        if (!startsWithEdge && best.HeaderRow >= 0)
        {
            yield return new EdgeLayout(best.Separator, head[..(best.HeaderRow + 1)], best.Header);
        }

        // Words above a list of numbers are a title or a header, in whatever language.
        int numbers = Array.FindIndex(best.Rows, row => best.IsEdge(row) && (IsNumber(row[0]) || IsNumber(row[1])));
        if (!startsWithEdge && numbers is > 0 and <= LongestPreamble && best.Rows.Take(numbers).Any(best.IsEdge)
            && best.Rows.Skip(numbers).Where(best.IsEdge).All(row => IsNumber(row[0]) && IsNumber(row[1])))
        {
            yield return new EdgeLayout(best.Separator, head[..numbers], null, best.HasExtraColumns);
        }

        // Lines above the first edge are a title only if the edges outnumber them. Otherwise the file is more likely prose.
        int title = Array.FindIndex(best.Rows, best.IsEdge);
        bool titled = !startsWithEdge && title is > 0 and <= LongestPreamble
            && (best.EdgeCount > title || best.Rows[title - 1].Length == 3);
        yield return new EdgeLayout(best.Separator, titled ? head[..title] : [], null, best.HasExtraColumns);
    }

    public static bool IsNumber(string name) => name.Length > 0 && name.All(char.IsAsciiDigit);

    /// <summary>Whether a name is whole numbers with commas between them, as that of a cell is.</summary>
    public static bool IsCell(string name) => Coordinates().IsMatch(name);

    /// <summary>Whether a line has the same symbol at both ends, as the rows of a damaged drawing have.</summary>
    private static bool IsFramed(Line line) =>
        line.Text is [char first, .., char last] && first == last && first is not ('"' or '\'') && !char.IsLetterOrDigit(first);

    private static Sample BestSample(Line[] head)
    {
        Sample[] samples = [.. Enum.GetValues<Separator>().Select(separator => new Sample(separator, head))];
        Sample[] single = samples[..(int)Separator.Mixed];

        // Blanks give way to the other separators, since names may hold them, unless the commas belong to numbers.
        Sample best = single
            .OrderByDescending(sample => sample.EdgeCount)
            .ThenByDescending(sample => sample.HasCells)
            .ThenByDescending(sample => sample.IsEdge(sample.Rows[0]))
            .ThenByDescending(sample => sample.EdgeCount == 0 ? sample.Rows[0].Length : 0)
            .First();
        if (best.HeaderRow >= 0)
        {
            return best;
        }

        Sample mixed = samples[(int)Separator.Mixed];
        int first = Math.Max(0, Array.FindIndex(best.Rows, best.IsEdge));
        if (!best.Rows.Skip(first).All(best.IsEdge) && mixed.Rows.Skip(first).All(mixed.IsEdge))
        {
            best = mixed;
        }

        bool isGraph = best.HasCells || best.Edges.SelectMany(row => row[..2]).CountBy(name => name).Any(name => name.Value > 1);
        return isGraph ? best : single.FirstOrDefault(sample => sample.TryExtraColumns()) ?? best;
    }

    [GeneratedRegex(@"^-?[0-9]+(?:,-?[0-9]+)+\z")]
    private static partial Regex Coordinates();

    /// <summary>The first lines as one separator splits them.</summary>
    private sealed class Sample
    {
        /// <summary>The fields of an edge where there are extra columns, and otherwise 0.</summary>
        private int _columns;

        public Sample(Separator separator, Line[] head)
        {
            Separator = separator;
            var fields = new FieldSplitter(separator);
            Rows = [.. head.Select(line => fields.Split(line).Problem is null ? fields.Texts() : [])];
            HeaderRow = Array.FindIndex(Rows, 0, Math.Min(Rows.Length, LongestPreamble), row => EdgeHeader.Of(row) is not null);

            // A title can have two words by chance, but several such lines are edges.
            HeaderRow = Rows.Take(HeaderRow).Count(IsEdge) > 1 ? -1 : HeaderRow;
            Header = HeaderRow < 0 ? null : EdgeHeader.Of(Rows[HeaderRow]);
            EdgeCount = Header is { Columns: > 2 } header
                ? Rows.Skip(HeaderRow).Count(row => row.Length > header.To && row.Length <= header.Columns)
                : Rows.Where((row, index) => IsEdge(row) && !fields.Split(head[index]).HasStraySeparator(0)).Count();
        }

        public Separator Separator { get; }

        public string[][] Rows { get; }

        public int HeaderRow { get; }

        public EdgeHeader? Header { get; }

        /// <summary>The lines that can be edges.</summary>
        public int EdgeCount { get; private set; }

        public IEnumerable<string[]> Edges => Rows.Where(IsEdge);

        public bool HasExtraColumns => _columns > 0;

        public bool HasCells => Edges.Any(row => IsCell(row.FirstOrDefault(text => text.Contains(','), "")));

        public bool IsEdge(string[] row) =>
            (HasExtraColumns ? row.Length == _columns : row.Length == 2 || (row.Length == 3 && EdgeHeader.IsWeight(row[2])))
            && row[0] != "" && row[1] != "";

        /// <summary>
        /// Takes lines with further columns for edges if the first two columns name the same nodes, and the others do not. Where
        /// no title suggests other data, whole numbers or a single first name are evidence too.
        /// </summary>
        public bool TryExtraColumns()
        {
            int columns = Rows[^1].Length;
            string[][] table = [.. Rows.Where((row, index) => index >= LongestPreamble || row.Length == columns)];
            if (columns < 3 || IsEdge(Rows[^1]) || table.Length < 2 || table.Any(row => row.Length != columns))
            {
                return false;
            }

            HashSet<string> from = [.. table.Select(row => row[0])];
            HashSet<string> names = [.. from, .. table.Select(row => row[1])];
            bool untitled = table.Length == Rows.Length && IsNumber(table[0][0]) == IsNumber(table[^1][0]);
            bool linked = table.Any(row => from.Contains(row[1])) || (untitled && (from.Count == 1 || names.All(IsNumber)));
            bool measurements = names.Any(name => name.TrimEnd('0').TrimEnd('.').Contains('.') && EdgeHeader.IsWeight(name));
            bool listsNeighbours = table.Any(row => FieldSplitter.IsArrow(Encoding.UTF8.GetBytes(row[2]))
                || row.Skip(2).Any(field => !EdgeHeader.IsWeight(field) && names.Contains(field)));
            if (linked && !measurements && !listsNeighbours)
            {
                _columns = columns;
                EdgeCount = table.Length;
            }

            return HasExtraColumns;
        }
    }
}
