namespace Bfdn.Emulator.Comparing;

/// <param name="Mean">The geometric mean over the missions that completed, or null if none did.</param>
/// <param name="Partial">Some mission did not complete, so the mean cannot be set beside the others.</param>
public readonly record struct Figure(double? Mean, bool Partial);

/// <param name="IsReference">It is the lower bound or the offline split, and not a strategy.</param>
/// <param name="Figures">One for each fleet size.</param>
public sealed record SummaryRow(string Name, bool IsReference, IReadOnlyList<Figure> Figures);

/// <summary>The rounds or seconds of some worlds' missions by strategy and fleet size: what a table or a chart shows.</summary>
public sealed class Summary
{
    public Summary(IReadOnlyList<Trial> trials)
    {
        // A world of one node, or one whose root is a goal, takes no rounds, which would make every geometric mean 0.
        List<Trial> counted = [.. trials.Where(trial => trial.Loaded.World.NodeCount > 1 && trial.Result?.Rounds != 0)];
        counted = counted.Count > 0 ? counted : [.. trials];
        int worlds = counted.Select(trial => trial.Loaded).Distinct().Count();
        bool onFloor = counted[0].IsOnFloor;
        Unit = onFloor ? "Seconds" : "Rounds";
        Title = worlds == 1 ? $"{Unit} on {counted[0].Loaded.Source}" : $"{Unit}, geometric mean over {worlds:N0} worlds";
        Fleets = [.. counted.Select(trial => trial.Robots).Distinct()];
        SummaryRow[] references = onFloor ? [] :
        [
            new("offline split", true, Means(counted, trial => trial.OfflineSplit)),
            new("lower bound", true, Means(counted, trial => trial.LowerBound)),
        ];
        Rows =
        [
            .. counted.GroupBy(trial => trial.Strategy).Select(strategy =>
                new SummaryRow(strategy.Key, false, Means(strategy, trial => trial.Result?.Seconds ?? trial.Result?.Rounds))),
            .. references.Where(row => row.Figures.Any(figure => figure.Mean is not null)),
        ];
    }

    /// <summary>"Rounds" or "Seconds".</summary>
    public string Unit { get; }

    public string Title { get; }

    public IReadOnlyList<int> Fleets { get; }

    public IReadOnlyList<SummaryRow> Rows { get; }

    private static List<Figure> Means(IEnumerable<Trial> trials, Func<Trial, double?> measure) =>
    [
        .. trials.GroupBy(trial => trial.Robots, measure).Select(fleet => new Figure(
            fleet.Average(each => each is { } known ? Math.Log(known) : (double?)null) is { } mean ? Math.Exp(mean) : null,
            fleet.Contains(null))),
    ];
}
