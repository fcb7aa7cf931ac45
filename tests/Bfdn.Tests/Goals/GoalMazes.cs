using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Goals;

internal static class GoalMazes
{
    /// <summary>The way north has length 6. The way east has length 4.</summary>
    public const string TwoWays = """
        o---o---o---o---o
        |               |
        o   o---o---o   o
        |   |       | G |
        o   o---o---o   o
        | S             |
        o---o---o---o---o
        """;

    public const string WalledOff = """
        o---o---o---o---o
        |               |
        o   o---o---o   o
        |   | G     |   |
        o   o---o---o   o
        | S             |
        o---o---o---o---o
        """;

    public static byte[] Bytes(string text) => System.Text.Encoding.UTF8.GetBytes(text + "\n");

    public static World Read(string text) => WorldLoader.Load("-", null, () => new MemoryStream(Bytes(text))).World;

    public static Goal In(World world, params MazeCell[] cells) => new(
        cells, new MazeCell(world.CellOf(World.Root).X, world.CellOf(World.Root).Y), new MazeSize(world.Grid!.Width, world.Grid.Height));

    public static MissionOptions For(this MissionOptions options, Goal goal) =>
        options with { Objective = ObjectiveKind.Goal, Goal = goal };

    /// <summary>The same mission, with one or two goal cells anywhere in its maze.</summary>
    public static MissionSetup WithAnyGoal(this MissionSetup setup, long seed)
    {
        // The maze was made from the same seed, and its root must not always be the goal.
        var random = new SeededRandom(~seed);
        var maze = setup.World.Grid!;
        var cells = Enumerable.Range(0, 1 + random.Next(2)).Select(_ => new MazeCell(random.Next(maze.Width), random.Next(maze.Height)));
        return setup with { Planner = setup.Planner.For(In(setup.World, [.. cells])) };
    }

    /// <summary>Each side is a wall by chance, so parts of it are walled off.</summary>
    public static World Scattered(int width, int height, long seed)
    {
        var random = new SeededRandom(seed);
        var maze = new GridMaze(width, height);
        foreach (var cell in maze.CellsByColumn())
        {
            foreach (var side in Enumerable.Range(0, 2).Where(side => maze.Contains(cell.Step(side)) && random.Next(5) < 3))
            {
                maze.Open(cell, side);
            }
        }

        return World.FromGrid(maze, new Cell(random.Next(width), random.Next(height)));
    }
}
