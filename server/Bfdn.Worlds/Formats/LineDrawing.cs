using System.Buffers;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// A maze drawn with dashes or underscores for the walls that run east, and bars for those that run north. This finds it in a
/// text and measures its cells; <see cref="LineDrawingReader"/> reads its walls.
/// </summary>
internal sealed partial class LineDrawing(DrawingRow[] rows)
{
    public const string Bars = "|│┃║¦";
    public const string Dashes = "-─━═=_—–";

    /// <summary>The size of micromouse text.</summary>
    private static readonly CellSize Usual = new(4, 2);

    /// <summary>The size of the picture that bfdn prints.</summary>
    private static readonly CellSize Printed = new(3, 2);

    private static readonly SearchValues<char> PostsAndDashes = SearchValues.Create(
        [.. Dashes, '+', .. Enumerable.Range(0x2500, 0x80).Select(code => (char)code).Except(Bars)]);

    public DrawingRow[] Rows => rows;

    /// <summary>Whether the south walls are underscores in the cells' own lines, as in "|_ _|".</summary>
    public bool HasUnderscoreFloors { get; } = rows[0].Text.Contains('_') && rows[^1].Text.Contains('_') && HasOuterBar(rows[^1].Text);

    private string Top => rows[0].Text;

    /// <summary>The evidence is a line of dashes and posts above a line with a bar at an end. Any text may stand around it.</summary>
    public static LineDrawing? Find(SourceText text)
    {
        List<Line> above = [default, default];
        bool inBanner = false;
        foreach ((Line top, Line below) in text.Head().Zip(text.Lines().Skip(1)))
        {
            string north = top.Text;
            if (inBanner)
            {
                inBanner = HasOuterBar(north) || HasOuterBar(below.Text);
            }
            else if (HasOuterBar(below.Text) && IsWallLine(north) && !Bars.Contains(north[0]) && !(top.IsComment && below.IsComment))
            {
                // With a row of cells above it this is an inner wall, and the north wall is in other characters or is missing.
                if (HasOuterBar(above[1].Text) && Math.Abs(above[1].Text.Length - below.Text.Length) <= Usual.Width)
                {
                    return above[0].Text.Length == north.Length
                        ? null
                        : throw InputErrors.At(above[1].Number, "the line of the north wall, above this row, is missing or damaged.");
                }

                inBanner = IsBanner(text, top);
                if (!inBanner && north.Any(Dashes.Contains) && LinesOfMaze(text, top) is { Length: > 1 } lines)
                {
                    return new LineDrawing(DrawingRow.Align(lines));
                }
            }

            above = [above[1], top];
        }

        return null;
    }

    /// <summary>Whether a row shows a post or a wall that runs east. Some styles draw neither in a row without such walls.</summary>
    public bool ShowsPostOrDash(DrawingRow row) => (row[0] == Top.AsSpan().TrimStart()[0] && !HasUnderscoreFloors)
        || row.Text.AsSpan().ContainsAny(PostsAndDashes);

    /// <summary>
    /// Walls lie on a grid, so a cell is at most the greatest common divisor of their distances. It is smaller if no wall or post
    /// happens to lie on some lines of that grid, which is likely only in a very small or open maze.
    /// </summary>
    public (CellSize Size, bool IsGuess) Measure()
    {
        int[] wallRows = [.. Enumerable.Range(0, rows.Length).Where(index => ShowsPostOrDash(rows[index]))];
        var largest = new CellSize(LargestWidth(wallRows), wallRows.Aggregate(0, Divisor));
        if (largest.Height <= 1 && !HasUnderscoreFloors)
        {
            // A line is missing or doubled. The first row of cells gives the height, and reading then finds the place.
            largest = largest with { Height = Math.Max(Usual.Height, wallRows.ElementAtOrDefault(1)) };
        }

        if (IsPrintedPicture(largest))
        {
            return (Printed, largest != Printed);
        }

        bool isGuess = false;
        int width = Choose(largest.Width, Top.Length - 1, HasUnderscoreFloors ? UnderscoreWidth() : Usual.Width);
        int height = Choose(largest.Height, rows.Length - 1, HasUnderscoreFloors ? width / 2 : Usual.Height);
        return (new CellSize(width, height), isGuess);

        int Choose(int step, int span, int usual)
        {
            if (step <= usual || (span >= 2 * step && HasEveryPost(largest)))
            {
                return step;
            }

            isGuess = true;
            return span < 3 * step && step % usual == 0 ? usual : step;
        }
    }

    private static bool HasOuterBar(string row) => row.Length > 0 && (Bars.Contains(row[0]) || Bars.Contains(row[^1]));

    private static bool IsBoxDrawing(char letter) => letter is >= '\u2500' and <= '\u257F';

