using Bfdn.Protocol;

namespace Bfdn.Worlds.Generators;

/// <summary>Grid worlds whose root is the cell 0,0.</summary>
public static class Mazes
{
    // Always carving on from the newest cell gives one long corridor. Going on from a random cell this often gives about as many
    // forks as a contest maze has.
    private const double RestartChance = 0.1;

    private const int TriesPerObstacle = 20;

    /// <summary>The loops of a grid that has no inner wall.</summary>
    public static long MostLoops(int width, int height) => (width - 1L) * (height - 1);

    /// <summary>A maze that reaches every cell and has exactly so many loops; with 0 it is a tree.</summary>
    public static World WithLoops(int width, int height, int loops, long seed)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(loops, MostLoops(width, height));
        var random = new SeededRandom(seed);
        var maze = new GridMaze(width, height);
        Carve(maze, random);

        // A wall's number is twice its cell's index, plus 0 for north or 1 for east.
        int[] walls = [.. Enumerable.Range(0, 2 * width * height).Where(wall =>
            maze.Contains(CellOf(wall).Step(wall % 2)) && !maze.IsOpen(CellOf(wall), wall % 2))];
        random.Shuffle(walls.AsSpan());
        foreach (int wall in walls.AsSpan(0, loops))
        {
            maze.Open(CellOf(wall), wall % 2);
        }

        return World.FromGrid(maze, default);

        Cell CellOf(int wall) => new(wall / 2 % width, wall / 2 / width);
    }

    /// <summary>
    /// An open floor with up to so many rectangular obstacles; fewer where they find no room. None touches another or the
    /// outer wall, so the distance of the cell x,y from the root is x + y, as §4.3 of the paper assumes.
    /// </summary>
    public static World WithObstacles(int width, int height, int obstacles, long seed)
    {
        var random = new SeededRandom(seed);
        var maze = new GridMaze(width, height);
        bool[] blocked = new bool[width * height];

        // Sides of up to this length cover about a quarter of the floor.
        int longest = Math.Max(1, (int)Math.Sqrt((double)blocked.Length / Math.Max(1, obstacles)));
        long tries = Math.Min(width, height) < 3 ? 0 : TriesPerObstacle * (long)Math.Min(obstacles, blocked.Length / 4);
        for (int placed = 0; placed < obstacles && tries > 0; tries--)
        {
            int across = 1 + random.Next(Math.Min(longest, width - 2));
            int up = 1 + random.Next(Math.Min(longest, height - 2));
            int x = 1 + random.Next(width - across - 1);
            int y = 1 + random.Next(height - up - 1);
            if (!Enumerable.Range(y - 1, up + 2).Any(row => blocked.AsSpan((row * width) + x - 1, across + 2).Contains(true)))
            {
                for (int row = y; row < y + up; row++)
                {
                    blocked.AsSpan((row * width) + x, across).Fill(true);
                }

                placed++;
            }
        }

        maze.OpenAround(blocked);
        return World.FromGrid(maze, default);
    }

    private static void Carve(GridMaze maze, SeededRandom random)
    {
        bool[] carved = new bool[maze.Width * maze.Height];
        carved[0] = true;
        List<Cell> growing = [default];
        Span<int> sides = stackalloc int[Ports.GridDegree];
        while (growing.Count > 0)
        {
            if (random.NextDouble() < RestartChance)
            {
                int other = random.Next(growing.Count);
                (growing[other], growing[^1]) = (growing[^1], growing[other]);
            }

            Cell cell = growing[^1];
            int count = 0;
            for (int side = 0; side < Ports.GridDegree; side++)
            {
                if (maze.Contains(cell.Step(side)) && !carved[maze.IndexOf(cell.Step(side))])
                {
                    sides[count++] = side;
                }
            }

            if (count == 0)
            {
                growing.RemoveAt(growing.Count - 1);
                continue;
            }

            int chosen = sides[random.Next(count)];
            maze.Open(cell, chosen);
            carved[maze.IndexOf(cell.Step(chosen))] = true;
            growing.Add(cell.Step(chosen));
        }
    }
}
