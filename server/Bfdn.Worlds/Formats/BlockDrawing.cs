namespace Bfdn.Worlds.Formats;

/// <summary>
/// A maze or a map drawn in blocks of any character, such as '#'. This tells it from the frames round titles and comments, and
/// its walls from its floor; <see cref="BlockDrawingReader"/> reads it.
/// </summary>
internal sealed class BlockDrawing
{
    private const string Marks = "SGEsge";
    private const string UsualFloors = " .-_·";

    /// <summary>So few lines round a drawing are a remark, even if they could be an edge list and the drawing its comment.</summary>
    private const int LongestRemark = 3;

    private BlockDrawing(DrawingRow[] rows)
    {
        // Blanks between the blocks are dropped only if every line has them, for then no wall is lost.
        Rows = rows.All(row => row.Text.Where((_, column) => column % 2 == 1).All(letter => letter == ' '))
            ? [.. rows.Select(row => row with { Text = string.Concat(row.Text.Where((_, column) => column % 2 == 0)), Stride = 2 })]
            : rows;
        string[] sides = [Rows[0].Text, Rows[^1].Text, string.Concat(Rows.Select(row => $"{row[0]}{row.Text[^1]}"))];
        string rim = string.Concat(sides);
        string all = string.Concat(Rows.Select(row => row.Text));
        char[] kinds = [.. all.CountBy(kind => kind).OrderByDescending(kind => kind.Value).Select(kind => kind.Key).Except(Marks)];

        // Of the common characters, the floor is a usual one, or else the one that keeps furthest from the rim.
        Floor = kinds.Where((kind, rank) => kinds.Length > 1 ? rank < 2 || 8 * all.Count(kind) > all.Length : UsualFloors.Contains(kind))
            .OrderByDescending(kind => (UsualFloors.Contains(kind), "0O⬜".Contains(kind) && rim.Any(other => other != kind)))
            .ThenBy(kind => (double)rim.Count(kind) / all.Count(kind)).FirstOrDefault(' ');
        char[] others = [.. kinds.Except([Floor, ' '])];
        Walls = string.Concat(others.Where(kind => sides.Any(side => side.Count(kind) > Math.Max(1, side.Length / 4)))
            .DefaultIfEmpty(others.FirstOrDefault('#')));
    }

    public DrawingRow[] Rows { get; }

    /// <summary>The characters of the outer wall or, without one, the commonest that is not the floor.</summary>
    public string Walls { get; }

    public char Floor { get; }

    public bool HasSides => 2 * Rows.Count(HasBothSides) > Rows.Length;

    public bool HasOuterWall => HasSides && IsOuterWall(Rows[0]) && IsOuterWall(Rows[^1]);

    private bool IsEmptyBox => HasOuterWall && Floor == ' ' && (Rows.All(row => row.Text == Rows[0].Text)
        || !Rows[1..^1].Any(row => !row.Text.All(Walls.Contains) && row.Text[1..^1].Any(Walls.Contains)));

    public static BlockDrawing? Find(SourceText text)
    {
        BlockDrawing? found = null;
        foreach (Line[] run in BlockRectangle.Runs(text).Take(SourceText.HeadLines))
        {
            // Where the floor is blank and has no wall round it, only lines of one length show where it ends.
            Line[] lines = BlockRectangle.Rows(run);
            BlockDrawing? aligned = lines.Length > 2 ? new(DrawingRow.Align(lines, strict: false)) : null;
            bool hasEdges = aligned is { Floor: not ' ' } or { HasOuterWall: true }
                || (aligned is { HasSides: true } && 4 * lines.Length >= 3 * run.Length);
            BlockDrawing? typed = !hasEdges && BlockRectangle.AsTyped(run) is { Length: > 2 } rows ? new(rows) : null;
            if ((typed is { Floor: ' ' } ? typed : aligned) is not { } drawing || !drawing.IsDrawn(run) || drawing.IsComment(text))
            {
                continue;
            }

            // An empty box is a decoration, and so is a drawing without an outer wall beside one that has it.
            if (found is { IsEmptyBox: false } && found.HasOuterWall == drawing.HasOuterWall)
            {
                throw InputErrors.At(drawing.Rows[0].Number, "a second maze starts here. Keep one in a file.");
            }

            drawing.RequireRectangle(drawing == aligned ? lines : [], run);
            found = found is { HasOuterWall: true, IsEmptyBox: false } ? found : drawing;
        }

        return found;
    }

