using System.CommandLine;
using Bfdn.Worlds.Formats;
using static Bfdn.Cli.Options.FamilyOptions;

namespace Bfdn.Cli.Options;

/// <summary>--generate: worlds of one family in several sizes and seeds, in place of files.</summary>
internal sealed class SweepOptions
{
    private const int DefaultCells = DefaultSide * DefaultSide;
    private const int MostSeeds = 10_000;

    /// <summary>All the worlds are held at once.</summary>
    private const long MostNodesInAll = 10L * WorldLimits.Nodes;

    private readonly FamilyOptions _families = new();
    private readonly Option<string?> _family = new("--generate") { HelpName = "FAMILY" };
    private readonly Option<string[]> _nodes = new("--nodes")
    {
        Description = $"The sizes of generated worlds. A grid is the nearest square. Default: {DefaultNodes}, or {DefaultCells} cells.",
        HelpName = "N,N,...",
    };

    private readonly Option<int?> _seeds =
        OptionFactory.OptionalWhole("--seeds", "Worlds of each size, from generate's seeds 1 to this. Default: 1.", 1, MostSeeds, "COUNT");

    public SweepOptions() =>
        _family.Description = $"Compare on generated worlds, in place of files: {_families.Names}. Each fleet gets a {Trap} of its own.";

    private Option[] Details => [_nodes, _seeds, .. _families.All];

    public void AddTo(Command command) => Array.ForEach([_family, .. Details], command.Options.Add);

    /// <summary>Its name, or null without --generate.</summary>
    public string? FamilyName(ParseResult parsed) =>
        parsed.GetValue(_family) is null && Array.Find(Details, option => parsed.GetResult(option) is not null) is { } idle
            ? throw new InputException($"{idle.Name} needs --generate.")
            : parsed.GetValue(_family);

    /// <summary>Each world with the fleets to run on it, by size and then seed. Its name is the arguments that generate it.</summary>
    public List<(LoadedWorld World, List<int> Fleets)> Generate(ParseResult parsed, List<int> fleets, CancellationToken cancel)
    {
        Family family = _families.Find(parsed.GetValue(_family)!, _family.Name);
        family.RefuseOthers(parsed, Details, [_nodes, _seeds]);
        List<int> sizes = ListOption.Wholes(parsed, _nodes, family.IsGrid ? [DefaultCells] : [DefaultNodes], WorldLimits.Nodes);
        List<List<int>> shares = family.Name == Trap ? [.. fleets.Select(robots => new List<int> { robots })] : [fleets];
        int seeds = parsed.GetValue(_seeds) ?? 1;
        if (sizes.Sum(size => (long)size) * seeds * shares.Count is > MostNodesInAll and long all)
        {
            throw new InputException($"these worlds have {all:N0} nodes in all, and the limit is {MostNodesInAll:N0}. Ask for fewer.");
        }

        return
        [
            .. from width in sizes.Select(size => family.IsGrid ? (int)Math.Round(Math.Sqrt(size)) : size).Distinct()
               from seed in Enumerable.Range(1, seeds)
               from share in shares
               select (Make(new Recipe(width, family.IsGrid ? width : 1, seed, family.Name == Trap ? share[0] : null)), share),
        ];

        LoadedWorld Make(Recipe recipe)
        {
            cancel.ThrowIfCancellationRequested();
            string shape = family.Shape is { } option && parsed.GetValue(option) is { } value ? $" {option.Name} {value}" : "";
            string robots = recipe.Robots is null ? "" : $" --robots {recipe.Robots}";
            string name = $"{family.Name} --{(family.IsGrid ? "width" : "nodes")} {recipe.Width}{shape}{robots} --seed {recipe.Seed}";
            return new LoadedWorld(family.Make(parsed, recipe), family.Name, name);
        }
    }
}
