using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// Reads micromouse text and the map format of mms: lines of posts and walls take turns with lines of cells, from the
/// north. As in mms, any character at the middle of an edge is a wall.
/// </summary>
internal sealed class MazeTextReader
{
    private readonly MazeOutline _outline;
    private readonly List<string> _notes;
    private readonly string _top;
    private readonly int _pitch;
    private readonly bool _lacksLine;
    private readonly GridMaze _maze;
    private readonly List<Cell> _goals = [];
    private (Cell Cell, string Place)? _start;
    private bool _noted;

    private MazeRow _row;

    private MazeTextReader(MazeOutline outline, int lines, List<string> notes)
    {
        _outline = outline;
        _notes = notes;
        _top = outline.Top.Text;
        _pitch = outline.Pitch;
        _lacksLine = lines % 2 == 0;
        _row = new MazeRow(outline.Top.Number, outline.Top.Bytes.Span.IndexOfAnyExcept(Line.Blanks), _top);
        int width = (_top.Length - 1) / _pitch;
        int height = lines / 2;
        if ((_top.Length - 1) % _pitch != 0)
        {
            throw _row.Error(
                _top.Length - 1, $"the north wall has {_top.Length} characters, which is no whole number of cells of {_pitch}.");
        }

        _maze = WorldLimits.WhyGridIsTooLarge(width, height) is { } tooLarge
            ? throw InputErrors.At(_row.Number, tooLarge)
            : new GridMaze(width, height);
    }

    public static ParsedMaze? TryRead(SourceText text, List<string> notes) =>
        MazeOutline.Find(text) is { } outline ? new MazeTextReader(outline, outline.Lines(text).Count(), notes).Read(text) : null;

    private ParsedMaze Read(SourceText text)
    {
        int count = 0;
        foreach (Line line in _outline.Lines(text))
        {
            _row = MazeRow.Of(line, _outline);
            int y = _maze.Height - 1 - (count / 2);
            if (count++ % 2 == 0)
            {
                ReadPosts(y);
            }
            else
            {
                ReadCells(y);
            }
        }

        return !_lacksLine && count > 1
            ? new ParsedMaze(_maze, _start?.Cell ?? default) { Goals = _goals }
            : throw InputErrors.At(_row.Number, "the maze is cut off: it ends here, before its south wall.");
    }

    /// <summary>Reads the north walls of row <paramref name="y"/>; those of row −1 are the south wall of the maze.</summary>
    private void ReadPosts(int y)
    {
        // Some styles draw no post where a wall runs straight through, so bars are suspect only if the count is wrong.
        if (_lacksLine && MazeOutline.Bars.Contains(_row[0]) && !_row.Text.Any(MazeOutline.Dashes.Contains))
        {
            throw _row.Error(0, "expected a line of posts, but found a second line of cells. Is a line missing?");
        }

        for (int x = 0; x < _maze.Width; x++)
        {
            int column = (x * _pitch) + 1;
            ReadOnlySpan<char> edge = _row.Text.AsSpan(column, _pitch - 1);
            char middle = edge[edge.Length / 2];
            if (edge.ContainsAnyExcept(middle) && edge is not [' ', _, ' '])
            {
                throw _row.Error(column, $"{InputErrors.Quote(edge.ToString())} is neither a whole wall nor an opening.");
            }

            if (middle != ' ')
            {
                CheckWall(column + (edge.Length / 2), MazeOutline.Dashes);
            }
            else if (y == _maze.Height - 1 || y < 0)
            {
                throw _row.Error(
                    column, $"a gap in the outer wall, on the {(y < 0 ? "south side, or the maze is cut off" : "north side")}.");
            }
            else
            {
                _maze.Open(new Cell(x, y), Compass.North);
            }
        }
    }

    private void ReadCells(int y)
    {
        for (int x = 0; x < _maze.Width; x++)
        {
            var cell = new Cell(x, y);
            if (_row[x * _pitch] == ' ')
            {
                _maze.Open(cell, Compass.West);
            }

            for (int column = (x * _pitch) + 1; column < (x + 1) * _pitch; column++)
            {
                ReadMark(cell, column);
            }
        }

        for (int column = 0; column < _row.Text.Length; column += _pitch)
        {
            CheckWall(column, MazeOutline.Bars + " ");
        }
    }

    private void ReadMark(Cell cell, int column)
    {
        switch (_row[column])
        {
            case ' ':
                break;
            case 'S' or 's' when _start is { } first:
                throw _row.Error(column, $"two starts: cell {cell} is marked S, and so is cell {first.Cell} ({first.Place}).");
            case 'S' or 's':
                _start = (cell, _row.Place(column));
                break;
            case 'G' or 'g':
                _goals.Add(cell);
                break;
            case char mark when MazeOutline.Bars.Contains(mark) || mark == _row[0]:
                throw _row.Error(column, $"the wall '{mark}' stands inside a cell. Is the line out of step with the posts?");
            case char mark when MazeOutline.Dashes.Contains(mark) || mark == _top[_pitch / 2]:
                throw _row.Error(
                    column, "expected a line of cells, but found a wall. Is a line missing, or does a second maze start here?");
            case char mark:
                NoteOnce(column, $"'{mark}' in a cell is neither S nor G; such marks are ignored.");
                break;
        }
    }

    private void CheckWall(int column, string usual)
    {
        char wall = _row[column];
        if (wall is 'S' or 's' or 'G' or 'g')
        {
            throw _row.Error(column, $"the mark '{wall}' stands between two cells. Move it into one.");
        }

        if (!usual.Contains(wall) && wall != _top[_pitch / 2] && wall != _row[0])
        {
            NoteOnce(column, $"'{wall}' is read as a wall.");
        }
    }

    // One note shows the user where to look; a maze full of flood-fill numbers would give hundreds.
    private void NoteOnce(int column, string note)
    {
        if (!_noted)
        {
            _notes.Add($"{_row.Place(column)}: {note}");
            _noted = true;
        }
    }
}
