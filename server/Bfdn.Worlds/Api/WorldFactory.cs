using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Worlds.Api;

/// <summary>Loads and generates worlds. The same arguments give the same world as the bfdn tool makes.</summary>
public static class WorldFactory
{
    /// <summary>Reads a maze or a graph in any format that the tool reads.</summary>
    /// <param name="path">The file.</param>
    /// <param name="start">The root: a cell as "x,y", or a node's name. By default the file says.</param>
    /// <param name="note">Told of each thing that had to be assumed or left out.</param>
    /// <exception cref="InputException">The file cannot be read. The message names the cause and the place.</exception>
    public static World Load(string path, string? start = null, Action<string>? note = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        LoadedWorld loaded = WorldLoader.Load(path, start, Console.OpenStandardInput);
        foreach (string text in loaded.Notes)
        {
            note?.Invoke(text);
        }

        return loaded.World;
    }

    /// <summary>Reads a maze or a graph from text, such as a drawing in a test.</summary>
    /// <param name="text">What a file would hold.</param>
    /// <param name="start">As for <see cref="Load"/>.</param>
    /// <exception cref="InputException">The text is no world.</exception>
    public static World Parse(string text, string? start = null) => WorldLoader.Parse(text, start);

    /// <summary>A maze that reaches every cell and has exactly so many loops. With none it is a tree.</summary>
    public static World Maze(int width, int height, int loops = 0, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentOutOfRangeException.ThrowIfNegative(loops);
        return WorldLimits.WhyGridIsTooLarge(width, height) is { } tooLarge
            ? throw new ArgumentOutOfRangeException(nameof(width), tooLarge)
            : Mazes.WithLoops(width, height, loops, seed);
    }

    /// <summary>A tree in which each node hangs from an earlier one, chosen uniformly.</summary>
    public static World Tree(int nodes, int seed = 0)
    {
        CheckSize(nodes);
        return Trees.RandomRecursive(nodes, seed);
    }

    /// <summary>A random tree, and exactly so many more edges between nodes chosen uniformly.</summary>
    public static World Graph(int nodes, int loops, int seed = 0)
    {
        CheckSize(nodes);
        ArgumentOutOfRangeException.ThrowIfNegative(loops);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(loops, WorldLimits.Edges - (nodes - 1));
        return Graphs.WithLoops(nodes, loops, seed);
    }

    private static void CheckSize(int nodes)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(nodes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(nodes, WorldLimits.Nodes);
    }
}
