using Bfdn.Planner.Objectives;
using Bfdn.Planner.Strategies;
using Bfdn.Planner.Strategies.Algorithm1;
using Bfdn.Planner.Strategies.Algorithm2;
using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Planner.Strategies.Recursive;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>A strategy as the planner and the command line know it.</summary>
/// <param name="Bound">The most rounds that a theorem allows without faults, or null where none applies.</param>
/// <param name="WorksWithTags">It needs no radio away from the root.</param>
public sealed record StrategyInfo(
    string Name,
    Func<StrategyContext, IStrategy> Create,
    Func<MissionOptions, BoundInputs, double?> Bound,
    bool WorksWithTags = false,
    MissionRules Rules = MissionRules.None,
    bool UsesLoops = false);

/// <summary>The strategies that a mission can name.</summary>
public static class StrategyCatalog
{
    private static readonly StrategyInfo Custom =
        new(MissionOptions.CustomStrategyName, context => new CustomStrategyAdapter(context), (_, _) => null, UsesLoops: true);

    /// <summary>The built-in strategies. The first is the default.</summary>
    public static IReadOnlyList<StrategyInfo> All { get; } =
    [
        new("bfdn", context => new BfdnStrategy(context), Bounds.Bfdn, WorksWithTags: true),
        new("bfdn-full", context => new Algorithm1Strategy(context), Bounds.Full),
        new("bfdn-recursive", context => new RecursiveStrategy(context), Bounds.Recursive),
        new("cte", context => new CteStrategy(context), (_, _) => null, WorksWithTags: true, MissionRules.Spread),
        new("frontier", NewFrontier, (_, _) => null, UsesLoops: true),
    ];

    /// <summary>The first reason why a planner cannot run under these options, or <see cref="OptionConflict.None"/>.</summary>
    public static OptionConflict ConflictIn(MissionOptions options) => Find(options.Strategy) switch
    {
        null => OptionConflict.UnknownStrategy,
        { UsesLoops: true } when options.KnownDistance => OptionConflict.StrategyNeedsLoops,
        _ when options.RootIsCell && !options.SingleLane => OptionConflict.DepotNeedsSingleLane,
        _ when options.SingleLane && options.UsesTags => OptionConflict.SingleLaneNeedsRadio,
        _ when options.SingleLane && options.RobotsCanPass => OptionConflict.PassingInSingleLane,
        { WorksWithTags: false } when options.UsesTags => OptionConflict.StrategyNeedsRadio,
        _ when options.Objective == ObjectiveKind.Explore => OptionConflict.None,
        _ when options.UsesTags => OptionConflict.GoalNeedsMap,
        _ when options.Goal is not { Cells.Count: > 0 } => OptionConflict.NoGoal,
        _ when options.Goal is { Size: { } size } goal && !goal.Cells.Append(goal.Start).All(size.Contains) =>
            OptionConflict.GoalOutsideMaze,
        _ => OptionConflict.None,
    };

    /// <summary>The strategy that the options name.</summary>
    /// <exception cref="ArgumentException">The options have an <see cref="OptionConflict"/>.</exception>
    public static StrategyInfo For(MissionOptions options) => ConflictIn(options) is not OptionConflict.None and var conflict
        ? throw new ArgumentException($"The options conflict: {conflict}.", nameof(options))
        : Find(options.Strategy)!;

    private static StrategyInfo? Find(string name) => All.Append(Custom).FirstOrDefault(known => known.Name == name);

    private static IStrategy NewFrontier(StrategyContext context) => context.Objective switch
    {
        MmsScoreObjective score => new MouseStrategy(context.Map, score),
        GoalObjective goal => new GoalStrategy(context, goal),
        _ => new FrontierStrategy(context),
    };
}
