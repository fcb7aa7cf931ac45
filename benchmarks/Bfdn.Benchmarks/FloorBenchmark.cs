using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Worlds;

namespace Bfdn.Benchmarks;

/// <summary>Floor missions in the mazes of a folder, with new robots in each: how long they take, and how safe they are.</summary>
internal static class FloorBenchmark
{
    /// <summary>The step that the count of a driving step's instructions stands for.</summary>
    private const int CountedStepMs = 43;

    private static readonly int[] Fleets = [1, 2, 4, 8];
    private static readonly double[] Noises = [1.25, 1.5, 2, 3];

    public static IReadOnlyList<string> Parts { get; } = ["frontier", "others", "counted", "stopping", "slow", "noise"];

    /// <summary>Returns 1 if a mission at the reference robot's noise is incomplete or loses a robot.</summary>
    /// <param name="part">One of <see cref="Parts"/>, or "all".</param>
    /// <param name="every">Takes every so-manyth maze.</param>
    public static int Report(TextWriter to, string folder, string part, int every)
    {
        var worlds = DrivingBenchmark.Load(folder).Index().Where(maze => maze.Index % every == 0).ToList();
        to.WriteLine("| Strategy | Robots | Step, ms | Noise | Seconds | Cells driven | Touched | Other failures | Least clearance, mm "
            + "| CPU seconds each |");
        to.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        bool failed = false;
        foreach (var row in Rows(part))
        {
            var started = Environment.CpuUsage.TotalTime;
            var results = worlds.ConvertAll(maze => Run(maze.Item, seed: maze.Index, row));
            double secondsEach = (Environment.CpuUsage.TotalTime - started).TotalSeconds / results.Count;
            var sound = results.FindAll(result => result is { Complete: true, RobotsLost: [] });
            int touched = results.Count(result => result.Driving!.LeastClearanceMm == 0);
            string mean = sound.Count == 0 ? "" : $"{Math.Exp(sound.Average(result => Math.Log(result.Seconds!.Value))):0}";
            to.WriteLine($"| {row.Strategy}{(row.Floor.StopInCells ? ", stopping" : "")} "
                + $"| {row.Robots} | {row.Floor.ControlMs} | {row.Floor.Noise} | {mean} "
                + $"| {results.Sum(result => result.Moves):N0} | {touched} | {results.Count - sound.Count - touched} of {results.Count} "
                + $"| {results.Min(result => result.Driving!.LeastClearanceMm):0.0} | {secondsEach:0.00} |");
            foreach (var result in row.Floor.Noise == 1 ? results.Except(sound) : [])
            {
                failed = true;
                Console.Error.WriteLine($"{row}, seed {result.Setup.Planner.Seed}: {result.Problem ?? "a robot was lost"}");
            }
        }

        return failed ? 1 : 0;
    }

    private static IEnumerable<Row> Rows(string part) => part switch
    {
        "frontier" => EveryFleet(new FloorSettings(1, 35), "frontier"),
        "others" => EveryFleet(new FloorSettings(1, 35), "bfdn", "cte"),
        "counted" => EveryFleet(new FloorSettings(1, CountedStepMs), "frontier", "bfdn"),
        "stopping" => EveryFleet(new FloorSettings(1, 35, StopInCells: true), "frontier", "bfdn", "cte"),
        "slow" => EveryFleet(new FloorSettings(1, 65), "frontier"),
        "noise" => Noises.Select(noise => new Row("frontier", 4, new FloorSettings(noise, 35))),
        _ => Parts.SelectMany(Rows),
    };

    private static IEnumerable<Row> EveryFleet(FloorSettings floor, params string[] strategies) =>
        from strategy in strategies from robots in Fleets select new Row(strategy, robots, floor);

    private static MissionResult Run(World world, int seed, Row row) => new FloorMission(new MissionSetup(world, row.Robots)
    {
        Planner = new MissionOptions { Strategy = row.Strategy, Seed = seed },
        Floor = row.Floor,
    }).Run();

    private sealed record Row(string Strategy, int Robots, FloorSettings Floor);
}
