using System.Globalization;
using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>A grid as a file gave it.</summary>
internal sealed record ParsedMaze(GridMaze Maze, Cell Start = default) : IParsedWorld
{
    private static readonly string[] SideNames = ["north", "east", "south", "west"];

    public IReadOnlyList<Cell> Goals { get; init; } = [];

    /// <summary>Obstacles by cell index, or empty where the format has none.</summary>
    public bool[] Blocked { get; init; } = [];

    /// <summary>The walls of a cell as bits: north 1, east 2, south 4, west 8.</summary>
    public static int Walls(GridMaze maze, Cell cell) =>
        Enumerable.Range(0, Ports.GridDegree).Sum(side => maze.IsOpen(cell, side) ? 0 : 1 << side);

    /// <summary>
    /// Builds a maze from the <see cref="Walls"/> of each cell, where every inner wall is given twice.
    /// <paramref name="place"/> says where in the file a cell is, such as "line 7".
    /// </summary>
    public static ParsedMaze FromWalls(int width, int height, Func<Cell, int> walls, Func<Cell, string> place)
    {
        var maze = new GridMaze(width, height);
        foreach (Cell cell in maze.CellsByColumn())
        {
            for (int side = 0; side < Ports.GridDegree; side++)
            {
                if ((walls(cell) & (1 << side)) != 0)
                {
                    continue;
                }

                Cell next = cell.Step(side);
                if (!maze.Contains(next))
                {
                    throw new InputException($"{place(cell)}: cell {cell} has no {SideNames[side]} wall: "
                        + "a gap in the outer wall, or the file is cut off.");
                }

                if ((walls(next) & (1 << Compass.Opposite(side))) != 0)
                {
                    throw new InputException($"{place(cell)}: neighbours disagree about a wall: cell {cell} is open to the "
                        + $"{SideNames[side]}, but cell {next} ({place(next)}) has a wall there.");
                }

                maze.Open(cell, side);
            }
        }

        return new ParsedMaze(maze);
    }

    /// <summary>Opens a walled grid around its obstacles, with the lowest, leftmost free cell as its root. Null if none is free.</summary>
    public static ParsedMaze? FromObstacles(GridMaze maze, bool[] blocked)
    {
        maze.OpenAround(blocked);
        return Array.IndexOf(blocked, false) is >= 0 and int root ? new ParsedMaze(maze, maze.CellAt(root)) { Blocked = blocked } : null;
    }

    public World Build(string? start, List<string> notes) => World.FromGrid(Maze, start is null ? Start : Find(start));

    public (string Node, int Size) LargestComponent()
    {
        (int index, int size) = Components.Of(Maze).Largest();
        return (Maze.CellAt(index).ToString(), size);
    }

    private Cell Find(string start)
    {
        string[] parts = start.Trim().TrimStart('(').TrimEnd(')').Split(',');
        if (parts.Length != 2
            || !int.TryParse(parts[0], CultureInfo.InvariantCulture, out int x)
            || !int.TryParse(parts[1], CultureInfo.InvariantCulture, out int y))
        {
            throw new InputException(
                $"--start {InputErrors.Quote(start)} is not a cell. Give x,y from the south-west corner, such as 0,0.");
        }

        var cell = new Cell(x, y);
        if (!Maze.Contains(cell))
        {
            throw new InputException(
                $"--start {cell} is outside the maze, whose cells run from 0,0 to {new Cell(Maze.Width - 1, Maze.Height - 1)}.");
        }

        return Blocked.Length > 0 && Blocked[Maze.IndexOf(cell)]
            ? throw new InputException($"--start {cell} is an obstacle.")
            : cell;
    }
}
