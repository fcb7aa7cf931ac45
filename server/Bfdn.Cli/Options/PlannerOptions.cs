using System.CommandLine;
using Bfdn.Planner;
using Bfdn.Planner.Missions;

namespace Bfdn.Cli.Options;

/// <summary>The options that shape a planner, for every command that starts one.</summary>
/// <param name="body">For a command that has --floor, which implies some of them.</param>
internal sealed class PlannerOptions(BodyOptions? body = null)
{
    private readonly Option<string> _strategy =
        OptionFactory.OneOf("--strategy", "How robots are sent.", [.. StrategyCatalog.All.Select(strategy => strategy.Name)]);

    private readonly Option<int?> _levels = OptionFactory.OptionalWhole(
        "--levels", $"ℓ, the depth of recursion of bfdn-recursive. Default: {MissionOptions.DefaultLevels}.", 1, 30, "L");

    private readonly Option<string> _junctions = OptionFactory.OneOf(
        "--junctions", "Where junction marks live: with the planner, or on a tag at each node, with radio only at the root.", "served",
        "tags");

    private readonly Option<bool> _knownDistance =
        OptionFactory.Flag("--known-distance", "Robots can tell their distance from the root, and close edges that lead no further.");

    private readonly Option<string> _traffic = OptionFactory.OneOf(
        "--traffic", "Whether robots pass each other freely, or only one fits in a node or an edge.", "free", "single-lane");

    private readonly Option<string> _depot = OptionFactory.OneOf(
        "--depot",
        "Whether the root holds any number of robots, or one like any cell. With 'cell' the traffic is single-lane, robots are put down "
        + "when they are invited, and they end parked round the root.", "unlimited", "cell");

    private readonly Option<bool> _robotsCanPass =
        OptionFactory.Flag(
            "--robots-can-pass", "Let more than one physical robot drive under free passing. Only where they cannot collide.");

    private readonly Option<string> _confirmWalls = OptionFactory.OneOf(
        "--confirm-walls", "When a wall must be seen twice alike before the mission is complete. 'auto' is wherever readings can err.",
        "auto", "always", "never");

    private readonly Option<int> _seed = OptionFactory.Whole("--seed", "Seeds all that is left to chance.", int.MinValue, int.MaxValue, 0);

    public StrategyCommandOptions Program { get; } = new();

    public void AddTo(Command command)
    {
        command.Options.Add(_strategy);
        AddRulesTo(command);
        command.Options.Add(_robotsCanPass);
        command.Options.Add(_confirmWalls);
    }

    /// <summary>For a command that names its own strategies and has no physical robots.</summary>
    public void AddRulesTo(Command command)
    {
        Program.AddTo(command);
        command.Options.Add(_levels);
        command.Options.Add(_junctions);
        command.Options.Add(_knownDistance);
        command.Options.Add(_traffic);
        command.Options.Add(_depot);
        command.Options.Add(_seed);
    }

    public MissionOptions Read(ParseResult parsed) => Check(parsed, ReadUnchecked(parsed));

    /// <summary>The flags as they are given, whether or not they make sense together.</summary>
    public MissionOptions ReadUnchecked(ParseResult parsed) => Rules(parsed) with
    {
        Strategy = StrategyName(parsed),
        ConfirmWalls = Enum.Parse<WallConfirmation>(parsed.GetRequiredValue(_confirmWalls), ignoreCase: true),
    };

    /// <summary>Returns the options if a planner can run under them.</summary>
    public MissionOptions Check(ParseResult parsed, MissionOptions options)
    {
        RefuseIdleLevels(parsed, [options.Strategy]);
        if (options is { UsesTags: true, ConfirmWalls: WallConfirmation.Always })
        {
            throw new InputException("--confirm-walls always needs served junctions: with --junctions tags the planner hears of no wall.");
        }

        return ConflictIn(options) is { } conflict ? throw new InputException(conflict) : options;
    }

