using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// A maze, in millimetres from the centre of cell 0,0. It is a grid of tiles whose even rows and
/// columns are a wall thick and whose odd ones are a corridor wide, so posts and walls are both just solid tiles.
/// </summary>
public sealed class Floor(GridMaze maze, Geometry geometry)
{
    private readonly double _cellMm = geometry.CellMm;
    private readonly double _wallMm = geometry.WallMm;
    private readonly double _origin = -(geometry.CellMm + geometry.WallMm) / 2;

    /// <summary>At the classic size.</summary>
    public Floor(GridMaze maze)
        : this(maze, Geometry.Reference)
    {
    }

    public Geometry Geometry => geometry;

    /// <summary>The distance to the first wall or post along a ray.</summary>
    public double Cast(double x, double y, double angle)
    {
        (double dy, double dx) = Math.SinCos(angle);
        return Cast(x, y, dx, dy);
    }

    /// <summary>The same, for a ray whose direction is a unit vector.</summary>
    public double Cast(double x, double y, double dx, double dy)
    {
        int column = Tile(x);
        int row = Tile(y);
        double distance = 0;
        while (!IsSolid(column, row))
        {
            double toColumn = dx == 0 ? double.MaxValue : (Edge(dx > 0 ? column + 1 : column) - x) / dx;
            double toRow = dy == 0 ? double.MaxValue : (Edge(dy > 0 ? row + 1 : row) - y) / dy;
            distance = Math.Min(toColumn, toRow);
            if (toColumn < toRow)
            {
                column += Math.Sign(dx);
            }
            else
            {
                row += Math.Sign(dy);
            }
        }

        return distance;
    }

    /// <summary>The distance from a point to the nearest wall or post of its cell.</summary>
    public double Clearance(double x, double y)
    {
        Cell cell = geometry.CellAt(x, y);
        double nearest = _cellMm * _cellMm;
        for (int row = 2 * cell.Y; row <= (2 * cell.Y) + 2; row++)
        {
            for (int column = 2 * cell.X; column <= (2 * cell.X) + 2; column++)
            {
                if (IsSolid(column, row))
                {
                    double dx = x - Math.Clamp(x, Edge(column), Edge(column + 1));
                    double dy = y - Math.Clamp(y, Edge(row), Edge(row + 1));
                    nearest = Math.Min(nearest, (dx * dx) + (dy * dy));
                }
            }
        }

        return Math.Sqrt(nearest);
    }

    private double Edge(int tile) => _origin + ((tile >> 1) * _cellMm) + ((tile & 1) * _wallMm);

    private int Tile(double mm)
    {
        int pair = 2 * (int)Math.Floor((mm - _origin) / _cellMm);
        return mm < Edge(pair + 1) ? pair : pair + 1;
    }

    private bool IsSolid(int column, int row)
    {
        var cell = new Cell(column >> 1, row >> 1);
        return !maze.Contains(cell) || (column & 1, row & 1) switch
        {
            (1, 1) => false,
            (0, 1) => !maze.IsOpen(cell, Compass.West),
            (1, 0) => !maze.IsOpen(cell, Compass.South),
            _ => !IsPostLeftOut(cell),
        };
    }

    /// <summary>Contest mazes have a post at every corner but the one in the middle of the goal.</summary>
    private bool IsPostLeftOut(Cell cell) =>
        (!geometry.HasLonePosts || (2 * cell.X == maze.Width && 2 * cell.Y == maze.Height))
        && maze.IsOpen(cell, Compass.West) && maze.IsOpen(cell, Compass.South)
        && maze.IsOpen(cell.Step(Compass.West), Compass.South) && maze.IsOpen(cell.Step(Compass.South), Compass.West);
}
