using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>Collects the openings and the marks that a reader finds in a drawing, whatever its style.</summary>
internal sealed class DrawnMaze
{
    /// <summary>An entrance and an exit. More openings than that suggest that the wall is an inner one.</summary>
    public const int MostOpeningsInAWall = 2;

    private readonly List<string> _notes;
    private readonly HashSet<string> _noted = [];
    private readonly HashSet<Cell> _goals = [];
    private readonly OrderedDictionary<(Cell Cell, int Side), string> _outerOpenings = [];
    private (Cell Cell, string Place)? _start;

    public DrawnMaze(int width, int height, DrawingRow top, List<string> notes)
    {
        _notes = notes;
        Grid = WorldLimits.WhyGridIsTooLarge(width, height) is { } tooLarge
            ? throw InputErrors.At(top.Number, tooLarge)
            : new GridMaze(width, height);
    }

    public GridMaze Grid { get; }

    public Cell? Start => _start?.Cell;

    public static bool IsStartOrGoal(char mark) => mark is 'S' or 's' or 'G' or 'g';

    /// <summary>Opens a side of a cell. An opening in the outer wall stays closed, since there is nothing to explore beyond it.</summary>
    public void Open(Cell cell, int side, DrawingRow row, int column)
    {
        if (Grid.Contains(cell.Step(side)))
        {
            Grid.Open(cell, side);
        }
        else
        {
            _outerOpenings.TryAdd((cell, side), row.Place(column));
        }
    }

    /// <summary>Takes the character at a column as a mark of a cell.</summary>
    public void Mark(Cell cell, DrawingRow row, int column)
    {
        switch (row[column])
        {
            case 'S' or 's' when _start is { } first && first.Cell != cell:
                throw row.Error(column, $"two starts: cell {cell} is marked S, and so is cell {first.Cell} ({first.Place}).");
            case 'S' or 's':
                _start = (cell, row.Place(column));
                break;
            case 'G' or 'g':
                _goals.Add(cell);
                break;
            default:
                NoteOnce(row, column, "is neither S nor G; such marks are ignored.");
                break;
        }
    }

    /// <summary>Says how the character at a column is read, once for each reading. Flood-fill numbers would give hundreds.</summary>
    public void NoteOnce(DrawingRow row, int column, string reading)
    {
        if (_noted.Add(reading))
        {
            _notes.Add($"{row.Place(column)}: '{row[column]}' {reading}");
        }
    }

    public void NoteGuess(CellSize size, string otherwise = "") => _notes.Add(
        $"the size of a cell is a guess: {size.Width} characters by {size.Height} {(size.Height == 1 ? "line" : "lines")} from wall to "
        + $"wall, which gives {Grid.Width} × {Grid.Height} cells. --cell-size {size} confirms it{otherwise}.");

    public ParsedMaze Finish()
    {
        RefuseInnerWall(Compass.North, "the line of the north wall is missing or damaged");
        RefuseInnerWall(Compass.South, "the maze is cut off before its south wall");
        if (_outerOpenings.Count > 0)
        {
            string gaps = _outerOpenings.Count == 1 ? "a gap" : $"{_outerOpenings.Count} gaps";
            string doubt = OpeningsOn(Compass.South).Count > 0 ? " If the south wall should have none, the file is cut off." : "";
            ((Cell cell, _), string place) = _outerOpenings.GetAt(0);
            _notes.Add($"{place}: {gaps} in the outer wall, read as closed. To start at this one, use --start {cell}.{doubt}");
        }

        return new ParsedMaze(Grid, Start ?? default) { Goals = [.. _goals] };
    }

    private List<Cell> OpeningsOn(int side) =>
        [.. _outerOpenings.Keys.Where(opening => opening.Side == side).Select(opening => opening.Cell)];

    /// <summary>A cut through a maze leaves many gaps, or gaps with no way between them. An entrance and an exit have one.</summary>
    private void RefuseInnerWall(int side, string cause)
    {
        List<Cell> cells = OpeningsOn(side);
        if (cells.Count > MostOpeningsInAWall || (cells.Count > 1 && !AreConnected(cells[0], cells[1])))
        {
            throw new InputException($"{_outerOpenings[(cells[0], side)]}: {cause}: these {cells.Count} gaps are no entrance and exit.");
        }
    }

    private bool AreConnected(Cell one, Cell other)
    {
        var components = Components.Of(Grid);
        return components.Find(Grid.IndexOf(one)) == components.Find(Grid.IndexOf(other));
    }
}
