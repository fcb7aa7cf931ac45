using System.CommandLine;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Cli.Options;

/// <summary>The families of generated worlds, and the options that shape them.</summary>
internal sealed class FamilyOptions
{
    public const int DefaultNodes = 1000;
    public const int DefaultSide = 16;
    public const string Trap = "cte-trap";

    private const int CellsPerObstacle = 25;

    private readonly Option<int?> _depth = OptionFactory.OptionalWhole(
        "--depth", "The depth of a random tree. Default: as it falls, about e·ln n.", 1, WorldLimits.Nodes - 1, "D");
    private readonly Option<int?> _loops = OptionFactory.OptionalWhole(
        "--loops", "Loops of a maze (default: 0) or a graph (default: a tenth of the nodes).", 0, WorldLimits.Edges);
    private readonly Option<int?> _obstacles = OptionFactory.OptionalWhole(
        "--obstacles", $"The most rectangles to place. Default: one for {CellsPerObstacle} cells.", 0, WorldLimits.Nodes);

    private readonly Family[] _families;

    public FamilyOptions()
    {
        _families =
        [
            new("random", _depth, IsGrid: false, Random),
            new("binary", null, IsGrid: false, (size, _) => Trees.Binary(size.Nodes)),
            new("comb", null, IsGrid: false, (size, _) => Trees.Comb(size.Nodes)),
            new("path", null, IsGrid: false, (size, _) => Trees.Path(size.Nodes)),
            new("star", null, IsGrid: false, (size, _) => Trees.Star(AtMost(size.Nodes, Ports.MaxDegree + 1, "--nodes", "a star"))),
            new(Trap, null, IsGrid: false, (size, _) => Trees.BadForCte(size.Nodes, size.Robots ?? (int)Math.Sqrt(size.Nodes), size.Seed)),
            new("maze", _loops, IsGrid: true, Maze),
            new("obstacles", _obstacles, IsGrid: true, (size, most) =>
                Mazes.WithObstacles(size.Width, size.Height, most ?? (size.Nodes / CellsPerObstacle), size.Seed)),
            new("graph", _loops, IsGrid: false, Graph),
        ];
    }

    public string Names => string.Join(", ", _families.Select(family => family.Name));

    public Option[] All => [_depth, _loops, _obstacles];

    /// <param name="name">As the user typed it.</param>
    /// <param name="place">The argument or option that holds it.</param>
    public Family Find(string name, string place) => Array.Find(_families, family => family.Name == name)
        ?? throw new InputException($"{place} is one of {Names}, not {InputErrors.Quote(name)}.");

    private static int AtMost(int value, long most, string option, string what) =>
        value <= most ? value : throw new InputException($"{option} is at most {most} for {what}, not {value}.");

    private static World Random(Recipe size, int? depth) => depth is not { } levels
        ? Trees.RandomRecursive(size.Nodes, size.Seed)
        : Trees.RandomOfDepth(
            levels == 1 ? AtMost(size.Nodes, Ports.MaxDegree + 1, "--nodes", "a star") : size.Nodes,
            AtMost(levels, size.Nodes - 1, "--depth", $"a tree of {size.Nodes} nodes"),
            size.Seed);

    private static World Maze(Recipe size, int? loops) => Mazes.WithLoops(
        size.Width,
        size.Height,
        AtMost(loops ?? 0, Mazes.MostLoops(size.Width, size.Height), "--loops", $"a maze of {size.Width} × {size.Height}"),
        size.Seed);

    private static World Graph(Recipe size, int? loops)
    {
        long most = Math.Min(Graphs.MostLoops(size.Nodes), WorldLimits.Edges - (size.Nodes - 1));
        int extra = AtMost(loops ?? (size.Nodes / 10), most, "--loops", $"a graph of {size.Nodes} nodes");
        return Graphs.WithLoops(size.Nodes, extra, size.Seed);
    }

    /// <summary>The size and seed of one world. A tree or a graph has its nodes as its width, and a height of 1.</summary>
    /// <param name="Robots">The fleet that a trap is built against.</param>
    public readonly record struct Recipe(int Width, int Height, int Seed, int? Robots)
    {
        public int Nodes => Width * Height;
    }

    /// <param name="Shape">The one option that it takes beside its size, if any.</param>
    public sealed record Family(string Name, Option<int?>? Shape, bool IsGrid, Func<Recipe, int?, World> Generate)
    {
        public World Make(ParseResult parsed, Recipe recipe) =>
            IsGrid && WorldLimits.WhyGridIsTooLarge(recipe.Width, recipe.Height) is { } tooLarge
                ? throw new InputException(tooLarge)
                : Generate(recipe, Shape is null ? null : parsed.GetValue(Shape));

        /// <summary>Refuses any of a command's options for generating, other than its shape and these sizes.</summary>
        public void RefuseOthers(ParseResult parsed, IEnumerable<Option> offered, Option[] sizes)
        {
            Option[] takes = Shape is null ? sizes : [.. sizes, Shape];
            if (offered.Except(takes).FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray)
            {
                throw new InputException(
                    $"{stray.Name} does not apply to {Name}, which takes {string.Join(", ", takes.Select(option => option.Name))}.");
            }
        }
    }
}
