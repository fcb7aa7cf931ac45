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
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<StrategyInfo> All { get; } =
    [
        new("bfdn", context => new BfdnStrategy(context), Bounds.Bfdn, WorksWithTags: true),
        new("bfdn-full", context => new Algorithm1Strategy(context), Bounds.Full),
        new("bfdn-recursive", context => new RecursiveStrategy(context), Bounds.Recursive),
        new("cte", context => new CteStrategy(context), (_, _) => null, WorksWithTags: true, MissionRules.Spread),
        new("frontier", context => new FrontierStrategy(context), (_, _) => null, UsesLoops: true),
    ];

    /// <summary>The first reason why a planner cannot run under these options, or <see cref="OptionConflict.None"/>.</summary>
    public static OptionConflict ConflictIn(MissionOptions options) => All.FirstOrDefault(known => known.Name == options.Strategy) switch
    {
        null => OptionConflict.UnknownStrategy,
        { UsesLoops: true } when options.KnownDistance => OptionConflict.StrategyNeedsLoops,
        _ when options.RootIsCell && !options.SingleLane => OptionConflict.DepotNeedsSingleLane,
        _ when options.SingleLane && options.UsesTags => OptionConflict.SingleLaneNeedsRadio,
        _ when options.SingleLane && options.RobotsCanPass => OptionConflict.PassingInSingleLane,
        { WorksWithTags: false } when options.UsesTags => OptionConflict.StrategyNeedsRadio,
        _ => OptionConflict.None,
    };

    /// <summary>The strategy that the options name.</summary>
    /// <exception cref="ArgumentException">The options have an <see cref="OptionConflict"/>.</exception>
    public static StrategyInfo For(MissionOptions options) => ConflictIn(options) is not OptionConflict.None and var conflict
        ? throw new ArgumentException($"The options conflict: {conflict}.", nameof(options))
        : All.First(known => known.Name == options.Strategy);
}
