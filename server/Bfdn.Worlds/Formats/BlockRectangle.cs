using System.Text;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>Finds the lines of a text that form a rectangle of a few kinds of character. It does not know which are walls.</summary>
internal static partial class BlockRectangle
{
    private const string Separators = " \t,;";

    /// <summary>Each run of three or more lines that are not text, with one char for each emoji and each field of a spreadsheet.</summary>
    public static IEnumerable<Line[]> Runs(SourceText text)
    {
        bool isSheet = text.Head().Select(line => (byte)(SheetRow().IsMatch(Raw(Narrow(line, false))) ? 1 : 0)).ToArray()
            .AsSpan().IndexOf<byte>([1, 1, 1]) >= 0;
        int searchedTo = 0;
        foreach (Line top in text.Head().Where(line => line.Number > searchedTo))
        {
            Line[] run = [.. Run(text.LinesFrom(top).Select(line => Narrow(line, isSheet)).Where(line => !line.Trimmed.IsEmpty))];
            if (run.Length > 2)
            {
                searchedTo = run[^1].Number;
                yield return run;
            }
        }
    }

    /// <summary>A run without the rules and remarks at its ends. A row may lack its corners, if they are blank.</summary>
    public static Line[] Rows(Line[] run)
    {
        int width = run.CountBy(line => line.Text.Length).MaxBy(count => (count.Value, count.Key)).Key;
        var linesWith = run.SelectMany(line => line.Text.Distinct()).CountBy(letter => letter).ToDictionary();
        return width < 3 ? [] : [.. run.SkipWhile(line => IsNoRow(line.Text)).Reverse().SkipWhile(line => IsNoRow(line.Text)).Reverse()];

        bool IsNoRow(string row) => row.Length > width || row.Length < width - (row is ['#', ' ', ..] or ['-', '-', ..] ? 0 : 2)
            || HasWord(row) || !row.Any(letter => letter != ' ' && linesWith[letter] > 2)
            || (row is ['#', ' ', not '#', ..] && IsSolid(row[2..]));
    }

    /// <summary>The lines of a run's commonest length, blanks and all, if they follow each other. Else none.</summary>
    public static DrawingRow[] AsTyped(Line[] run)
    {
        DrawingRow[] rows = [.. run.Select(line => new DrawingRow(line.Number, 0, Raw(line))).GroupBy(row => row.Text.Length)
            .MaxBy(group => group.Count())!];
        return rows[^1].Number - rows[0].Number == rows.Length - 1 && !rows.Any(row => row.Text.Contains('\t')) ? rows : [];
    }

    /// <summary>Walls and floor may be a letter each, so it takes three.</summary>
    public static bool HasWord(string row) => Letters(row.Except("01")) > 2;

    /// <summary>A word, a quote, or two names as an edge has them.</summary>
    public static bool IsText(string row) => row.Contains('"') || Letters(row) > (row.AsSpan().ContainsAny(Separators) ? 1 : 2);

    private static bool IsSolid(string row) => row.Length > 2 && !row.AsSpan().ContainsAnyExcept(row[0]);

    private static int Letters(IEnumerable<char> row) => row.Where(char.IsLetterOrDigit).Except("SGEO").Take(3).Count();

    /// <summary>It ends at text, unless that is a label in a row, and at a south wall below which something else begins.</summary>
    private static IEnumerable<Line> Run(IEnumerable<Line> lines)
    {
        (string last, int number, int spacing, int count, bool hasWords) = ("", 0, 0, 0, false);
        foreach (Line line in lines)
        {
            string row = line.Text;
            bool isLabelled = !(char.IsDigit(row[0]) && row.AsSpan().ContainsAny(Separators))
                && (last.Contains(row[0]) || last.Contains(row[^1]))
                && (row.Length == last.Length || row[0] == row[^1] || 3 * row.Count((last + ' ').Contains) > 2 * row.Length);
            bool startsAnother = hasWords || line.Number - number > spacing || (IsSolid(row) && row.Length != last.Length);
            if ((IsText(row) && !isLabelled) || (count++ > 2 && IsSolid(last) && startsAnother))
            {
                yield break;
            }

            (last, number, spacing) = (row, line.Number, line.Number - number);
            hasWords |= HasWord(row);
            yield return line;
        }
    }

    private static string Raw(Line line) => Encoding.UTF8.GetString(line.Checked().Bytes.Span);

    private static Line Narrow(Line line, bool isSheet)
    {
        string row = Emoji().Replace(Raw(line), emoji => emoji.Length == 1 ? "" : $"{(char)(emoji.Value[1] + 0x400)}");
        if (isSheet && SheetRow().Match(row) is { Success: true } sheet)
        {
            row = string.Concat(sheet.Groups["cell"].Captures.Select(cell => cell.Value.PadRight(1)));
        }

        return line with { Bytes = Encoding.UTF8.GetBytes(row) };
    }

    /// <summary>A surrogate pair, or the selector that asks for the coloured form of a symbol.</summary>
    [GeneratedRegex(@"[\uD800-\uDBFF].|\uFE0F")]
    private static partial Regex Emoji();

    /// <summary>Three or more fields of at most one character. With digits they could be edges, or an adjacency matrix.</summary>
    [GeneratedRegex("""^(?>[ "]*(?<cell>[^\d\t,;" ]?)[ "]*[,;\t]){2,}(?>[ "]*(?<cell>[^\d\t,;" ]?)[ "]*)$""")]
    private static partial Regex SheetRow();
}
