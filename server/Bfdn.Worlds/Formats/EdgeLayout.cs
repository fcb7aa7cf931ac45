using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// One way to read an edge list: its separator, the lines above the first edge, and the header that ends those.
/// </summary>
internal sealed partial record EdgeLayout(Separator Separator, Line[] Preamble, EdgeHeader? Header)
{
    private const int LongestPreamble = 8;

    /// <summary>
    /// The readings that the first lines allow, best first. All but the last skip a line that could be an edge, and hold
    /// only if the rest of the file never uses its names.
    /// </summary>
    public static IEnumerable<EdgeLayout> Guess(Line[] head, bool startsWithEdge)
    {
        Sample[] samples = [.. Enum.GetValues<Separator>().Select(separator => new Sample(separator, head))];

        // Blanks give way to the other separators, since names may hold them, unless the commas belong to numbers.
        Sample best = samples.Where(sample => sample.Separator != Separator.Mixed)
            .OrderByDescending(sample => sample.EdgeCount)
            .ThenByDescending(sample => sample.Rows.Any(row => IsEdge(row) && row.Any(IsCell)))
            .ThenByDescending(sample => IsEdge(sample.Rows[0]))
            .ThenByDescending(sample => sample.EdgeCount == 0 ? sample.Rows[0].Length : 0)
            .First();
        Sample mixed = samples[(int)Separator.Mixed];
        int first = Math.Max(0, Array.FindIndex(best.Rows, IsEdge));
        if (best.HeaderRow < 0 && !best.Rows.Skip(first).All(IsEdge) && mixed.Rows.Skip(first).All(IsEdge))
        {
            best = mixed;
        }

        if (!startsWithEdge && best.HeaderRow >= 0)
        {
            yield return new EdgeLayout(best.Separator, head[..(best.HeaderRow + 1)], best.Header);
        }

        // Words above a list of numbers are a title or a header, in whatever language.
        int numbers = Array.FindIndex(best.Rows, row => IsEdge(row) && (IsNumber(row[0]) || IsNumber(row[1])));
        if (!startsWithEdge && numbers is > 0 and <= LongestPreamble && best.Rows.Take(numbers).Any(IsEdge)
            && best.Rows.Skip(numbers).Where(IsEdge).All(row => IsNumber(row[0]) && IsNumber(row[1])))
        {
            yield return new EdgeLayout(best.Separator, head[..numbers], null);
        }

        // Lines above the first edge are a title only if the edges outnumber them. Otherwise the file is more likely prose.
        int title = Array.FindIndex(best.Rows, IsEdge);
        bool titled = !startsWithEdge && title is > 0 and <= LongestPreamble
            && (best.EdgeCount > title || best.Rows[title - 1].Length == 3);
        yield return new EdgeLayout(best.Separator, titled ? head[..title] : [], null);
    }

    public static bool IsNumber(string name) => name.Length > 0 && name.All(char.IsAsciiDigit);

    /// <summary>Whether a name is whole numbers with commas between them, as that of a cell is.</summary>
    public static bool IsCell(string name) => Coordinates().IsMatch(name);

    private static bool IsEdge(string[] row) =>
        (row.Length == 2 || (row.Length == 3 && EdgeHeader.IsWeight(row[2]))) && row[0] != "" && row[1] != "";

    [GeneratedRegex(@"^-?[0-9]+(?:,-?[0-9]+)+\z")]
    private static partial Regex Coordinates();

    /// <summary>The first lines as one separator splits them.</summary>
    private sealed class Sample
    {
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
        public int EdgeCount { get; }
    }
}
