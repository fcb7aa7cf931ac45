using Bfdn.Planner.Strategies.Frontier;
using Bfdn.Planner.Strategies.Full;
using Bfdn.Planner.Strategies.Recursive;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies;

/// <summary>The figures of a world and a fleet that the paper's bounds are stated in.</summary>
internal readonly record struct BoundInputs(int Nodes, int Edges, int Depth, int MaxDegree, int Robots, bool OnGrid)
{
    public bool IsTree => Edges == Nodes - 1;
}

/// <param name="Bound">The most rounds that a theorem allows without faults, or null where none applies.</param>
/// <param name="WorksWithTags">It needs no radio away from the root.</param>
internal sealed record StrategyInfo(
    string Name,
    Func<StrategyContext, IStrategy> Create,
    Func<MissionOptions, BoundInputs, double?> Bound,
    bool WorksWithTags = false,
    MissionRules Rules = MissionRules.None);

internal static class StrategyCatalog
{
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<StrategyInfo> All { get; } =
    [
        new("bfdn", context => new BfdnStrategy(context), Bounds.Bfdn, WorksWithTags: true),
        new("bfdn-full", context => new FullStrategy(context), Bounds.Full),
        new("bfdn-recursive", context => new RecursiveStrategy(context), Bounds.Recursive),
        new("cte", context => new CteStrategy(context), (_, _) => null, WorksWithTags: true, MissionRules.Spread),
        new("frontier", context => new FrontierStrategy(context), (_, _) => null),
    ];

    /// <summary>The strategy that the options name, if it can work under the rest of them.</summary>
    public static StrategyInfo For(MissionOptions options)
    {
        StrategyInfo strategy = All.FirstOrDefault(known => known.Name == options.Strategy)
            ?? throw new InputException(
                $"there is no strategy '{options.Strategy}'. Choose from {string.Join(", ", All.Select(known => known.Name))}.");
        if (options.KnownDistance && strategy.Name == "frontier")
        {
            throw new InputException("--strategy frontier uses loops as short cuts, and --known-distance closes them. Leave one out.");
        }

        TrafficRules.Check(options);
        return options.UsesTags && !strategy.WorksWithTags
            ? throw new InputException(
                $"--strategy {strategy.Name} steers robots by radio everywhere, "
                    + "and with --junctions tags the radio works only at the root.")
            : strategy;
    }
}
