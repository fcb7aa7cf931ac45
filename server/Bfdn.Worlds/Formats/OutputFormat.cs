namespace Bfdn.Worlds.Formats;

/// <summary>A format that a world can be written in.</summary>
public sealed class OutputFormat
{
    private const string NeedsSquare = "holds only mazes of 16 × 16 or 32 × 32 cells";

    private readonly string[] _extensions;
    private readonly Action<TextWriter, LoadedWorld> _write;

    private OutputFormat(string name, string[] extensions, Action<TextWriter, LoadedWorld> write)
    {
        Name = name;
        _extensions = extensions;
        _write = write;
    }

    /// <summary>Every format that can be written.</summary>
    public static IReadOnlyList<OutputFormat> All { get; } =
    [
        new("text", [], (to, from) => Picture(to, from, 'o')) { WhyUnfit = NeedsGrid },
        new("map", [".map"], (to, from) => Picture(to, from, '+')) { WhyUnfit = NeedsGrid },
        new("num", [".num"], (to, from) => NumMaze.Write(to, from.World.Grid!)) { WhyUnfit = NeedsGrid, ImpliedRoot = Corner },
        new("binary", [".maz", ".bin"], (to, from) => BinaryMaze.Write(to, from.World.Grid!))
        {
            WhyUnfit = NeedsContestSize,
            ImpliedRoot = Corner,
        },
        new("c", [".c", ".h"], (to, from) => CArray.Write(to, from.World.Grid!))
        {
            WhyUnfit = NeedsContestSize,
            ImpliedRoot = Corner,
        },
        new("movingai", [], (to, from) => MovingAi.Write(to, from.World))
        {
            WhyUnfit = world =>
                NeedsGrid(world) ?? (MovingAi.CanHold(world) ? null : "has blocked cells but no walls between free ones"),
            ImpliedRoot = world => Enumerable.Range(0, world.NodeCount).Select(world.CellOf).MinBy(world.Grid!.IndexOf),
        },
        new("edges", [".edges", ".edgelist"], (to, from) => Edges(to, from.World)),
        new("graphml", [".graphml"], (to, from) => GraphMl.Write(to, from.World)),
        new("newick", [".nwk", ".newick"], (to, from) => NewickWriter.Write(to, from.World))
        {
            WhyUnfit = world => world.Loops == 0 ? null : "holds only trees, and this world has loops",
        },
    ];

    /// <summary>The value of --to that chooses it.</summary>
    public string Name { get; }

    /// <summary>Why the format cannot hold a world, or null.</summary>
    private Func<World, string?> WhyUnfit { get; init; } = _ => null;

    /// <summary>The cell that will be read as the root, for a format that cannot mark one.</summary>
    private Func<World, Cell>? ImpliedRoot { get; init; }

    /// <summary>The format that is named, else the one that the file's extension stands for, else text or edges.</summary>
    public static OutputFormat Choose(string? name, string? path, World world)
    {
        OutputFormat format = All.FirstOrDefault(format => name is null ? format.IsUsualFor(path) : format.Name == name)
            ?? All.First(format => format.Name == (world.Grid is null ? "edges" : "text"));
        IEnumerable<string> fitting = All.Where(other => other.WhyUnfit(world) is null).Select(other => other.Name);
        return format.WhyUnfit(world) is { } reason
            ? throw new InputException(
                $"the {format.Name} format {reason}. Formats that can hold it: {string.Join(", ", fitting)}.")
            : format;
    }

    /// <summary>What the user must be told if the root will not survive, or null.</summary>
    public string? RootWarning(World world) => ImpliedRoot is null || ImpliedRoot(world) == world.CellOf(World.Root)
        ? null
        : $"the {Name} format cannot mark the root. Open the result with --start {world.Name(World.Root)}.";

    /// <summary>Writes a world for which <see cref="Choose"/> gave this format.</summary>
    public void Write(TextWriter to, LoadedWorld from) => _write(to, from);

    private static Cell Corner(World world) => default;

    private static string? NeedsGrid(World world) => world.Grid is null ? "holds only grids, and this world is a graph" : null;

    private static string? NeedsContestSize(World world) =>
        NeedsGrid(world) ?? (BinaryMaze.CanHold(world.Grid!) ? null : NeedsSquare);

    private static void Picture(TextWriter to, LoadedWorld from, char post) =>
        MazeTextWriter.Write(to, from.World.Grid!, from.World.CellOf(World.Root), from.Goals, post);

    private static void Edges(TextWriter to, World world) =>
        EdgeListWriter.Write(to, world.Name(World.Root), world.Edges().Select(edge => (world.Name(edge.From), world.Name(edge.To))));

    private bool IsUsualFor(string? path) => _extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
