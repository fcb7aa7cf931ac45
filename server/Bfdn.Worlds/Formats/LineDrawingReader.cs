using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// Reads the walls and marks of a <see cref="LineDrawing"/>, from the north. As in the mms simulator, any character between
/// two cells is a wall.
/// </summary>
internal sealed class LineDrawingReader
{
    /// <summary>Fills the cells that cannot be reached in the picture that bfdn prints. Between cells it is a wall.</summary>
    private const char Shade = '░';

    private readonly LineDrawing _drawing;
    private readonly DrawingRow[] _rows;
    private readonly CellSize _size;
    private readonly DrawnMaze _maze;

    private LineDrawingReader(LineDrawing drawing, CellSize size, List<string> notes)
    {
        _drawing = drawing;
        _rows = drawing.Rows;
        _size = size;
        CheckShape();
        _maze = new DrawnMaze(Span / size.Width, (_rows.Length - 1) / size.Height, _rows[0], notes);
    }

    /// <summary>The column of the east wall.</summary>
    private int Span => _rows[0].Text.Length - 1;

    /// <summary>Whether one line holds both a row of cells and their south walls.</summary>
    private bool SharesLines => _size.Height == 1;

    public static ParsedMaze? TryRead(SourceText text, CellSize? given, List<string> notes)
    {
        if (LineDrawing.Find(text) is not { } drawing)
        {
            return null;
        }

        (CellSize size, bool isGuess) = given is { } known ? (known, false) : drawing.Measure();
        var reader = new LineDrawingReader(drawing, size, notes);
        if (isGuess)
        {
            reader._maze.NoteGuess(size);
        }

        return reader.Read();
    }

    private void CheckShape()
    {
        if (_size.Width < 2 || (SharesLines && !_drawing.HasUnderscoreFloors))
        {
            throw InputErrors.At(_rows[0].Number, $"--cell-size {_size} leaves no room between the walls of this drawing.");
        }

        if (Span == 0 || Span % _size.Width != 0)
        {
            throw _rows[0].Error(Span, $"the maze is {Span + 1} characters wide, which is no whole number of cells of {_size.Width}.");
        }

        DrawingRow last = _rows[^1];
        bool wholeRows = (_rows.Length - 1) % _size.Height == 0;
        for (int index = 0; !wholeRows && index < _rows.Length - 1; index++)
        {
            bool expectsPosts = index % _size.Height == 0;
            if (expectsPosts != _drawing.ShowsPostOrDash(_rows[index]))
            {
                throw OutOfTurn(_rows[index], 0, expectsPosts);
            }
        }

        // The last corner may be missing, and with it the last wall if that is an exit.
        int missing = last.Text.Length - last.Text.TrimEnd().Length;
        if (!wholeRows || (missing > 1 && (missing != _size.Width || SharesLines)))
        {
            throw InputErrors.At(last.Number, "the maze is cut off: it ends here, without a whole south wall.");
        }
    }

    private static InputException OutOfTurn(DrawingRow row, int column, bool expectsPosts) => row.Error(
        column,
        expectsPosts
            ? "expected a line of posts, but found a line of cells. Is a line missing?"
            : "expected a line of cells, but found a wall. Is a line missing, or does a second maze start here?");

    private ParsedMaze Read()
    {
        int north = _maze.Grid.Height - 1;
        ReadWallLine(_rows[0], north, Compass.North);
        for (int y = north; y >= 0; y--)
        {
            int top = (north - y) * _size.Height;
            ReadOnlySpan<DrawingRow> inside = _rows.AsSpan(top + 1, SharesLines ? 1 : _size.Height - 1);
            foreach (DrawingRow row in inside)
            {
                ReadMarks(row, y);
                ReadBars(row, inside[0], y);
            }

            ReadWallLine(_rows[top + _size.Height], y, Compass.South);
        }

        return _maze.Finish();
    }