    private static int Divisor(int a, int b) => b == 0 ? a : Divisor(b, a % b);

    /// <summary>Whether a line holds only dashes, blanks and single characters between them, few of which are letters.</summary>
    private static bool IsWallLine(string row) =>
        !TwoPosts().IsMatch(row) && row.Count(letter => letter != row[0] && char.IsLetterOrDigit(letter)) <= row.Length / Usual.Width;

    /// <summary>Words in a closed box are a title or the head of a table. Words or slashes under underscores are ASCII art.</summary>
    private static bool IsBanner(SourceText text, Line top)
    {
        string[] box = [.. text.LinesFrom(top).Skip(1).Select(line => line.Text).TakeWhile(HasOuterBar)];
        string bottom = text.LinesFrom(top).ElementAtOrDefault(box.Length + 1).Text;
        return box.Any(row => WordOrSlash().IsMatch(row)) && (top.Text[0] == '_' || (bottom != "" && !bottom.Contains(' ')));
    }

    /// <summary>Runs to the last line that could be a part of any maze, so that nothing of a damaged one passes for a remark.</summary>
    private static Line[] LinesOfMaze(SourceText text, Line top)
    {
        string north = top.Text;
        Line[] rest = [.. text.LinesFrom(top)];
        return rest[..(Array.FindLastIndex(rest, line => line == top || IsPart(line.Text, line.IsComment)) + 1)];

        bool IsPart(string row, bool isComment)
        {
            if (Bars.Contains(row[0]))
            {
                return true;
            }

            // A rule of dashes and a line of coordinates are remarks.
            bool hasDash = row.Any(Dashes.Contains);
            bool hasLabels = row.Any(letter => letter != row[0] && char.IsDigit(letter));
            bool startsWithPost = (row[0] == north[0] || IsBoxDrawing(row[0])) && !Dashes.Contains(row[0]) && (hasDash || !isComment);
            bool spansMaze = hasDash && row.Length == north.Length && Dashes.Contains(row[0]) == Dashes.Contains(north[0]);
            return IsWallLine(row) && !hasLabels && (startsWithPost || spansMaze || Bars.Contains(row[^1]));
        }
    }

    private bool HasEveryPost(CellSize size) => rows.Where((_, index) => index % size.Height == 0)
        .All(row => row.Text.Where((_, column) => column % size.Width == 0).All(post => post != ' '));

    private int LargestWidth(int[] wallRows)
    {
        // Corners may differ from the other posts. A letter in the north wall marks an entrance.
        HashSet<char> posts = [.. Bars, '+', .. Top.Where((letter, column) => letter != ' ' && !Dashes.Contains(letter)
            && (column == 0 || (Dashes.Contains(Top[column - 1]) && !char.IsAsciiLetterUpper(letter))))];
        int span = Top.Length - 1;
        int[] inTop = [.. PostColumns(rows[0]).Where(column => column > 0)];
        int fromTop = inTop.Aggregate(span, Divisor);
        if (fromTop is >= 2 && fromTop <= Usual.Width && !IsBoxDrawing(Top[0]))
        {
            return fromTop;
        }

        int step = wallRows.SelectMany(index => PostColumns(rows[index])).Aggregate(span, Divisor);
        if (step == span)
        {
            step = rows.SelectMany(PostColumns).Aggregate(span, Divisor);
        }

        // With a post out of step, the first cell gives the width, and reading then finds the place.
        return step >= 2 ? step : Math.Max(2, inTop.FirstOrDefault(UnderscoreWidth()));

        IEnumerable<int> PostColumns(DrawingRow row) => Enumerable.Range(0, row.Text.Length)
            .Where(column => posts.Contains(row[column]) || (IsBoxDrawing(row[column]) && !Dashes.Contains(row[column])));
    }

    /// <summary>The width that a north wall such as " __ __ " shows. One without breaks suggests cells of a single underscore.</summary>
    private int UnderscoreWidth() => FirstFloor().Match(Top) is { Success: true } floor ? floor.Length + 1 : 2;

    /// <summary>bfdn draws no post where no wall meets, but its S, in the first column of a cell, tells its picture.</summary>
    private bool IsPrintedPicture(CellSize largest) =>
        Top[0] == '┌' && largest.Width % Printed.Width == 0 && largest.Height % Printed.Height == 0
        && rows.Any(row => row.Text.IndexOf('S') % Printed.Width == 1);

    [GeneratedRegex($@"[^ \{Dashes}]{{2}}")]
    private static partial Regex TwoPosts();

    [GeneratedRegex(@"\p{L}{2}|\p{N}{4}|[/\\]")]
    private static partial Regex WordOrSlash();

    [GeneratedRegex("(?<=^[^_])_+(?=[^_]_)")]
    private static partial Regex FirstFloor();
}
