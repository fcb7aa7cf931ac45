using System.CommandLine;
using System.Globalization;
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
    private const string DefaultFleets = "1,2,4,8,16";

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
        new("--robots") { Description = $"The fleet sizes. Default: {DefaultFleets}.", HelpName = "K,K,..." };
    private readonly Option<string?> _start =
        new("--start") { Description = "The root in every world, as for run.", HelpName = "NODE" };

    private readonly Option<CellSize?> _cellSize = WorldOptions.CellSizeOption();
    private readonly BodyOptions _body = new();
    private readonly PlannerOptions _planner;
    private readonly GoalOptions _goal = new();
    private readonly Option<bool> _each = OptionFactory.Flag("--each", "Print a table for each world as well as their mean.");
    private readonly Option<string?> _csv = OptionFactory.File("--csv", "Write one line for each mission.");
    private readonly Option<string?> _chart = OptionFactory.File("--chart", "Draw the last table as an SVG chart.");
    private readonly Option<int?> _jobs =
        OptionFactory.OptionalWhole("--jobs", "Missions to run at once. Default: one for each processor.", 1, 1024);

    public CompareCommand(Terminal terminal)
        : base("compare", "Count the rounds that strategies take, or with --floor the seconds, over many worlds and fleet sizes.\n"
            + "Example: bfdn compare mazes/ --strategy bfdn,cte --robots 2,4,8 --csv rounds.csv --chart rounds.svg")
    {
        _terminal = terminal;
        _planner = new PlannerOptions(_body);
        Arguments.Add(_worlds);
        Array.ForEach<Option>([_strategies, _robots, _start, _cellSize], Options.Add);
        _planner.AddRulesTo(this);
        _body.AddFloorTo(this);
        _goal.AddTo(this);
        Array.ForEach<Option>([_each, _csv, _chart, _jobs], Options.Add);
        SetAction(RunAsync);
    }

    private static List<string> Items(string[]? lists) =>
        [.. (lists ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Distinct()];

    private static int FleetSize(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int robots)
            && robots is >= 1 and <= MissionOptions.FleetLimit
            ? robots
            : throw new InputException(
                $"--robots takes whole numbers from 1 to {MissionOptions.FleetLimit}, such as 2,4,8, not {InputErrors.Quote(text)}.");

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        string? csvPath = parsed.GetValue(_csv);
        string? chartPath = parsed.GetValue(_chart);
        string[] paths = parsed.GetValue(_worlds) ?? [];
        CheckChartName(chartPath);
        List<int> fleets =
            [.. Items(parsed.GetValue(_robots) is [_, ..] given ? given : [DefaultFleets]).Select(FleetSize).Distinct().Order()];
        List<Competitor> competitors = Competitors(parsed);
        _goal.CheckFlags(parsed, competitors[0].Options);
        var list = new WorldList(paths, _terminal);
        OutputFile.RefuseOverlap([.. list.Files, csvPath, chartPath]);
        using var csv = OutputFile.Optional(csvPath);
        using var chart = OutputFile.Optional(chartPath);
        string? start = parsed.GetValue(_start);
        CellSize? cellSize = parsed.GetValue(_cellSize);
        List<LoadedWorld> worlds =
            paths.Length == 0 ? [WorldOptions.Load(null, start, cellSize, _terminal)] : list.Load(start, cellSize, cancel);
        List<Competitor> CompetitorsIn(LoadedWorld world) =>
            competitors.ConvertAll(each => each with { Options = _goal.Apply(parsed, each.Options, world) });
        worlds.RemoveAll(world => list.Refuses(() => CompetitorsIn(world)));
        if (worlds.Count == 0)
        {
            return ExitCode.BadInput;
        }

        FloorSettings? floor = _body.FloorFor(parsed, worlds, competitors[0].Options);
        List<Trial> trials = Trial.All(worlds, fleets, CompetitorsIn, floor);
        await TrialRunner.RunAsync(trials, parsed.GetValue(_jobs) ?? Environment.ProcessorCount, _terminal, cancel);
        if (parsed.GetValue(_each) && worlds.Count > 1)
        {
            foreach (IGrouping<LoadedWorld, Trial> world in trials.GroupBy(trial => trial.Loaded))
            {
                SummaryTable.Show(_terminal, new Summary([.. world]));
            }
        }

        var summary = new Summary(trials);
        SummaryTable.Show(_terminal, summary);
        int status = Report(trials, list.Refused);
        csv?.WriteText(to => TrialCsv.Write(to, trials));
        csv?.Commit();
        chart?.WriteText(to => to.WriteLine(SummaryChart.Svg(summary)));
        chart?.Commit();
        return status;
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
        List<string> asked = Items(parsed.GetValue(_strategies));
        List<string> names = asked.Count > 0 ? asked : [.. StrategyCatalog.All.Select(strategy => strategy.Name)];
        MissionOptions rules = _planner.ReadRules(parsed, names);
        List<Competitor> programs = _planner.Program.Competitors(parsed, rules);
        List<Competitor> builtIn = [];
        foreach (MissionOptions options in names.Select(name => rules with { Strategy = name }))
        {
            if (options.Strategy == MissionOptions.CustomStrategyName)
            {
                throw new InputException("--strategy takes the built-in strategies. Give your own with --strategy-command.");
            }

            if (PlannerOptions.ConflictIn(options) is not { } conflict)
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
                $"bfdn: {trial.Loaded.Source}: --strategy {trial.Strategy} --robots {trial.Robots} is incomplete: {trial.Problem}.");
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
