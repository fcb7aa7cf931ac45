using Bfdn.Emulator.LockStep;
using Bfdn.Floors;
using Bfdn.MuJoCo;

namespace Bfdn.Benchmarks;

/// <summary>Floor missions in generated mazes of every kind and size: how they end, and how near they come to a touch.</summary>
internal static class KindsBenchmark
{
    /// <summary>The tests take trials with lower numbers.</summary>
    private const int FirstTrial = 100_000;

    private const int CorridorRobots = 200;
    private const double LeastClearanceMm = 10;

    /// <summary>Returns 1 if a mission at noise 1 touches or is falsely complete, and 2 if none can be run.</summary>
    public static int Report(TextWriter to, int trials, int noise, bool inMuJoCo)
    {
        if (inMuJoCo && !Engine.IsInstalled)
        {
            to.WriteLine(Engine.WhyMissing);
            return 2;
        }

        List<Row> rows = [];
        foreach (int number in Enumerable.Range(FirstTrial, trials))
        {
            var trial = new FloorTrial(number) { Noise = noise };
            Row row = Run(inMuJoCo ? trial with { InMuJoCo = true, Size = 0 } : trial);
            rows.Add(row);
            if (noise == 1 && (row.Outcome != TrialOutcome.Complete || row.ClearanceMm < LeastClearanceMm))
            {
                Console.Error.WriteLine($"{row.Trial}: {row.Outcome}, {row.ClearanceMm:0.0} mm. {row.Problem}");
            }
        }

        Write(to, "Floor", rows.GroupBy(row => row.Trial.Kind).Concat(rows.GroupBy(row => row.Trial.SizeName))
            .Concat(rows.GroupBy(_ => "All")));
        return noise == 1 && rows.Exists(row => row.Outcome is TrialOutcome.Touched or TrialOutcome.FalselyComplete) ? 1 : 0;
    }

    /// <summary>One new robot in each corridor. Returns 1 if any touches or is falsely complete.</summary>
    public static int ReportCorridors(TextWriter to)
    {
        List<(int Cells, Row Row)> rows =
        [
            .. from cells in (int[])[32, 34, 36, 38, 40, 48, 64]
               from number in Enumerable.Range(FirstTrial, CorridorRobots)
               select (cells, Run(new FloorTrial(number) { Kind = "corridor", World = FloorKinds.Corridor(cells), Size = 0, Robots = 1 })),
        ];
        Write(to, "Cells", rows.GroupBy(row => $"{row.Cells}", row => row.Row));
        return rows.Exists(row => row.Row.Outcome is TrialOutcome.Touched or TrialOutcome.FalselyComplete) ? 1 : 0;
    }

    private static Row Run(FloorTrial trial)
    {
        (TrialOutcome outcome, MissionResult result) = trial.Run();
        return new Row(trial, outcome, result.Moves, result.Driving!.LeastClearanceMm, result.Problem);
    }

    private static void Write(TextWriter to, string heading, IEnumerable<IGrouping<string, Row>> groups)
    {
        to.WriteLine($"| {heading} | Complete | Touched | Falsely complete | A robot stopped | Otherwise incomplete | Cells driven "
            + "| Least clearance, mm |");
        to.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var group in groups)
        {
            var counts = Enum.GetValues<TrialOutcome>().Select(outcome => $"{group.Count(row => row.Outcome == outcome):N0}");
            to.WriteLine($"| {group.Key} | {string.Join(" | ", counts)} | {group.Sum(row => row.Cells):N0} "
                + $"| {group.Min(row => row.ClearanceMm):0.0} |");
        }
    }

    private sealed record Row(FloorTrial Trial, TrialOutcome Outcome, long Cells, double ClearanceMm, string? Problem);
}
