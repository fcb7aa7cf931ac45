using System.CommandLine;
using Bfdn.Cli.Options;
using Bfdn.Cli.Reports;
using Bfdn.Emulator.Comparing;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Viewer.Pictures;
using Bfdn.Worlds.Formats;

namespace Bfdn.Cli.Commands;

/// <summary>bfdn compare: worlds × strategies × fleet sizes.</summary>
internal sealed class CompareCommand : Command
{
    private static readonly int[] DefaultFleets = [1, 2, 4, 8, 16];

    private readonly Terminal _terminal;

    private readonly Argument<string[]> _worlds = new("WORLD")
    {
        Description = "Maze or graph files, or folders of them. Without any, the built-in maze.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> _strategies = new("--strategy", "--strategies")
    {
        Description = $"Any of {string.Join(", ", StrategyCatalog.All.Select(strategy => strategy.Name))}. "
            + "Default: all that the other options allow.",
        HelpName = "S,S,...",
    };

    private readonly Option<string[]> _robots =
        new("--robots") { Description = $"The fleet sizes. Default: {string.Join(',', DefaultFleets)}.", HelpName = "K,K,..." };
    private readonly Option<string?> _start =
        new("--start") { Description = "The root in every world, as for run.", HelpName = "NODE" };

    private readonly Option<CellSize?> _cellSize = WorldOptions.CellSizeOption();
    private readonly SweepOptions _sweep = new();
    private readonly BodyOptions _body = new();
    private readonly PlannerOptions _planner;
    private readonly GoalOptions _goal = new();
    private readonly Option<bool> _each = OptionFactory.Flag("--each", "Print a table for each world as well as their mean.");
    private readonly Option<string> _axis = OptionFactory.OneOf(
        "--axis", "What the columns are. With auto, the nodes if --nodes has several sizes and --robots one.", "auto", "robots", "nodes");
    private readonly Option<bool> _json = OptionFactory.Flag("--json", "Print an array with one object for each mission, and no table.");
    private readonly Option<string?> _csv = OptionFactory.File("--csv", "Write one line for each mission.");
    private readonly Option<string?> _chart = OptionFactory.File("--chart", "Draw the last table as an SVG chart.");
    private readonly Option<int?> _jobs =
        OptionFactory.OptionalWhole("--jobs", "Missions to run at once. Default: one for each processor.", 1, 1024);

    public CompareCommand(Terminal terminal)
        : base("compare", "Count the rounds that strategies take, or with --floor the seconds, over many worlds and fleet sizes.\n"
            + "Example: bfdn compare --generate random --nodes 1000,10000 --seeds 5 --robots 16 --chart rounds.svg")
    {
        _terminal = terminal;
        _planner = new PlannerOptions(_body);
        Arguments.Add(_worlds);
        Array.ForEach<Option>([_strategies, _robots, _start, _cellSize], Options.Add);
        _sweep.AddTo(this);
        _planner.AddRulesTo(this);
        Options.Add(_planner.Program.Labels);
        _body.AddFloorTo(this);
        _goal.AddTo(this);
        Array.ForEach<Option>([_each, _axis, _json, _csv, _chart, _jobs], Options.Add);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        string? csvPath = parsed.GetValue(_csv);
        string? chartPath = parsed.GetValue(_chart);
        string[] paths = parsed.GetValue(_worlds) ?? [];
        CheckChartName(chartPath);
        string? family = _sweep.FamilyName(parsed);
        string? start = parsed.GetValue(_start);
        CellSize? cellSize = parsed.GetValue(_cellSize);
        if (family is not null && (paths.Length > 0 || start is not null || cellSize is not null))
        {
            throw new InputException("--generate takes the place of files, so it has no use for WORLD, --start or --cell-size.");
        }

        List<int> fleets = ListOption.Wholes(parsed, _robots, DefaultFleets, MissionOptions.FleetLimit);
        List<Competitor> competitors = Competitors(parsed);
        _goal.CheckFlags(parsed, competitors[0].Options);
        var list = new WorldList(paths, _terminal);
        OutputFile.RefuseOverlap([.. list.Files, _body.SettingsPath(parsed), csvPath, chartPath]);
        using var csv = OutputFile.Optional(csvPath);
        using var chart = OutputFile.Optional(chartPath);
        List<(LoadedWorld World, List<int> Fleets)> worlds = family is not null
            ? _sweep.Generate(parsed, fleets, cancel)
            : [.. (paths is [] ? [WorldOptions.Load(null, start, cellSize, _terminal)] : list.Load(start, cellSize, cancel))
                .Select(world => (world, fleets))];
        List<Competitor> CompetitorsIn(LoadedWorld world) =>
            competitors.ConvertAll(each => each with { Options = _goal.Apply(parsed, each.Options, world) });
        worlds.RemoveAll(each => list.Refuses(() => CompetitorsIn(each.World)));
        if (worlds.Count == 0)
        {
            return ExitCode.BadInput;
        }

        FloorSettings? floor = _body.FloorFor(parsed, worlds.ConvertAll(each => each.World), competitors[0].Options);
        List<Trial> trials = [.. worlds.SelectMany(each => Trial.All([each.World], each.Fleets, CompetitorsIn, floor))];
        await TrialRunner.RunAsync(trials, parsed.GetValue(_jobs) ?? Environment.ProcessorCount, _terminal, cancel);
        List<Summary> tables = Tables(parsed, trials, family);
        if (parsed.GetValue(_json))
        {
            TrialReport.WriteJson(_terminal.Out, trials);
        }
        else
        {
            tables.ForEach(table => SummaryTable.Show(_terminal, table));
            await _terminal.Out.WriteAsync(floor is null ? "" : $"The floor has {floor.Robot.Geometry}.\n");
        }

        int status = Report(trials, list.Refused);
        csv?.WriteText(to => TrialReport.WriteCsv(to, trials));
        csv?.Commit();
        chart?.WriteText(to => to.WriteLine(SummaryChart.Svg(tables[^1])));
        chart?.Commit();
        return status;
    }

    /// <summary>Generated worlds of different sizes never share a mean, and nor do fleets.</summary>
    private List<Summary> Tables(ParseResult parsed, List<Trial> trials, string? family)
    {
        bool byNodes = parsed.GetValue(_axis) == "nodes" || (parsed.GetValue(_axis) == "auto" && family is not null
            && trials.All(trial => trial.Setup.Robots == trials[0].Setup.Robots) && trials[0].Size != trials[^1].Size);
        List<IGrouping<LoadedWorld, Trial>> worlds = [.. trials.GroupBy(trial => trial.Loaded)];
        return
        [
            .. worlds.Where(_ => parsed.GetValue(_each) && worlds.Count > 1).Select(world => new Summary([.. world])),
            .. trials.GroupBy(trial => byNodes ? trial.Setup.Robots : family is null ? 0 : trial.Size)
                .Select(table => new Summary([.. table], byNodes, family)),
        ];
    }

    private static void CheckChartName(string? chartPath)
    {
        if (Path.GetExtension(chartPath)?.ToUpperInvariant() is not (null or "" or ".SVG"))
        {
            throw new InputException(
                $"--chart writes SVG, so give it a name that ends in .svg, not {InputErrors.Quote(Path.GetFileName(chartPath!))}.");
        }
    }

    /// <summary>A strategy that was asked for must suit the other options. Of the rest, those that do not are left out.</summary>
    private List<Competitor> Competitors(ParseResult parsed)
    {
        List<string> asked = ListOption.Items(parsed, _strategies);
        List<string> names = asked.Count > 0 ? asked : [.. StrategyCatalog.All.Select(strategy => strategy.Name)];
        MissionOptions rules = _planner.ReadRules(parsed);
        new Conflicts(parsed).Refuse(rules, names);
        List<Competitor> programs = _planner.Program.Competitors(parsed, rules);
        List<Competitor> builtIn = [];
        foreach (MissionOptions options in names.Select(name => rules with { Strategy = name }))
        {
            if (options.Strategy == MissionOptions.CustomStrategyName)
            {
                throw new InputException("--strategy takes the built-in strategies. Give your own with --strategy-command.");
            }

            if (Conflicts.In(options) is not { } conflict)
            {
                builtIn.Add(new Competitor(options.Strategy, options));
            }
            else if (asked.Count > 0 || builtIn.Count == 0)
            {
                // The first strategy suits all options that do not contradict each other, so its conflict ends the command.
                throw new InputException(conflict);
            }
            else
            {
                _terminal.Error.WriteLine($"bfdn: note: {options.Strategy} is left out: {conflict}");
            }
        }

        return [.. builtIn, .. programs];
    }

    private int Report(List<Trial> trials, int refused)
    {
        List<Trial> failed = trials.FindAll(trial => trial.Problem is not null);
        foreach (Trial trial in failed)
        {
            _terminal.Error.WriteLine(
                $"bfdn: {trial.Loaded.Source}: --strategy {trial.Strategy} --robots {trial.Setup.Robots} is incomplete: {trial.Problem}.");
        }

        if (refused > 0)
        {
            _terminal.Error.WriteLine(
                $"bfdn: the results leave out {refused:N0} {(refused == 1 ? "path" : "paths")} that could not be read, named above.");
            return ExitCode.BadInput;
        }

        return failed.Count > 0 ? ExitCode.Incomplete : ExitCode.Complete;
    }
}
