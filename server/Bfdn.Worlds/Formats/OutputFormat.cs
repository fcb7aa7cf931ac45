namespace Bfdn.Worlds.Formats;

/// <summary>A format that a world can be written in.</summary>
public sealed class OutputFormat(string name, string[] extensions, Action<TextWriter, LoadedWorld> write)
{
    private const string NeedsSquare = "holds only mazes of 16 × 16 or 32 × 32 cells";

    public static IReadOnlyList<OutputFormat> All { get; } =
    [
        new("text", [], (to, from) => Picture(to, from, 'o')) { WhyNot = NeedsGrid },
        new("map", [".map"], (to, from) => Picture(to, from, '+')) { WhyNot = NeedsGrid },
        new("num", [".num"], (to, from) => NumMaze.Write(to, from.World.Grid!)) { WhyNot = NeedsGrid, ImpliedRoot = Corner },
        new("binary", [".maz", ".bin"], (to, from) => BinaryMaze.Write(to, from.World.Grid!))
        {
            WhyNot = NeedsContestSize,
            ImpliedRoot = Corner,
        },
        new("c", [".c", ".h"], (to, from) => CArray.Write(to, from.World.Grid!))
        {
            WhyNot = NeedsContestSize,
            ImpliedRoot = Corner,
        },
        new("movingai", [], (to, from) => MovingAi.Write(to, from.World))
        {
            WhyNot = world =>
                NeedsGrid(world) ?? (MovingAi.Holds(world) ? null : "has blocked cells but no walls between free ones"),
            ImpliedRoot = world => Enumerable.Range(0, world.NodeCount).Select(world.CellOf).MinBy(world.Grid!.IndexOf),
        },
        new("edges", [".edges", ".edgelist"], (to, from) => Edges(to, from.World)),
        new("graphml", [".graphml"], (to, from) => GraphMl.Write(to, from.World)),
        new("newick", [".nwk", ".newick"], (to, from) => Newick.Write(to, from.World))
        {
            WhyNot = world => world.Loops == 0 ? null : "holds only trees, and this world has loops",
        },
    ];

    public string Name => name;

    /// <summary>Why the format cannot hold a world, or null.</summary>
    private Func<World, string?> WhyNot { get; init; } = _ => null;

    /// <summary>The cell that will be read as the root, for a format that cannot mark one.</summary>
    private Func<World, Cell>? ImpliedRoot { get; init; }

    /// <summary>The format that is named, else the one that the file's extension stands for, else text or edges.</summary>
    public static OutputFormat Choose(string? name, string? path, World world)
    {
        OutputFormat format = All.FirstOrDefault(format => name is null ? format.IsUsualFor(path) : format.Name == name)
            ?? All.First(format => format.Name == (world.Grid is null ? "edges" : "text"));
        IEnumerable<string> fitting = All.Where(other => other.WhyNot(world) is null).Select(other => other.Name);
        return format.WhyNot(world) is { } reason
            ? throw new InputException(
                $"the {format.Name} format {reason}. Formats that can hold it: {string.Join(", ", fitting)}.")
            : format;
    }

    /// <summary>What the user must be told if the root will not survive, or null.</summary>
    public string? RootWarning(World world) => ImpliedRoot is null || ImpliedRoot(world) == world.CellOf(World.Root)
        ? null
        : $"the {name} format cannot mark the root. Open the result with --start {world.Name(World.Root)}.";

    public void Write(TextWriter to, LoadedWorld from) => write(to, from);

    private static Cell Corner(World world) => default;

    private static string? NeedsGrid(World world) => world.Grid is null ? "holds only grids, and this world is a graph" : null;

    private static string? NeedsContestSize(World world) =>
        NeedsGrid(world) ?? (BinaryMaze.Holds(world.Grid!) ? null : NeedsSquare);

    private static void Picture(TextWriter to, LoadedWorld from, char post) =>
        MazeText.Write(to, from.World.Grid!, from.World.CellOf(World.Root), post, from.Goals);

    private static void Edges(TextWriter to, World world) =>
        EdgeList.Write(to, world.Name(World.Root), world.Edges().Select(edge => (world.Name(edge.From), world.Name(edge.To))));

    private bool IsUsualFor(string? path) => extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
