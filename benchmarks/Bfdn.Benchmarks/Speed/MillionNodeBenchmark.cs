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

    [Benchmark(Baseline = true)]
    public long BareArrayLoop() => _bare.Run(Robots);

    [Benchmark]
    public long Bfdn() => Missions.Complete(_tree, Robots, "bfdn").Rounds;
}
