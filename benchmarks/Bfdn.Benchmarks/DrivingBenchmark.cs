using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Worlds.Formats;

namespace Bfdn.Benchmarks;

/// <summary>Drives one physical robot through every maze of a folder, a new robot for each, at rising levels of noise.</summary>
internal static class DrivingBenchmark
{
    /// <summary>Returns 1 if any mission fails at the level that the reference robot is assumed to have.</summary>
    public static int Report(TextWriter to, string folder)
    {
        var worlds = Directory.GetFiles(folder).Order(StringComparer.Ordinal)
            .Select(path => WorldLoader.Load(path, null, () => Stream.Null).World).ToList();
        to.WriteLine("| Noise | Missions failed | Cells driven | Least clearance, mm | Seconds a cell |");
        to.WriteLine("|---|---|---|---|---|");
        bool failed = false;
        foreach (double noise in new[] { 1, 1.5, 2, 2.5, 3 })
        {
            var results = worlds.Select((world, seed) =>
                new LockStepMission(PhysicalBody.Fit(new MissionSetup(world, 1) { Planner = new MissionOptions { Seed = seed } }, noise))
                    .Run()).ToList();
            var driven = results.ConvertAll(result => result.Driving!);
            int failures = results.Count(result => !result.Complete);
            long cells = driven.Sum(driving => driving.Cells);
            to.WriteLine($"| {noise} | {failures} of {results.Count} | {cells:N0} | {driven.Min(driving => driving.LeastClearanceMm):0.0} "
                + $"| {driven.Sum(driving => driving.Seconds) / cells:0.00} |");
            failed |= noise == 1 && failures > 0;
        }

        return failed ? 1 : 0;
    }
}
