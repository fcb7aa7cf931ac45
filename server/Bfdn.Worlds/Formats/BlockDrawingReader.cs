using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// Reads a <see cref="BlockDrawing"/>. If its blocks lie on a regular grid over a blank floor, they are posts and walls.
/// Otherwise it is a tile map, in which every character is a cell and every block an obstacle.
/// </summary>
internal sealed class BlockDrawingReader
{
    /// <summary>The widths of a cell in micromouse text, the commonest first.</summary>
    private static readonly int[] UsualWidths = [4, 2, 3];

    private readonly BlockDrawing _drawing;
    private readonly DrawingRow[] _rows;
    private readonly List<string> _notes;
    private readonly int _columns;

    /// <summary>The characters and lines across a wall, as the outer wall shows them.</summary>
    private readonly CellSize _thickness;

    /// <summary>Where the characters stand that are not wall, floor or blank.</summary>
    private readonly List<(int Row, int Column)> _marks = [];

    private BlockDrawingReader(BlockDrawing drawing, List<string> notes)
    {
        _drawing = drawing;
        _rows = drawing.Rows;
        _notes = notes;
        _columns = _rows[0].Text.Length;
        _thickness = new CellSize(
            Thinnest(_rows.Length, _columns, drawing.IsWall),
            Thinnest(_columns, _rows.Length, (column, row) => drawing.IsWall(row, column)));
        ForEachOpen((row, column) =>
        {
            if (_rows[row][column] != ' ' && _rows[row][column] != drawing.Floor)
            {
                _marks.Add((row, column));
            }
        });
    }

    public static ParsedMaze? TryRead(SourceText text, CellSize? given, List<string> notes) =>
        BlockDrawing.Find(text) is { } drawing ? new BlockDrawingReader(drawing, notes).Read(given) : null;

    /// <summary>The shortest run of wall with which any of some lines begins.</summary>
    private static int Thinnest(int lines, int length, Func<int, int, bool> isWall) => Enumerable.Range(0, lines)
        .Select(line => Enumerable.Range(0, length).TakeWhile(at => isWall(line, at)).Count())
        .Where(run => run > 0).DefaultIfEmpty(1).Min();

    /// <summary>
    /// The steps from wall to wall, along one axis, for which wall changes to floor only where a wall begins or ends. The outermost
    /// characters are left out, because an entrance may have any width.
    /// </summary>
    private static List<int> Steps(int lines, int length, int thickness, Func<int, int, bool> isWall)
    {
        int[] changes = [.. Enumerable.Range(2, length - 3)
            .Where(at => Enumerable.Range(1, lines - 2).Any(line => isWall(line, at) != isWall(line, at - 1)))];
        return [.. Enumerable.Range(thickness + 1, Math.Max(0, length - (2 * thickness)))
            .Where(step => (length - thickness) % step == 0 && changes.All(at => at % step == 0 || at % step == thickness))];
    }

    private ParsedMaze Read(CellSize? given)
    {
        if (given is { Height: 1 } tile)
        {
            return _columns % tile.Width == 0 ? ReadTiles(tile.Width) : throw Misfit(tile);
        }

        if (!_drawing.HasOuterWall)
        {
            return given is null && !(_drawing.HasSides && _drawing.IsOuterWall(_rows[0]))
                ? GuessTiles(". It has no whole outer wall: if it should, the file is cut off or has lost a line")
                : throw InputErrors.At(_rows[^1].Number, "the maze is cut off, or its outer wall is not whole. "
                    + "If it is meant so, --cell-size 1x1 reads each character as one cell.");
        }

        List<int> heights = Steps(_columns, _rows.Length, _thickness.Height, (column, row) => _drawing.IsWall(row, column));
        List<Fit> fits = [.. Steps(_rows.Length, _columns, _thickness.Width, _drawing.IsWall)
            .SelectMany(width => heights.Select(height => new CellSize(width, height)))
            .Where(size => given is null || size == given).Select(TryFit).OfType<Fit>()];
        if (given is { } size)
        {
            return fits.Count > 0 ? ReadCells(size, isGuess: false) : throw Misfit(size);
        }

        // Posts are the evidence for a grid; without most of them, only the sizes of micromouse text are believed. Dots and the
        // like are the floor of a tile map.
        bool hasBlankFloor = _drawing.Floor == ' ' && _marks.All(at => char.IsLetter(_rows[at.Row][at.Column]));
        bool isClosed = _rows[1..^1].Any(_drawing.HasBothSides);
        int toSecondPost = _rows[0].Text.IndexOf(_rows[0][0], 1);
        Fit? best = fits.Where(fit => hasBlankFloor && (fit.ShareOfPosts >= 0.5 || (IsUsual(fit.Size) && isClosed)))
            .OrderByDescending(fit => fit.ShareOfPosts)
            .ThenByDescending(fit => fit.Size.Width == toSecondPost)
            .ThenBy(fit => UsualWidths.TakeWhile(width => width != fit.Size.Width).Count())
            .FirstOrDefault();
        return best is not null
            ? ReadCells(best.Size, isGuess: best.ShareOfPosts < 1 || !IsUsual(best.Size))
            : GuessTiles(fits.Count > 0 ? $", and --cell-size {fits[0].Size} reads them as walls between cells" : "");
    }

