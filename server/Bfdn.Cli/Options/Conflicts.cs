using System.CommandLine;
using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;

namespace Bfdn.Cli.Options;

/// <summary>Which options of a mission cannot go together, or have no use alone. The first rule that applies gives the error.</summary>
internal sealed class Conflicts(ParseResult parsed)
{
    private const string NoMaze = "needs a maze of square cells, and";

    private bool IsFloor => Has("--floor");

    private bool IsPhysical => IsFloor || Is("--body", "physical");

    /// <summary>Why no planner can run under these options, or null.</summary>
    public static string? In(MissionOptions options) => StrategyCatalog.ConflictIn(options) switch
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
        OptionConflict.GoalOutsideMaze when options.Goal is { Size: { } size } goal =>
            (size.Contains(goal.Start) ? $"--goal {goal.Cells.First(cell => !size.Contains(cell))}" : $"--start {goal.Start}")
            + $" is outside the maze, whose cells run from 0,0 to {new MazeCell(size.Width - 1, size.Height - 1)}.",
        _ => null,
    };

    /// <summary>Refuses a command whose flags do not suit each other, or the options that they give a planner.</summary>
    /// <param name="strategies">For a command that runs several, their names.</param>
    public void Refuse(MissionOptions options, IReadOnlyList<string>? strategies = null) => Throw(options switch
    {
        _ when Has("--strategy-command") && Has("--strategy") && strategies is null =>
            "--strategy and --strategy-command each name a strategy. Leave one out.",
        _ when Has("--levels") && (strategies ?? [options.Strategy]) is var names && !names.Contains("bfdn-recursive") =>
            $"--levels is for --strategy bfdn-recursive, and has no use with {string.Join(", ", names)}.",
        { UsesTags: true, ConfirmWalls: WallConfirmation.Always } =>
            "--confirm-walls always needs served junctions: with --junctions tags the planner hears of no wall.",
        _ when strategies is null && In(options) is { } conflict => conflict,
        { UsesTags: true } when Is("--objective", "goal") => In(options with { Objective = ObjectiveKind.Goal }),
        _ => Idle(options),
    });

    /// <summary>Refuses only the flags that have no use, for a mission whose options come from its journal.</summary>
    public void RefuseIdle(MissionOptions options) => Throw(Idle(options));

    /// <summary>Refuses an emulated mission whose parts do not suit each other or its world.</summary>
    /// <param name="world">Its name.</param>
    public void Refuse(MissionSetup setup, string world) => Throw(setup switch
    {
        { Misread: > 0, World.Grid: null } => $"--misread {NoMaze} {world} is a graph.",
        { Misread: > 0, Planner.UsesTags: true } =>
            "--misread needs served junctions: with --junctions tags a wall is read once, and nobody can check it.",
        { World.Grid: null } when IsPhysical => $"{(IsFloor ? "--floor" : "--body physical")} {NoMaze} {world} is a graph.",
        _ when Has("--settings") && setup.Capacity.MaxDepth != setup.World.SafeDepth =>
            "with --settings the robots' memory is max_depth_cells in that file. Leave --max-depth out.",
        _ when Has("--boards") && parsed.GetValue<int?>("--boards") is { } boards && boards > setup.Robots =>
            $"--boards {boards} needs --robots {boards} or more: boards count as robots.",
        _ when IsFloor => OnFloor(setup),
        _ => Has("--boards") && WithBoardsInRounds(setup) is { } refusal ? $"--boards {refusal}." : null,
    });

    private static void Throw(string? conflict)
    {
        if (conflict is not null)
        {
            throw new InputException(conflict);
        }
    }

    private static string StrategyFlag(MissionOptions options) =>
        options.Strategy == MissionOptions.CustomStrategyName ? "--strategy-command" : $"--strategy {options.Strategy}";

    private static string? WithBoardsInRounds(MissionSetup setup) => setup switch
    {
        { Planner.RootIsCell: true } => "in rounds all start at the root, so they cannot go with --depot cell. Use --floor",
        { World.Grid: null } => $"{NoMaze} this world is a graph",
        { Planner.KnownDistance: true } => "cannot go with --known-distance: a board cannot tell its distance",
        { HasFaults: true } => "in rounds cannot go with emulated faults, which a board would not share",
        _ when setup.Capacity != Capacity.For(setup.World) => "cannot go with --max-degree or --max-depth: a board has its own settings",
        _ => null,
    };

    private string? OnFloor(MissionSetup setup) => setup switch
    {
        _ when Is("--body", "ideal") => "--floor has physical bodies. Leave --body ideal out.",
        { Planner.RootIsCell: false } => "on a floor the root holds one robot. Leave --depot unlimited out.",
        { Planner.KnownDistance: true } => "the robots of --floor cannot tell their distance from the root. Leave --known-distance out.",
        { Capacity.MaxDegree: not Ports.GridDegree } => "the robots of --floor have memory for four ports. Leave --max-degree out.",
        _ => null,
    };

    /// <summary>The first flag that has no use with the others.</summary>
    private string? Idle(MissionOptions options) => parsed.CommandResult.Command.Name switch
    {
        _ when options.UsesTags && Has("--map") => "--map needs served junctions: with --junctions tags the planner learns no map.",
        _ when Has("--strategy-timeout") && !Has("--strategy-command") => "--strategy-timeout needs --strategy-command.",
        _ when !IsFloor && First("--stop-in-cells", "--jam", "--poses", "--wait-at-invitation") is { } flag => $"{flag} needs --floor.",
        var command when !IsPhysical && First("--control-ms", "--noise", "--settings") is { } flag =>
            $"{flag} needs {(command == "run" ? "--body physical or --floor" : "--floor")}.",
        "fleet" when !IsFloor && Has("--speed") => "--speed needs --floor.",
        "fleet" when IsFloor && Has("--step-ms") => "--floor has no use for --step-ms. Use --speed.",
        "run" when Has("--timed-run") && !(IsFloor && Is("--objective", "goal")) => "--timed-run needs --floor and --objective goal.",
        "run" when IsFloor && Has("--positions") => "--positions lists rounds, and --floor has none. Use --poses.",
        "run" when !Has("--boards") && First("--listen", "--accounts", "--certificate", "--key", "--board-timeout", "--mission") is { } =>
            "--listen and its options, --board-timeout and --mission need --boards.",
        "run" when !Has("--boards") && IsFloor && (Has("--broker") || Is("--transport", "mqtt")) =>
            "--floor emulates its radio, so without --boards it has no use for --broker or --transport mqtt. See 'bfdn fleet --floor'.",
        "run" when !Has("--boards") && Has("--broker") && Is("--transport", "direct") => "--broker has no use with --transport direct.",
        _ => null,
    };

    private string? First(params string[] flags) => Array.Find(flags, Has);

    /// <summary>The flag was typed, and is not a switch that was turned off.</summary>
    private bool Has(string flag) => Find(flag) is { } option && parsed.GetResult(option) is { Implicit: false }
        && (option is not Option<bool> toggle || parsed.GetValue(toggle));

    private bool Is(string flag, string word) => Has(flag) && parsed.GetValue((Option<string>)Find(flag)!) == word;

    private Option? Find(string flag) => parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == flag);
}
