using BenchmarkDotNet.Attributes;
using Bfdn.Worlds;
using Bfdn.Worlds.Generators;

namespace Bfdn.Benchmarks.Speed;

/// <summary>What the firmware, the codec, the planner and the referee cost, against the bare algorithm. Target: a ratio of 12.</summary>
[MemoryDiagnoser]
public class MillionNodeBenchmark
{
    private const int Robots = 256;
    private readonly World _tree = Trees.RandomRecursive(1_000_000, seed: 1);
    private readonly BareBfdn _bare;

    public MillionNodeBenchmark() => _bare = new BareBfdn(_tree);

    /// <summary>A yardstick that took many more rounds than Algorithm 1 needs would flatter the emulator.</summary>
    [GlobalSetup]
    public void CheckBareLoop()
    {
        long bare = _bare.Run(Robots);
        long full = Missions.Complete(_tree, Robots, "bfdn-full").Rounds;
        if (Math.Abs(bare - full) > 0.05 * full)
        {
            throw new InvalidOperationException($"The bare loop takes {bare} rounds, and bfdn-full {full}.");
        }
    }

    [Benchmark(Baseline = true)]
    public long BareArrayLoop() => _bare.Run(Robots);

    [Benchmark]
    public long Bfdn() => Missions.Complete(_tree, Robots, "bfdn").Rounds;
}
