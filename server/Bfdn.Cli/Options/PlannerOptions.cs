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

    /// <summary>The flags as they are given. <see cref="Conflicts"/> says whether they make sense together.</summary>
    public MissionOptions Read(ParseResult parsed) => ReadRules(parsed) with
    {
        Strategy = Program.IsGiven(parsed) ? MissionOptions.CustomStrategyName : parsed.GetRequiredValue(_strategy),
        ConfirmWalls = Enum.Parse<WallConfirmation>(parsed.GetRequiredValue(_confirmWalls), ignoreCase: true),
    };

    /// <summary>An option's value if it was given, and otherwise what other options imply.</summary>
    private static string Implied(ParseResult parsed, Option<string> option, string implied) =>
        parsed.GetResult(option) is { Implicit: false } ? parsed.GetRequiredValue(option) : implied;

    private bool RootIsCell(ParseResult parsed) => Implied(parsed, _depot, body?.IsFloor(parsed) == true ? "cell" : "unlimited") == "cell";

    /// <summary>Everything but the strategy.</summary>
    public MissionOptions ReadRules(ParseResult parsed) => new()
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
}