    /// <summary>Why no planner can run under these options, in terms of the flags; or null.</summary>
    public static string? ConflictIn(MissionOptions options) => StrategyCatalog.ConflictIn(options) switch
    {
        OptionConflict.UnknownStrategy =>
            $"there is no strategy '{options.Strategy}'. Choose from {string.Join(", ", StrategyCatalog.All.Select(known => known.Name))}.",
        OptionConflict.StrategyNeedsLoops =>
            $"{StrategyFlag(options)} uses loops as short cuts, and --known-distance closes them. Leave one out.",
        OptionConflict.SingleLaneNeedsRadio =>
            "--traffic single-lane grants every move by radio, and with --junctions tags there is no radio in the maze to coordinate by.",
        OptionConflict.PassingInSingleLane => "--robots-can-pass contradicts --traffic single-lane. Leave one out.",
        OptionConflict.StrategyNeedsRadio =>
            $"{StrategyFlag(options)} steers robots by radio everywhere, and with --junctions tags the radio works only at the root.",
        OptionConflict.DepotNeedsSingleLane => "--depot cell and --floor need --traffic single-lane. Leave --traffic free out.",
        OptionConflict.GoalNeedsMap => "--objective goal proves its path on the map, and with --junctions tags the planner learns none.",
        OptionConflict.NoGoal => "--objective goal needs a goal. Give --goal X,Y for each of its cells.",
        OptionConflict.GoalOutsideMaze => WhatIsOutside(options.Goal!, options.Goal!.Size!.Value),
        _ => null,
    };

    public static void RefuseMapAmongTags(MissionOptions options, string? mapPath)
    {
        if (options.UsesTags && mapPath is not null)
        {
            throw new InputException("--map needs served junctions: with --junctions tags the planner learns no map.");
        }
    }

    /// <summary>Everything but the strategy, for use with each of these.</summary>
    public MissionOptions ReadRules(ParseResult parsed, IReadOnlyList<string> strategies)
    {
        RefuseIdleLevels(parsed, strategies);
        return Rules(parsed);
    }

    private static string StrategyFlag(MissionOptions options) =>
        options.Strategy == MissionOptions.CustomStrategyName ? "--strategy-command" : $"--strategy {options.Strategy}";

    private string StrategyName(ParseResult parsed)
    {
        if (!Program.IsGiven(parsed))
        {
            return parsed.GetRequiredValue(_strategy);
        }

        return parsed.GetResult(_strategy) is { Implicit: false }
            ? throw new InputException("--strategy and --strategy-command each name a strategy. Leave one out.")
            : MissionOptions.CustomStrategyName;
    }

    /// <summary>An option's value if it was given, and otherwise what other options imply.</summary>
    private static string Implied(ParseResult parsed, Option<string> option, string implied) =>
        parsed.GetResult(option) is { Implicit: false } ? parsed.GetRequiredValue(option) : implied;

    private bool RootIsCell(ParseResult parsed) => Implied(parsed, _depot, body?.IsFloor(parsed) == true ? "cell" : "unlimited") == "cell";

    private static string WhatIsOutside(Goal goal, MazeSize size) =>
        (size.Contains(goal.Start) ? $"--goal {goal.Cells.First(cell => !size.Contains(cell))}" : $"--start {goal.Start}")
        + $" is outside the maze, whose cells run from 0,0 to {new MazeCell(size.Width - 1, size.Height - 1)}.";

    private MissionOptions Rules(ParseResult parsed) => new()
    {
        Levels = parsed.GetValue(_levels) ?? MissionOptions.DefaultLevels,
        Junctions = parsed.GetValue(_junctions) == "tags" ? MarkStorage.Tags : MarkStorage.Served,
        KnownDistance = parsed.GetValue(_knownDistance),
        Traffic = Implied(parsed, _traffic, RootIsCell(parsed) ? "single-lane" : "free") == "free"
            ? TrafficRule.Free
            : TrafficRule.SingleLane,
        Depot = RootIsCell(parsed) ? DepotRule.Cell : DepotRule.Unlimited,
        RobotsCanPass = parsed.GetValue(_robotsCanPass),
        Seed = parsed.GetValue(_seed),
    };

    private void RefuseIdleLevels(ParseResult parsed, IReadOnlyList<string> strategies)
    {
        if (parsed.GetValue(_levels) is not null && !strategies.Contains("bfdn-recursive"))
        {
            throw new InputException($"--levels is for --strategy bfdn-recursive, and has no use with {string.Join(", ", strategies)}.");
        }
    }
}
