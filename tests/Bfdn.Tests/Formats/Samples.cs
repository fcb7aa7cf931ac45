using System.Text;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Tests.Formats;

/// <summary>A small file in each format, and ways to compare what is read from one.</summary>
internal static class Samples
{
    public const string Maze = """
        o---o---o---o
        |       | G |
        o   o   o   o
        |   | S     |
        o---o---o---o
        """;

    /// <summary>What <see cref="Maze"/> holds, worked out from the picture.</summary>
    public const string MazeShape = "1,0: 0,0-0,1 0,1-1,1 1,0-1,1 1,0-2,0 2,0-2,1";

    public static readonly string[] TextFormats = ["text", "map", "num", "c", "movingai", "edges", "graphml", "newick"];

    public static World WorldFor(string format) => format switch
    {
        "movingai" => Mazes.WithObstacles(9, 7, 3, seed: 1),
        "edges" or "graphml" => Graphs.WithLoops(12, 3, seed: 1),
        "newick" => Trees.RandomRecursive(12, seed: 1),
        "binary" or "c" => Mazes.WithLoops(16, 16, 9, seed: 1),
        _ => Mazes.WithLoops(5, 4, 2, seed: 1),
    };

    public static string Written(string format, World? world = null)
    {
        world ??= WorldFor(format);
        using var text = new StringWriter();
        OutputFormat.Choose(format, null, world).Write(text, new LoadedWorld(world, "", ""));
        return text.ToString();
    }

    public static LoadedWorld Load(byte[] bytes, string? start = null) =>
        WorldLoader.Load("-", start, () => new MemoryStream(bytes));

    public static LoadedWorld Load(string text, string? start = null) => Load(Encoding.UTF8.GetBytes(text), start);

    public static LoadedWorld Load(string text, CellSize size) =>
        WorldLoader.Load("-", null, () => new MemoryStream(Encoding.UTF8.GetBytes(text)), size);

    /// <summary>The root and the edges by name, in an order that does not depend on the file's.</summary>
    public static string Shape(World world) => $"{world.Name(World.Root)}: " + string.Join(' ', world.Edges()
        .Select(edge => string.Join('-', new[] { world.Name(edge.From), world.Name(edge.To) }.Order(StringComparer.Ordinal)))
        .Order(StringComparer.Ordinal));

    public static string Shape(string text, string? start = null) => Shape(Load(text, start).World);

    public static void AssertRefused(string text, params string[] words) => AssertRefused(() => Load(text), words);

    public static void AssertRefused(Func<LoadedWorld> load, params string[] words)
    {
        var message = Assert.ThrowsExactly<InputException>(() => load()).Message;
        Assert.DoesNotContain("\n", message);
        Array.ForEach(words, word => Assert.Contains(word, message));
    }
}
