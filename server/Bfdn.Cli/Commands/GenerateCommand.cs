using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn generate: writes a seeded world of one of the families.</summary>
internal sealed class GenerateCommand : Command
{
    private const int DefaultNodes = 1000;
    private const int DefaultSide = 16;
    private const int CellsPerObstacle = 25;

    private readonly Option<int?> _nodes =
        OptionFactory.OptionalWhole("--nodes", $"Nodes of a tree or graph. Default: {DefaultNodes}.", 1, WorldLimits.Nodes);
    private readonly Option<int?> _width = OptionFactory.OptionalWhole(
        "--width", $"Cells from west to east. Default: the height, else {DefaultSide}.", 1, WorldLimits.GridSide);
    private readonly Option<int?> _height = OptionFactory.OptionalWhole(
        "--height", $"Cells from south to north. Default: the width, else {DefaultSide}.", 1, WorldLimits.GridSide);
    private readonly Option<int?> _loops = OptionFactory.OptionalWhole(
        "--loops", "Loops of a maze (default: 0) or a graph (default: a tenth of the nodes).", 0, WorldLimits.Edges);
    private readonly Option<int?> _obstacles = OptionFactory.OptionalWhole(
        "--obstacles", $"The most rectangles to place. Default: one for {CellsPerObstacle} cells.", 0, WorldLimits.Nodes);
    private readonly Option<int?> _robots = OptionFactory.OptionalWhole("--robots",
        "The fleet that cte-trap is built against. Default: the square root of the nodes.", 1, MissionOptions.FleetLimit, "K");
    private readonly Option<int> _seed =
        OptionFactory.Whole("--seed", "The same seed gives the same world.", int.MinValue, int.MaxValue, 1);

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write a seeded tree, maze or graph.\n"
            + "Example: bfdn generate maze --width 32 --loops 40 --seed 7 --output maze.txt")
    {
        Family[] families =
        [
            new("random", [_nodes], parsed => Trees.RandomRecursive(Nodes(parsed), parsed.GetValue(_seed))),
            new("binary", [_nodes], parsed => Trees.Binary(Nodes(parsed))),
            new("comb", [_nodes], parsed => Trees.Comb(Nodes(parsed))),
            new("path", [_nodes], parsed => Trees.Path(Nodes(parsed))),
            new("star", [_nodes], parsed => Trees.Star(AtMost(Nodes(parsed), Ports.MaxDegree + 1, "--nodes", "a star"))),
            new("cte-trap", [_nodes, _robots], CteTrap),
            new("maze", [_width, _height, _loops], Maze),
            new("obstacles", [_width, _height, _obstacles], Obstacles),
            new("graph", [_nodes, _loops], Graph),
        ];
        string names = string.Join(", ", families.Select(family => family.Name));
        var name = new Argument<string>("FAMILY") { Description = $"One of {names}. The first six are trees." };
        var output = new OutputOptions();
        Option[] sizes = [_nodes, _width, _height, _loops, _obstacles, _robots];
        Arguments.Add(name);
        Array.ForEach([.. sizes, _seed], Options.Add);
        output.AddTo(this);
        SetAction(parsed =>
        {
            Family family = families.FirstOrDefault(family => family.Name == parsed.GetValue(name))
                ?? throw new InputException($"FAMILY is one of {names}, not {InputErrors.Quote(parsed.GetRequiredValue(name))}.");
            if (sizes.Except(family.Options).FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray)
            {
                string takes = string.Join(", ", family.Options.Select(option => option.Name));
                throw new InputException($"{stray.Name} does not apply to {family.Name}, which takes {takes}.");
            }

            output.Write(parsed, terminal, new LoadedWorld(family.Make(parsed), family.Name, "the generator"));
            return ExitCode.Complete;
        });
    }

    private static int AtMost(int value, long most, string option, string what) =>
        value <= most ? value : throw new InputException($"{option} is at most {most} for {what}, not {value}.");

    private int Nodes(ParseResult parsed) => parsed.GetValue(_nodes) ?? DefaultNodes;

    private (int Width, int Height) Size(ParseResult parsed)
    {
        int width = parsed.GetValue(_width) ?? parsed.GetValue(_height) ?? DefaultSide;
        int height = parsed.GetValue(_height) ?? width;
        return WorldLimits.WhyGridIsTooLarge(width, height) is { } tooLarge ? throw new InputException(tooLarge) : (width, height);
    }

    private World CteTrap(ParseResult parsed) =>
        Trees.BadForCte(Nodes(parsed), parsed.GetValue(_robots) ?? (int)Math.Sqrt(Nodes(parsed)), parsed.GetValue(_seed));

    private World Maze(ParseResult parsed)
    {
        (int width, int height) = Size(parsed);
        int loops =
            AtMost(parsed.GetValue(_loops) ?? 0, Mazes.MostLoops(width, height), "--loops", $"a maze of {width} × {height}");
        return Mazes.WithLoops(width, height, loops, parsed.GetValue(_seed));
    }

    private World Obstacles(ParseResult parsed)
    {
        (int width, int height) = Size(parsed);
        return Mazes.WithObstacles(
            width, height, parsed.GetValue(_obstacles) ?? (width * height / CellsPerObstacle), parsed.GetValue(_seed));
    }

    private World Graph(ParseResult parsed)
    {
        int nodes = Nodes(parsed);
        long most = Math.Min(Graphs.MostLoops(nodes), WorldLimits.Edges - (nodes - 1));
        int loops = AtMost(parsed.GetValue(_loops) ?? (nodes / 10), most, "--loops", $"a graph of {nodes} nodes");
        return Graphs.WithLoops(nodes, loops, parsed.GetValue(_seed));
    }

    private sealed record Family(string Name, Option[] Options, Func<ParseResult, World> Make);
}
