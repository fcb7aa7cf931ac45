namespace Bfdn.Worlds.Formats;

/// <summary>The outer wall of a drawing in blocks, as its first lines show it. It decides which further lines are rows.</summary>
/// <param name="Stride">2 where a blank follows every character, as in "# # #".</param>
internal sealed record BlockFrame(string Walls, int Width, int Stride)
{
    private const string EntranceMarks = " SGEsge";
    private const string CommentMarks = "#%/";
    private const string UsualFloors = ".-_";

    /// <summary>An entrance on the west side shortens the lines of one cell, but one of so many lines is whole.</summary>
    private const int FirstLines = 8;

    /// <summary>Null unless the first of some lines is an outer wall, with a line of the same width close below it.</summary>
    public static BlockFrame? Of(IEnumerable<string> lines)
    {
        string top = lines.First();
        bool isComment = CommentMarks.Contains(top[0]) && !CommentMarks.Contains(top[^1]);
        if (top.Length < 3 || isComment || top.AsSpan().ContainsAny(",;\"\t"))
        {
            return null;
        }

        string walls = string.Concat(top.CountBy(letter => letter)
            .Where(letter => letter.Key == top[0] || (3 * letter.Value > top.Length && !EntranceMarks.Contains(letter.Key)))
            .Select(letter => letter.Key));
        bool spaced = top.Length >= 5 && top.Where((_, column) => column % 2 == 1).All(letter => letter == ' ');
        var frame = new BlockFrame(walls, top.Length, spaced ? 2 : 1);
        string[] below = frame.IsOuterWall(top) ? [.. lines.Skip(1).Take(FirstLines).Where(row => row.Length == top.Length)] : [];

        // Names and numbers with blanks between them are more likely an edge list or a matrix.
        bool couldBeFields = top.Contains(' ')
            && (walls.Any(char.IsDigit) || (walls.Any(char.IsLetter) && !spaced && !top.All((walls + EntranceMarks).Contains)));

        // In a map without an outer wall, the first line has floor too. Taken for wall, it leaves none, or swaps the two.
        bool isFloor = !below.Any(row => frame.Squeeze(row).Contains(' '))
            && (walls.Any(UsualFloors.Contains) || (walls.Length > 1 && below.All(row => row.All((walls + EntranceMarks).Contains))));
        if (below.Length == 0 || couldBeFields || isFloor)
        {
            return null;
        }

        // Where posts differ from walls, the walls that run north may have a third character.
        string? sides = walls.Length > 1 ? Array.Find(below, row => row[0] == row[^1] && !walls.Contains(row[0])) : null;
        return sides is null ? frame : frame with { Walls = walls + sides[0] };
    }

    /// <summary>The lines from the north wall on that could be rows, whole or damaged. A box around a title ends with its wall.</summary>
    public IEnumerable<Line> Lines(IEnumerable<Line> fromTop)
    {
        Line before = default;
        bool hasWords = false;
        foreach (Line line in fromTop)
        {
            string row = line.Text;
            bool hasWord = HasWord(row);
            bool fits = row.Length == Width || ((row.Any(Walls.Contains) || IsInset(line, before)) && row.Length <= Width + 2 && !hasWord);
            if (!fits || (hasWords && IsSolid(before.Text)) || (IsOuterWall(before.Text) && BeginsSomethingElse(line, before)))
            {
                yield break;
            }

            hasWords |= hasWord;
            before = line;
            yield return line;
        }
    }

    public DrawingRow[] Align(Line[] lines)
    {
        DrawingRow[] rows = DrawingRow.Align(lines);
        if (!IsOuterWall(lines[^1].Text))
        {
            throw InputErrors.At(
                lines[^1].Number,
                "the maze is cut off: it ends here, without a whole south wall. If it has none, draw a wall round it.");
        }

        // No one draws an opening to the east behind a wall.
        if (Array.Find(rows, row => row.Text is [.., not ' ' and var last, ' '] && Walls.Contains(last)) is { Number: > 0 } slipped)
        {
            throw slipped.Error(Width - 1, $"the line has {Width - 1} characters, but the maze is {Width} wide.");
        }

        return [.. rows.Select(row => row with { Text = Squeeze(row.Text), Stride = Stride })];
    }

    public bool HasBothSides(string row) => row.Length == Width && Walls.Contains(row[0]) && Walls.Contains(row[^1]);

    public bool IsSolid(string row) => !Squeeze(row).AsSpan().ContainsAnyExcept(Walls);

    /// <summary>Whether a row has two different letters or digits side by side. Walls, ghosts and Pac-Man do not count.</summary>
    public bool HasWord(string row)
    {
        for (int column = 1; column < row.Length; column++)
        {
            if (IsText(row[column]) && IsText(row[column - 1]) && row[column] != row[column - 1])
            {
                return true;
            }
        }

        return false;

        bool IsText(char letter) => char.IsLetterOrDigit(letter) && letter is not ('G' or 'P') && !Walls.Contains(letter);
    }

    /// <summary>Whether a row is mostly wall, with both corners and no more gaps than an entrance and an exit.</summary>
    public bool IsOuterWall(string row)
    {
        string wall = Squeeze(row);
        IEnumerable<int> gaps = Enumerable.Range(0, wall.Length).Skip(1)
            .Where(at => Walls.Contains(wall[at - 1]) && !Walls.Contains(wall[at]));
        return HasBothSides(row) && !gaps.Skip(DrawnMaze.MostOpeningsInAWall).Any() && 2 * wall.Count(Walls.Contains) > wall.Length;
    }

    /// <summary>Whether a line starts further east than the one above it, as a row with an entrance does.</summary>
    private static bool IsInset(Line line, Line above) =>
        line.Bytes.Span.IndexOfAnyExcept(Line.Blanks) > above.Bytes.Span.IndexOfAnyExcept(Line.Blanks);

    /// <summary>Whether a line below a possible south wall is other text, a rule, or the top of another drawing.</summary>
    private bool BeginsSomethingElse(Line line, Line wall)
    {
        string row = line.Text;
        bool hasSide = IsInset(line, wall) || (Walls + EntranceMarks).Contains(row[0]) || Walls.Contains(row[^1]);
        if (row.Length != Width)
        {
            return !hasSide || (row.Length > 2 && IsSolid(row));
        }

        bool isText = HasWord(row) ? !HasBothSides(row) : !hasSide;
        return IsSolid(wall.Text) && (isText || (line.Number > wall.Number + 1 && IsOuterWall(row)));
    }

    private string Squeeze(string row) => Stride == 1 ? row : string.Concat(row.Where((_, column) => column % Stride == 0));
}
