using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Floors;

/// <summary>Small seeded mazes of every kind that gives a robot few landmarks, or many turns. The root is the cell 0,0.</summary>
internal static class FloorKinds
{
    /// <summary>An open floor whose physics is to leave out every post that holds no wall.</summary>
    public const string WithoutPosts = "no posts";

    public static IReadOnlyList<string> Names { get; } =
        ["corridor", "row", "bend", "open", WithoutPosts, "spiral", "comb", "rooms", "staircase", "maze"];

    public static World Make(string kind, int seed)
    {
        var random = new SeededRandom(seed);
        int Between(int least, int most) => least + random.Next(most - least + 1);
        return kind == "maze" ? Mazes.WithLoops(Between(4, 8), Between(4, 8), Between(0, 9), seed) : World.FromGrid(kind switch
        {
            "corridor" => Open(1, Between(2, 32)),
            "row" => Open(Between(2, 32), 1),
            "bend" => Bend(Between(2, 32), Between(2, 12)),
            "open" => Open(Between(2, 8), Between(2, 8)),
            WithoutPosts => Open(Between(2, 6), Between(2, 6)),
            "spiral" => Spiral(Between(3, 8), Between(3, 8)),
            "comb" => Comb(Between(3, 10), Between(2, 8), Between(1, 3)),
            "rooms" => Rooms(Between(2, 4), random),
            "staircase" => Staircase(Between(3, 12)),
            _ => throw new ArgumentException($"There is no kind of floor called {kind}."),
        }, default);
    }

    public static World Corridor(int cells) => World.FromGrid(Open(1, cells), default);

    /// <summary>With no inner wall.</summary>
    public static GridMaze Open(int width, int height) => Where(width, height, (_, _) => true);

    /// <summary>A corridor north that goes on past a side passage, which is at the given length.</summary>
    private static GridMaze Bend(int length, int passage) =>
        Where(passage, length + (passage % 3), (cell, side) => side == Compass.North ? cell.X == 0 : cell.Y == length - 1);

    private static GridMaze Comb(int width, int height, int pitch) =>
        Where(width, height, (cell, side) => side == Compass.East ? cell.Y == 0 : cell.X % pitch == 0);

    private static GridMaze Staircase(int size) =>
        Where(size, size, (cell, side) => cell.Y == (side == Compass.North ? cell.X : cell.X + 1));

    /// <summary>Four square rooms, with a door in each wall between two.</summary>
    private static GridMaze Rooms(int size, SeededRandom random)
    {
        int[] doors = [.. Enumerable.Range(0, 4).Select(wall => (wall % 2 * size) + random.Next(size))];
        return Where(2 * size, 2 * size, (cell, side) => side == Compass.North
            ? cell.Y != size - 1 || cell.X == doors[0] || cell.X == doors[1]
            : cell.X != size - 1 || cell.Y == doors[2] || cell.Y == doors[3]);
    }

    private static GridMaze Spiral(int width, int height)
    {
        var maze = new GridMaze(width, height);
        HashSet<Cell> passed = [default];
        for ((Cell cell, int side) = (default(Cell), Compass.North); passed.Count < width * height;)
        {
            if (maze.Contains(cell.Step(side)) && passed.Add(cell.Step(side)))
            {
                maze.Open(cell, side);
                cell = cell.Step(side);
            }
            else
            {
                side = (side + 1) & 3;
            }
        }

        return maze;
    }

    /// <summary>Asks of the north and the east side of each cell whether it is open.</summary>
    private static GridMaze Where(int width, int height, Func<Cell, int, bool> isOpen)
    {
        var maze = new GridMaze(width, height);
        foreach (Cell cell in maze.CellsByColumn())
        {
            foreach (int side in (int[])[Compass.North, Compass.East])
            {
                if (maze.Contains(cell.Step(side)) && isOpen(cell, side))
                {
                    maze.Open(cell, side);
                }
            }
        }

        return maze;
    }
}
