using Bfdn.Protocol;

namespace Bfdn.Worlds;

/// <summary>A cell, counted from the south-west corner.</summary>
public readonly record struct Cell(int X, int Y)
{
    /// <summary>The neighbour on a <see cref="Compass"/> side. It may lie outside the maze.</summary>
    public Cell Step(int side) => new(X + Compass.StepX(side), Y + Compass.StepY(side));

    /// <summary>The cell's name, "x,y".</summary>
    public override string ToString() => FormattableString.Invariant($"{X},{Y}");
}

/// <summary>A rectangle of cells, all walled in until opened. Sides are those of <see cref="Compass"/>.</summary>
public sealed class GridMaze(int width, int height)
{
    private readonly byte[] _open = new byte[width * height];

    /// <summary>Cells from west to east.</summary>
    public int Width => width;

    /// <summary>Cells from south to north.</summary>
    public int Height => height;

    /// <summary>Whether a cell lies inside the outer wall.</summary>
    public bool Contains(Cell cell) => (uint)cell.X < (uint)width && (uint)cell.Y < (uint)height;

    /// <summary>A cell's number, counted row by row from the south-west corner.</summary>
    public int IndexOf(Cell cell) => (cell.Y * width) + cell.X;

    /// <summary>The cell that has an <see cref="IndexOf"/>.</summary>
    public Cell CellAt(int index) => new(index % width, index / width);

    /// <summary>Every cell, northwards in each column and the columns from the west, as micromouse files list them.</summary>
    public IEnumerable<Cell> CellsByColumn() =>
        Enumerable.Range(0, _open.Length).Select(index => new Cell(index / height, index % height));

    /// <summary>Whether a side of a cell has no wall.</summary>
    public bool IsOpen(Cell cell, int side) => (_open[IndexOf(cell)] & (1 << side)) != 0;

    /// <summary>Takes away the wall between a cell and its neighbour. The outer wall cannot be opened.</summary>
    public void Open(Cell cell, int side)
    {
        Cell next = cell.Step(side);
        if (!Contains(cell) || !Contains(next))
        {
            throw new ArgumentOutOfRangeException(nameof(cell), cell, "The outer wall cannot be opened.");
        }

        _open[IndexOf(cell)] |= (byte)(1 << side);
        _open[IndexOf(next)] |= (byte)(1 << Compass.Opposite(side));
    }

    /// <summary>Takes away every wall between two cells that are not blocked.</summary>
    /// <param name="blocked">By <see cref="IndexOf"/>.</param>
    internal void OpenAround(bool[] blocked)
    {
        for (int index = 0; index < blocked.Length; index++)
        {
            Cell cell = CellAt(index);
            for (int side = Compass.North; side <= Compass.East && !blocked[index]; side++)
            {
                if (Contains(cell.Step(side)) && !blocked[IndexOf(cell.Step(side))])
                {
                    Open(cell, side);
                }
            }
        }
    }
}
