using Bfdn.Protocol;

namespace Bfdn.Emulator.Worlds;

/// <summary>A cell, counted from the south-west corner.</summary>
internal readonly record struct Cell(int X, int Y)
{
    public Cell Step(int side) => new(X + Compass.StepX(side), Y + Compass.StepY(side));

    public override string ToString() => FormattableString.Invariant($"{X},{Y}");
}

/// <summary>A rectangle of cells, all walled in until opened. Sides are those of <see cref="Compass"/>.</summary>
internal sealed class GridMaze(int width, int height)
{
    private readonly byte[] _open = new byte[width * height];

    public int Width => width;

    public int Height => height;

    public bool Contains(Cell cell) => (uint)cell.X < (uint)width && (uint)cell.Y < (uint)height;

    public int IndexOf(Cell cell) => (cell.Y * width) + cell.X;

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
}