    private void ReadWallLine(DrawingRow row, int y, int side)
    {
        for (int x = 0; x < _maze.Grid.Width; x++)
        {
            var cell = new Cell(x, y);
            int column = (x * _size.Width) + 1;
            if (!HasWall(row, column, cell, side))
            {
                _maze.Open(cell, side, row, column);
            }
        }
    }

    /// <summary>Reads the characters between two posts.</summary>
    private bool HasWall(DrawingRow row, int column, Cell cell, int side)
    {
        ReadOnlySpan<char> edge = row.Text.AsSpan(column, _size.Width - 1);
        bool outer = !_maze.Grid.Contains(cell.Step(side));
        int mark = edge.IndexOfAnyExcept(" " + LineDrawing.Dashes);
        if (mark >= 0 && SharesLines && side == Compass.South)
        {
            if (edge.Length == 1 && !outer)
            {
                _maze.NoteOnce(row, column, "stands where a south wall would, so the cell is read as open to the south.");
            }

            return outer || edge.Contains('_');
        }

        if (mark >= 0 && outer)
        {
            _maze.Mark(cell, row, column + mark);
            return false;
        }

        // A wall may leave a blank at each end, as in "+ - +".
        ReadOnlySpan<char> wall = edge is [' ', _, .., ' '] ? edge[1..^1] : edge;
        if (wall.ContainsAnyExcept(wall[0]))
        {
            throw row.Error(column, $"{InputErrors.Quote(edge.ToString())} is neither a whole wall nor an opening.");
        }

        return IsWall(row, column + (edge.Length / 2), LineDrawing.Dashes);
    }

    /// <param name="first">The first line of the same cells, with which a taller cell's other lines must agree.</param>
    private void ReadBars(DrawingRow row, DrawingRow first, int y)
    {
        for (int x = 0; x <= _maze.Grid.Width; x++)
        {
            int column = x * _size.Width;
            bool outer = column == 0 || column == Span;
            (Cell cell, int side) = column == Span ? (new Cell(x - 1, y), Compass.East) : (new Cell(x, y), Compass.West);
            bool blank = row[column] == ' ' || (SharesLines && row[column] is '_' or '.');
            if (outer && !blank && !LineDrawing.Bars.Contains(row[column]))
            {
                _maze.Mark(cell, row, column);
                _maze.Open(cell, side, row, column);
            }
            else if (!outer && (row[column] == ' ') != (first[column] == ' '))
            {
                throw row.Error(column, $"a wall must run the whole height of a cell, but line {first.Number} differs. Is a line missing?");
            }
            else if (blank || !IsWall(row, column, LineDrawing.Bars))
            {
                _maze.Open(cell, side, row, column);
            }
        }
    }

    private void ReadMarks(DrawingRow row, int y)
    {
        for (int column = 1; column < Span; column++)
        {
            char mark = row[column];
            if (column % _size.Width == 0 || mark is ' ' or Shade || (SharesLines && mark == '_'))
            {
                continue;
            }

            if (LineDrawing.Bars.Contains(mark))
            {
                throw row.Error(column, $"the wall '{mark}' stands inside a cell. Is the line out of step with the posts?");
            }

            if (LineDrawing.Dashes.Contains(mark))
            {
                throw OutOfTurn(row, column, expectsPosts: false);
            }

            _maze.Mark(new Cell(column / _size.Width, y), row, column);
        }
    }

    private bool IsWall(DrawingRow row, int column, string usual)
    {
        char wall = row[column];
        if (DrawnMaze.IsStartOrGoal(wall))
        {
            throw row.Error(column, $"the mark '{wall}' stands between two cells. Move it into one.");
        }

        if (wall is not (' ' or Shade) && !usual.Contains(wall))
        {
            _maze.NoteOnce(row, column, "is read as a wall. If it shows a path, put blanks in its place.");
        }

        return wall != ' ';
    }
}
