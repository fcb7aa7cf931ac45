using System.Globalization;
using Bfdn.Emulator.Worlds;
using Bfdn.Planner;
using Bfdn.Protocol;

namespace Bfdn.Emulator.Formats;

internal sealed record LoadedWorld(World World, string Format, string Source);

/// <summary>Reads a world from micromouse text or a plain edge list.</summary>
internal static class WorldLoader
{
    public static LoadedWorld Load(string? path, string? start, Func<Stream> standardInput)
    {
        try
        {
            string text = path is null ? BuiltInMaze.Text : path == "-" ? new StreamReader(standardInput()).ReadToEnd() : File.ReadAllText(path);
            World world = Parse(text, start);
            return new(world, world.Grid is null ? "edges" : "text", path is null ? "the built-in maze" : path == "-" ? "standard input" : path);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot read {path}: {problem.Message}", problem);
        }
    }

    public static World Parse(string text, string? start = null)
    {
        string[] lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return lines.Length > 1 && lines[1][0] == '|' ? Maze(lines, start) : Edges(lines, start);
    }

    private static World Maze(string[] lines, string? start)
    {
        var maze = new GridMaze(lines[0].Length / 4, lines.Length / 2);
        Cell root = default;
        for (int index = 0; index < maze.Width * maze.Height; index++)
        {
            var cell = new Cell(index % maze.Width, index / maze.Width);
            int row = (2 * (maze.Height - cell.Y)) - 1;
            root = (start is null ? lines[row][(4 * cell.X) + 2] == 'S' : start == cell.ToString()) ? cell : root;
            if (lines[row][4 * cell.X] == ' ')
            {
                maze.Open(cell, Compass.West);
            }

            if (lines[row - 1][(4 * cell.X) + 2] == ' ')
            {
                maze.Open(cell, Compass.North);
            }
        }

        return World.FromGrid(maze, root);
    }

    private static World Edges(string[] lines, string? start)
    {
        OrderedDictionary<string, int> names = [];
        int[] ends = [.. lines.Where(line => line[0] != '#').SelectMany(line => line.Split(' ')).Select(name =>
            names.TryAdd(name, names.Count) ? names.Count - 1 : names[name])];
        return World.FromEdges(new Names([.. names.Keys]), ends, start is null ? 0 : names[start]);
    }

    private sealed class Names(string[] names) : INodeNames
    {
        private readonly bool _numbers = names.All(name => name.All(char.IsAsciiDigit));

        public int Count => names.Length;

        public string Name(int node) => names[node];

        public int Id(int node) => _numbers ? int.Parse(names[node], CultureInfo.InvariantCulture) : node;
    }
}