    private ParsedMaze GuessTiles(string otherwise)
    {
        _notes.Add($"each character is read as one cell, and '{_drawing.Walls}' as an obstacle, which gives {_columns} × {_rows.Length} "
            + $"cells. --cell-size 1x1 confirms that{otherwise}.");
        return ReadTiles(1);
    }

    private bool IsUsual(CellSize size) => size.Height == 2 && UsualWidths.Contains(size.Width) && _thickness == new CellSize(1, 1);

    private InputException Misfit(CellSize size) =>
        InputErrors.At(_rows[0].Number, $"the walls of this drawing do not lie on the grid of --cell-size {size}.");

    /// <summary>Null if a cell is filled, a start or goal stands between cells, or the size would close a diagonal passage.</summary>
    private Fit? TryFit(CellSize size)
    {
        int posts = 0;
        int drawn = 0;
        bool narrow = size.Width <= 2 * _thickness.Width && size.Height <= 2 * _thickness.Height;
        for (int row = 0; row + size.Height < _rows.Length; row += size.Height)
        {
            for (int column = 0; column + size.Width < _columns; column += size.Width)
            {
                if (_drawing.IsWall(row + _thickness.Height, column + _thickness.Width))
                {
                    return null;
                }

                if (row > 0 && column > 0)
                {
                    bool isDrawn = _drawing.IsWall(row, column);
                    if (!isDrawn && narrow && WallsAtPost(row, column) > 1)
                    {
                        return null;
                    }

                    posts++;
                    drawn += isDrawn ? 1 : 0;
                }
            }
        }

        bool markBetweenCells = _marks.Any(at => DrawnMaze.IsStartOrGoal(_rows[at.Row][at.Column]) && OuterSide(at.Row, at.Column) is null
            && (at.Row % size.Height < _thickness.Height || at.Column % size.Width < _thickness.Width));
        return markBetweenCells ? null : new Fit(size, posts == 0 ? 0 : (double)drawn / posts);
    }

    private int WallsAtPost(int row, int column) =>
        new[] { (row - 1, column), (row, column - 1), (row + _thickness.Height, column), (row, column + _thickness.Width) }
            .Count(at => _drawing.IsWall(at.Item1, at.Item2));

    /// <summary>The side of the maze in whose outer wall a character lies, or null.</summary>
    private int? OuterSide(int row, int column) => (row, column) switch
    {
        _ when row < _thickness.Height => Compass.North,
        _ when row >= _rows.Length - _thickness.Height => Compass.South,
        _ when column < _thickness.Width => Compass.West,
        _ when column >= _columns - _thickness.Width => Compass.East,
        _ => null,
    };

    /// <summary>Gives the row and the column of each character that is not a wall.</summary>
    private void ForEachOpen(Action<int, int> visit)
    {
        for (int row = 0; row < _rows.Length; row++)
        {
            for (int column = 0; column < _columns; column++)
            {
                if (!_drawing.IsWall(row, column))
                {
                    visit(row, column);
                }
            }
        }
    }

    private ParsedMaze ReadCells(CellSize size, bool isGuess)
    {
        int width = _columns / size.Width;
        int height = _rows.Length / size.Height;
        var maze = new DrawnMaze(width, height, _rows[0], _notes);
        if (isGuess)
        {
            maze.NoteGuess(size, ", and --cell-size 1x1 makes each character a cell");
        }

        ForEachOpen((row, column) =>
        {
            bool inWallRow = row % size.Height < _thickness.Height;
            bool inWallColumn = column % size.Width < _thickness.Width;
            if (OuterSide(row, column) is { } side)
            {
                maze.Open(CellAt(row, column), side, _rows[row], column);
            }
            else if (inWallRow != inWallColumn)
            {
                maze.Open(CellAt(row, column), inWallRow ? Compass.North : Compass.West, _rows[row], column);
            }
        });
        _marks.ForEach(at => maze.Mark(CellAt(at.Row, at.Column), _rows[at.Row], at.Column));
        return maze.Finish();

        Cell CellAt(int row, int column) => new(Math.Min(column / size.Width, width - 1), Math.Max(0, height - 1 - (row / size.Height)));
    }

    private ParsedMaze ReadTiles(int tileWidth)
    {
        var maze = new DrawnMaze(_columns / tileWidth, _rows.Length, _rows[0], _notes);
        bool[] blocked = new bool[maze.Grid.Width * maze.Grid.Height];
        Array.Fill(blocked, true);
        ForEachOpen((row, column) => blocked[maze.Grid.IndexOf(CellAt(row, column))] = false);
        _marks.ForEach(at => maze.Mark(CellAt(at.Row, at.Column), _rows[at.Row], at.Column));
        ParsedMaze tiles = ParsedMaze.FromObstacles(maze.Grid, blocked)
            ?? throw InputErrors.At(_rows[0].Number, "the map has no free cell.");
        return tiles with { Start = maze.Start ?? tiles.Start, Goals = maze.Finish().Goals };

        Cell CellAt(int row, int column) => new(column / tileWidth, _rows.Length - 1 - row);
    }

    /// <param name="ShareOfPosts">Of the inner posts of its grid, those that are drawn; 0 if it has none.</param>
    private sealed record Fit(CellSize Size, double ShareOfPosts);
}
