using Bfdn.Protocol;

namespace Bfdn.Worlds;

/// <summary>A cell, counted from the south-west corner.</summary>
public readonly record struct Cell(int X, int Y)
{
    public Cell Step(int side) => new(X + Compass.StepX(side), Y + Compass.StepY(side));

    public override string ToString() => FormattableString.Invariant($"{X},{Y}");
}

/// <summary>A rectangle of cells, all walled in until opened. Sides are those of <see cref="Compass"/>.</summary>
public sealed class GridMaze(int width, int height)
{
    private readonly byte[] _open = new byte[width * height];

    public int Width => width;

    public int Height => height;

    public bool Contains(Cell cell) => (uint)cell.X < (uint)width && (uint)cell.Y < (uint)height;

    public int IndexOf(Cell cell) => (cell.Y * width) + cell.X;

    /// <summary>Every cell, northwards in each column and the columns from the west, as micromouse files list them.</summary>
    public IEnumerable<Cell> CellsByColumn() =>
        Enumerable.Range(0, _open.Length).Select(index => new Cell(index / height, index % height));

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

    /// <summary>
    /// Joins every two neighbours of which neither is blocked. <paramref name="blocked"/> goes by <see
    /// cref="IndexOf"/>.
    /// </summary>
    public void OpenAround(bool[] blocked)
    {
        for (int index = 0; index < blocked.Length; index++)
        {
            var cell = new Cell(index % width, index / width);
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
