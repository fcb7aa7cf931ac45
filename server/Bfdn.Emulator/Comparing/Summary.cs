namespace Bfdn.Emulator.Comparing;

/// <param name="Mean">The geometric mean over the missions that completed, or null if none did.</param>
/// <param name="Partial">Some mission did not complete, so the mean cannot be set beside the others.</param>
public readonly record struct Figure(double? Mean, bool Partial);

/// <param name="Strategy">The strategy that it measures or bounds. Null for the offline split and the lower bound.</param>
/// <param name="Figures">One for each column.</param>
public sealed record SummaryRow(string Name, string? Strategy, IReadOnlyList<Figure> Figures)
{
    /// <summary>It is worked out, and not measured.</summary>
    public bool IsReference => Name != Strategy;
}

/// <summary>The rounds or seconds of some missions by strategy, and by fleet size or nodes: what a table or a chart shows.</summary>
public sealed class Summary
{
    public const string OfflineSplitName = "offline split";
    public const string LowerBoundName = "lower bound";

    /// <param name="trials">With <paramref name="byNodes"/>, those of one fleet size.</param>
    /// <param name="byNodes">The columns are the sizes of the worlds, and not of the fleets.</param>
    /// <param name="family">What the worlds are called together, if they are generated.</param>
    public Summary(IReadOnlyList<Trial> trials, bool byNodes = false, string? family = null)
    {
        // A world of one node, or one whose root is a goal, takes no rounds, which would make every geometric mean 0.
        List<Trial> counted = [.. trials.Where(trial => trial.Loaded.World.NodeCount > 1 && trial.Result?.Rounds != 0)];
        counted = counted.Count > 0 ? counted : [.. trials];
        Func<Trial, int> column = byNodes ? trial => trial.Size : trial => trial.Setup.Robots;
        bool onFloor = counted[0].Setup.Floor is not null;
        Unit = onFloor ? "Seconds" : "Rounds";
        Axis = byNodes ? "nodes" : "robots";
        Columns = [.. counted.Select(column).Distinct().Order()];

        int worlds = counted.GroupBy(column).Max(group => group.DistinctBy(trial => trial.Loaded).Count());
        string? subject = family ?? (counted.All(trial => trial.Loaded == counted[0].Loaded) ? counted[0].Loaded.Source : null);
        Title = Unit + (byNodes ? $" of {counted[0].Setup.Robots:N0} robot{(counted[0].Setup.Robots == 1 ? "" : "s")}" : "")
            + (subject is null ? "" : $" on {subject}")
            + (family is null || byNodes ? "" : $", {counted[0].Size:N0} nodes")
            + (worlds == 1 ? "" : $", geometric mean over {(byNodes && family is null ? "up to " : "")}{worlds:N0} worlds");

        List<IGrouping<string, Trial>> strategies = [.. counted.GroupBy(trial => trial.Strategy)];
        SummaryRow[] references = onFloor ? [] :
        [
            .. strategies.Select(each => new SummaryRow($"bound for {each.Key}", each.Key, Means(each, trial => trial.Result?.Bound))),
            new(OfflineSplitName, null, Means(counted, trial => trial.OfflineSplit)),
            new(LowerBoundName, null, Means(counted, trial => trial.Setup.LowerBound)),
        ];
        Rows =
        [
            .. strategies.Select(each =>
                new SummaryRow(each.Key, each.Key, Means(each, trial => trial.Result?.Seconds ?? trial.Result?.Rounds))),
            .. references.Where(row => !row.Figures.Any(figure => figure.Partial)),
        ];

        List<Figure> Means(IEnumerable<Trial> some, Func<Trial, double?> measure) =>
        [
            .. some.GroupBy(column, measure).OrderBy(group => group.Key).Select(group => new Figure(
                group.Average(each => each is { } known ? Math.Log(known) : (double?)null) is { } mean ? Math.Exp(mean) : null,
                group.Contains(null))),
        ];
    }

    /// <summary>"Rounds" or "Seconds".</summary>
    public string Unit { get; }

    /// <summary>"robots" or "nodes".</summary>
    public string Axis { get; }

    public string Title { get; }

    public IReadOnlyList<int> Columns { get; }

    public IReadOnlyList<SummaryRow> Rows { get; }
}
