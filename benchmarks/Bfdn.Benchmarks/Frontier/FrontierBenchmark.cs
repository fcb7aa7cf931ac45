using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using Bfdn.Benchmarks.Speed;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Benchmarks.Frontier;

/// <summary>
/// What the frontier strategy's decisions cost. Target: under 50 ms a round for 16 robots on a 32×32 maze. Rounds are timed
/// whole, with the firmware, the codec and the referee, so a decision takes less.
/// </summary>
[MemoryDiagnoser]
public class FrontierBenchmark
{
    private MissionSetup _setup = null!;

    [Params("maze 32, 16 robots", "maze 128, 64 robots", "maze 128, 1000 robots", "tree 100k, 64 robots", "comb 100k, 64 robots")]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void MakeWorld()
    {
        (World world, int robots) = Case switch
        {
            "maze 32, 16 robots" => (Mazes.WithLoops(32, 32, 64, seed: 1), 16),
            "maze 128, 64 robots" => (Mazes.WithLoops(128, 128, 1024, seed: 1), 64),
            "maze 128, 1000 robots" => (Mazes.WithLoops(128, 128, 1024, seed: 1), 1000),
            "tree 100k, 64 robots" => (Trees.RandomRecursive(100_000, seed: 1), 64),
            _ => (Trees.Comb(100_000), 64),
        };
        _setup = new MissionSetup(world, robots) { Planner = new MissionOptions { Strategy = "frontier" } };
    }

    [Benchmark]
    public long Mission() => Missions.Complete(_setup.World, _setup.Robots, _setup.Planner.Strategy).Rounds;

    /// <summary>A mean hides a slow round, so one more mission is timed round by round.</summary>
    [GlobalCleanup]
    public void ReportRounds()
    {
        var mission = new LockStepMission(_setup);
        List<double> rounds = [];
        while (mission.Result is null)
        {
            long start = Stopwatch.GetTimestamp();
            mission.Step();
            rounds.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        Console.WriteLine($"// {Case}: {rounds.Count} rounds, mean {rounds.Average():0.00} ms, slowest {rounds.Max():0.00} ms");
    }
}
