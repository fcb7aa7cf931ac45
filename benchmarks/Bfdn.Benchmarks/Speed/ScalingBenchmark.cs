using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Benchmarks.Speed;

/// <summary>Ten times the nodes, depth or robots. Target: 13 times the time, beyond any growth in the number of moves.</summary>
public class ScalingBenchmark
{
    private const double Target = 13;
    private const string InOneLane = "robots in a single lane";

    private World? _world;
    private int _robots;

    [Params("bfdn", "bfdn-full", "cte")]
    public string Strategy { get; set; } = "";

    [Params("nodes", "depth", "robots", InOneLane)]
    public string Grows { get; set; } = "";

    [Params(1, 10)]
    public int Scale { get; set; }

    /// <summary>Runs the benchmark and holds each pair against the target. Returns the exit status.</summary>
    public static int Report(TextWriter to)
    {
        Summary summary = BenchmarkRunner.Run<ScalingBenchmark>(Settings.Config());
        int missed = 0;
        to.WriteLine("| Strategy | Ten times the | Time | Moves | Time, with moves growing at most tenfold |\n|---|---|---|---|---|");
        foreach (var pair in summary.Reports.GroupBy(
            report => (Strategy: Text(report, nameof(Strategy)), Grows: Text(report, nameof(Grows)))))
        {
            double[] times = [.. pair.OrderBy(report => report.BenchmarkCase.Parameters[nameof(Scale)])
                .Select(report => report.ResultStatistics!.Median)];
            double moves = (double)Moves(pair.Key.Strategy, pair.Key.Grows, 10) / Moves(pair.Key.Strategy, pair.Key.Grows, 1);
            double cost = times[1] / times[0] / Math.Max(1, moves / 10);
            missed += cost > Target ? 1 : 0;
            to.WriteLine($"| {pair.Key.Strategy} | {pair.Key.Grows} | {times[1] / times[0]:0.0}× | {moves:0.0}× | {cost:0.0}× |");
        }

        return missed == 0 ? 0 : 1;
    }

    [GlobalSetup]
    public void Build() => (_world, _robots) = Case(Grows, Scale);

    [Benchmark]
    public long Mission() => Missions.Complete(_world!, _robots, Strategy, singleLane: Grows == InOneLane).Moves;

    private static (World World, int Robots) Case(string grows, int scale) => grows switch
    {
        "nodes" => (Trees.RandomRecursive(100_000 * scale, seed: 1), 64),
        "depth" => (Trees.Path(10_000 * scale), 16),
        InOneLane => (Mazes.WithLoops(32, 32, loops: 31 * 31, seed: 1), 1000 * scale),
        _ => (Trees.RandomRecursive(200_000, seed: 1), 100 * scale),
    };

    private static long Moves(string strategy, string grows, int scale)
    {
        (World world, int robots) = Case(grows, scale);
        return Missions.Complete(world, robots, strategy, singleLane: grows == InOneLane).Moves;
    }

    private static string Text(BenchmarkReport report, string parameter) => (string)report.BenchmarkCase.Parameters[parameter];
}