    public bool IsWall(int row, int column) => Walls.Contains(Rows[row][column]);

    public bool HasBothSides(DrawingRow row) => Walls.Contains(row[0]) && Walls.Contains(row.Text[^1]);

    /// <summary>Whether a row is mostly wall, with no more gaps than an entrance and an exit.</summary>
    public bool IsOuterWall(DrawingRow row) => 2 * row.Text.Count(Walls.Contains) > row.Text.Length
        && row.Text.Split([.. Walls], StringSplitOptions.RemoveEmptyEntries).Length <= DrawnMaze.MostOpeningsInAWall;

    /// <summary>Whether it has little but wall and floor. Only an outer wall excuses labels, or letters that could be names.</summary>
    private bool IsDrawn(Line[] run)
    {
        string known = Walls + Floor + UsualFloors + Marks;
        string[] rest = [.. Rows.Select(row => string.Concat(row.Text.Where(kind => !known.Contains(kind))))];
        int withWords = rest.Count(BlockRectangle.HasWord);
        bool couldBeNames = Walls.Any(char.IsLetterOrDigit) && run.Any(line => line.Text.Contains(' ') && BlockRectangle.IsText(line.Text));
        return Rows[0].Text.Length > 2 && Rows.Any(row => row.Text.Contains(Floor)) && (HasOuterWall
            ? withWords == 0 || (!IsEmptyBox && 2 * withWords <= Rows.Length - 2)
            : !couldBeNames && 4 * rest.Sum(row => row.Length) <= Rows.Length * Rows[0].Text.Length);
    }

    /// <summary>Whether it only adorns an edge list. That is long, or its lines begin with names that come again.</summary>
    private bool IsComment(SourceText text)
    {
        Line[] outside = [.. text.Content().Where(IsOutside).Take(SourceText.HeadLines)];
        string[][] words = [.. outside.Where(line => line.Number > Rows[0].Number || !HasOuterWall).Select(line => line.Words())];
        HashSet<string> repeated = [.. words.SelectMany(line => line.Distinct()).CountBy(word => word)
            .Where(word => word.Value > 1).Select(word => word.Key)];
        bool isEdgeList = words.Length == SourceText.HeadLines || words.Any(line => line.Take(1).Any(repeated.Contains));
        bool inComments = text.Content().TakeWhile(line => line.Number <= Rows[^1].Number).All(IsOutside);

        // An empty box is weak evidence, and so are comments without an outer wall.
        return IsEmptyBox || (inComments && !HasOuterWall)
            ? outside.Any(line => line.Number > Rows[0].Number) || (inComments && outside.Length > LongestRemark)
            : isEdgeList && (inComments ? words.Length > LongestRemark : !HasOuterWall);
    }

    private bool IsOutside(Line line) => line.Number < Rows[0].Number || line.Number > Rows[^1].Number;

    /// <param name="trimmed">The lines of its rows, or none if those stand as they were typed.</param>
    private void RequireRectangle(Line[] trimmed, Line[] run)
    {
        // Another line of wall and floor shows that the rows are only a part of the drawing. Without walls at its sides, a line
        // may have lost its blanks or its end.
        IEnumerable<Line> strays = run.Where(line => IsOutside(line) && line.Text.All($"{Walls}{Floor}{Marks}".Contains)
            && (!HasSides || (line.Text.Contains(Floor) && line.Text.Any(Walls.Contains))));
        IEnumerable<Line> ragged = trimmed.Where(line => !HasSides && (Floor == ' ' || line.Text.Length != trimmed[0].Text.Length));
        if (strays.Concat(ragged).FirstOrDefault() is { Number: > 0 } stray)
        {
            throw InputErrors.At(stray.Number, "the drawing is no rectangle. Draw a wall round it, or fill its lines up with '.'.");
        }

        // No one draws an opening to the east behind a wall.
        DrawingRow[] rows = trimmed is [] ? [] : DrawingRow.Align(trimmed)[1..^1];
        if (HasOuterWall && Array.Find(rows, row => row.Text is [.., char last, ' '] && Walls.Contains(last)) is { Number: > 0 } slipped)
        {
            int width = slipped.Text.Length;
            throw slipped.Error(width - 1, $"the line has {width - 1} characters, but the maze is {width} wide.");
        }
    }
}
