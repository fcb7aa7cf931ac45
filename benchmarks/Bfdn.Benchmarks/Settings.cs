using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Bfdn.Benchmarks;

internal static class Settings
{
    /// <summary>One operation is a whole mission, so a few runs in this process are enough.</summary>
    public static IConfig Config() => DefaultConfig.Instance.AddJob(
        Job.Default.WithStrategy(RunStrategy.Monitoring).WithWarmupCount(3).WithIterationCount(7)
            .WithToolchain(InProcessEmitToolchain.Instance).AsDefault());
}
