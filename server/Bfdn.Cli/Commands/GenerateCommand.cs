using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Planner;
using Bfdn.Worlds.Formats;
using static Bfdn.Cli.Options.FamilyOptions;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn generate: writes a seeded world of one of the families.</summary>
internal sealed class GenerateCommand : Command
{
    private readonly Option<int?> _nodes =
        OptionFactory.OptionalWhole("--nodes", $"Nodes of a tree or graph. Default: {DefaultNodes}.", 1, WorldLimits.Nodes);
    private readonly Option<int?> _width = OptionFactory.OptionalWhole(
        "--width", $"Cells from west to east. Default: the height, else {DefaultSide}.", 1, WorldLimits.GridSide);
    private readonly Option<int?> _height = OptionFactory.OptionalWhole(
        "--height", $"Cells from south to north. Default: the width, else {DefaultSide}.", 1, WorldLimits.GridSide);
    private readonly Option<int?> _robots = OptionFactory.OptionalWhole("--robots",
        "The fleet that cte-trap is built against. Default: the square root of the nodes.", 1, MissionOptions.FleetLimit, "K");
    private readonly Option<int> _seed =
        OptionFactory.Whole("--seed", "The same seed gives the same world.", int.MinValue, int.MaxValue, 1);

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write a seeded tree, maze or graph.\n"
            + "Example: bfdn generate maze --width 32 --loops 40 --seed 7 --output maze.txt")
    {
        var families = new FamilyOptions();
        var name = new Argument<string>("FAMILY") { Description = $"One of {families.Names}. The first six are trees." };
        var output = new OutputOptions();
        Option[] sizes = [_nodes, _width, _height, .. families.All, _robots];
        Arguments.Add(name);
        Array.ForEach([.. sizes, _seed], Options.Add);
        output.AddTo(this);
        SetAction(parsed =>
        {
            Family family = families.Find(parsed.GetRequiredValue(name), name.Name);
            family.RefuseOthers(parsed, sizes, family.IsGrid ? [_width, _height] : family.Name == Trap ? [_nodes, _robots] : [_nodes]);
            int width = family.IsGrid
                ? parsed.GetValue(_width) ?? parsed.GetValue(_height) ?? DefaultSide
                : parsed.GetValue(_nodes) ?? DefaultNodes;
            int height = family.IsGrid ? parsed.GetValue(_height) ?? width : 1;
            var recipe = new Recipe(width, height, parsed.GetValue(_seed), parsed.GetValue(_robots));
            output.Write(parsed, terminal, new LoadedWorld(family.Make(parsed, recipe), family.Name, "the generator"));
            return ExitCode.Complete;
        });
    }
}
