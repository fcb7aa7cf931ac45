using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>The four cells in which a robot tests and calibrates itself. hardware/maze.md draws them.</summary>
internal static class CalibrationLayout
{
    /// <summary>The dead end, whose end wall is to the north.</summary>
    public static Cell Start => new(1, 2);

    public static Floor Floor() => new(Maze());

    public static GridMaze Maze()
    {
        var maze = new GridMaze(2, 3);
        maze.Open(new Cell(1, 2), Compass.South);
        maze.Open(new Cell(1, 1), Compass.South);
        maze.Open(new Cell(1, 0), Compass.West);
        return maze;
    }
}
