using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Objectives;

/// <summary>A rectangle of cells, counted from the root, in which every side is open until it is closed. Cells have indexes.</summary>
internal sealed class CellGrid
{
    private readonly int _west;
    private readonly int _south;
    private readonly int _width;
    private readonly int _height;
    private readonly int[] _steps = new int[Ports.GridDegree];

    /// <summary>By cell, one bit for each <see cref="Compass"/> side.</summary>
    private readonly byte[] _open;

    public CellGrid(int west, int south, int width, int height)
    {
        _west = west;
        _south = south;
        _width = width;
        _height = height;
        _open = new byte[width * height];
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            _steps[side] = Compass.StepX(side) + (Compass.StepY(side) * width);
            for (int index = 0; index < _open.Length; index++)
            {
                _open[index] |= (byte)(Contains(new CellSide(CellAt(index), side).Beyond) ? 1 << side : 0);
            }
        }
    }

    private CellGrid(CellGrid other)
    {
        _west = other._west;
        _south = other._south;
        _width = other._width;
        _height = other._height;
        _steps = other._steps;
        _open = [.. other._open];
    }

    public int Count => _open.Length;

    public CellGrid Copy() => new(this);

    public bool Contains((int X, int Y) cell) => (uint)(cell.X - _west) < (uint)_width && (uint)(cell.Y - _south) < (uint)_height;

    public int IndexOf((int X, int Y) cell) => ((cell.Y - _south) * _width) + cell.X - _west;

    public (int X, int Y) CellAt(int index) => (_west + (index % _width), _south + (index / _width));

    public bool IsOpen(int index, int side) => (_open[index] & (1 << side)) != 0;

    public int Beyond(int index, int side) => index + _steps[side];

    /// <summary>The cells beyond a cell's open sides.</summary>
    public IEnumerable<int> Neighbours(int index) =>
        Enumerable.Range(0, Ports.GridDegree).Where(side => IsOpen(index, side)).Select(side => Beyond(index, side));

    /// <summary>Both cells must be in the rectangle.</summary>
    public void Close(int index, int side)
    {
        _open[index] &= (byte)~(1 << side);
        _open[Beyond(index, side)] &= (byte)~(1 << Compass.Opposite(side));
    }

    /// <summary>Both cells must be in the rectangle.</summary>
    public void Open(int index, int side)
    {
        _open[index] |= (byte)(1 << side);
        _open[Beyond(index, side)] |= (byte)(1 << Compass.Opposite(side));
    }
}
