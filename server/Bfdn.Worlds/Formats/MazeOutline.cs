using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>Where in a text the picture of a maze stands: its first and last line, and the characters to a cell.</summary>
internal sealed partial record MazeOutline(Line Top, int LastLine, int Pitch)
{
    public const string Bars = "|│┃║¦";
    public const string Dashes = "-─━═=_—–";

    private const int UsualPitch = 4;

    /// <summary>A picture in dashes and bars may have any text around it, and is recognised even when damaged.</summary>
    public static MazeOutline? Find(SourceText text)
    {
        (Line Line, string Text) before = (default, ""), top = before;
        int content = 0;
        int triedUpTo = 0;
        foreach (Line line in text.Lines().Append(default))
        {
            string below = line.Text;
            bool cutOffAfterTop = below is "" && top.Text.Length > UsualPitch && IsBorder(top.Text);
            if ((IsBarRow(below) || cutOffAfterTop) && PitchOfPosts(top.Text) is > 0 and int pitch)
            {
                return IsBarRow(before.Text) && Math.Abs(before.Text.Length - top.Text.Length) <= UsualPitch
                    ? throw InputErrors.At(before.Line.Number, "the line of the north wall, above this row, is missing or damaged.")
                    : new MazeOutline(top.Line, LastOf(text, top.Line), pitch);
            }

            if (top.Line.Number > triedUpTo && below.Length == top.Text.Length && IsBorder(top.Text)
                && InOtherCharacters(text, top.Line, below[0], ref triedUpTo) is { } outline)
            {
                return outline;
            }

            if (!line.IsComment && ++content > SourceText.HeadLines)
            {
                break;
            }

            (before, top) = (top, (line, below));
        }

        return null;
    }

    public IEnumerable<Line> Lines(SourceText text) =>
        text.Lines().SkipWhile(line => line.Number < Top.Number).TakeWhile(line => line.Number <= LastLine);

    private static bool IsBarRow(string row) => row.Length > 0 && (Bars.Contains(row[0]) || Bars.Contains(row[^1]));

    /// <summary>The distance between the first two posts of a line such as "o---o   o", or 0 for any other line.</summary>
    private static int PitchOfPosts(string row)
    {
        if (TwoPosts().Match(row) is not { Success: true } match)
        {
            return 0;
        }

        // A corner may differ from the next post, but then it is no letter. Prose has many other letters.
        bool posts = row[0] == match.Value[^1] || (!char.IsLetterOrDigit(row[0]) && row.Any(Dashes.Contains));
        bool prose = row.Count(letter => letter != row[0] && char.IsLetterOrDigit(letter)) > row.Length / UsualPitch;
        return posts && !prose ? match.Length - 1 : 0;
    }

    // Digits and separators are left out, so that no edge list passes for a wall.
    private static bool IsBorder(string row) =>
        row.Length >= 3 && !row.Any(letter => char.IsDigit(letter) || letter is ',' or ';' or '"' or '\t')
        && (Repeats(row, 2) || Repeats(row, 3) || Repeats(row, 4)
            || row.All(letter => IsBoxDrawing(letter) || letter is '+' or '-'));

    private static bool Repeats(string row, int pitch) =>
        (row.Length - 1) % pitch == 0 && row[(pitch + 1) / 2] != ' '
        && row.AsSpan(pitch).SequenceEqual(row.AsSpan(0, row.Length - pitch));

    private static bool IsBoxDrawing(char letter) => letter is >= '\u2500' and <= '\u257F';

    /// <summary>The last line that could be a part of any maze, so that nothing of a damaged one is taken for a remark.</summary>
    private static int LastOf(SourceText text, Line top)
    {
        char post = top.Text[0];
        return text.Lines().Last(line => line.Number == top.Number || line.Text switch
        {
            [char first, ..] when Bars.Contains(first) => true,
            [char first] => first == post,
            [char first, char second, ..] when first == post && Dashes.Contains(second) => true,
            string row => PitchOfPosts(row) > 0 && (!line.IsComment || row.Length == top.Text.Length),
        }).Number;
    }

    /// <summary>
    /// The mms simulator takes any character for a wall. So that a banner is not taken for a maze, such a picture must
    /// run to the end of the file and hold nothing but walls and marks.
    /// </summary>
    /// <param name="triedUpTo">Becomes the last line that was like a maze, so that no line is searched twice.</param>
    private static MazeOutline? InOtherCharacters(SourceText text, Line top, char west, ref int triedUpTo)
    {
        string border = top.Text;
        HashSet<char> letters = [.. border, west, .. " +SsGg"];
        bool[] everyPost = [false, false, (border.Length - 1) % 2 == 0, (border.Length - 1) % 3 == 0];
        (int rows, bool opening) = (0, false);
        foreach (Line line in text.Lines().Where(line => line.Number >= top.Number))
        {
            (string row, triedUpTo) = (line.Text, line.Number - 1);
            if (!row.All(letter => letters.Contains(letter) || IsBoxDrawing(letter)))
            {
                return null;
            }

            for (int column = 0; rows % 2 == 0 && column < row.Length; column++)
            {
                opening |= row[column] == ' ';
                everyPost[2] &= row[column] != ' ' || column % 2 != 0;
                everyPost[3] &= row[column] != ' ' || column % 3 != 0;
            }

            rows++;
        }

        // Where posts look like walls, only the openings show how wide a cell is: none of them covers a post.
        bool narrower = opening || (border.Length - 1) % UsualPitch != 0;
        int pitch = border.IndexOf(border[0], 1) switch
        {
            >= 2 and <= UsualPitch and int second => second,
            _ when narrower && everyPost[2] => 2,
            _ when narrower && everyPost[3] => 3,
            _ => UsualPitch,
        };
        return rows < 3 ? null : new MazeOutline(top, ++triedUpTo, pitch);
    }

    [GeneratedRegex($@"^[^\s{Bars}\{Dashes}](?:[\{Dashes}]{{1,3}}| [\{Dashes}] | {{1,3}})[^\s{Bars}\{Dashes}]")]
    private static partial Regex TwoPosts();
}
