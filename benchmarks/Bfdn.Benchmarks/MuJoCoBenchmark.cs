using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.MuJoCo;
using Bfdn.Planner;
using Bfdn.Worlds;

namespace Bfdn.Benchmarks;

/// <summary>Four robots explore mazes spread evenly through a folder, in MuJoCo and then on the emulator's own floor.</summary>
internal static class MuJoCoBenchmark
{
    private const int Robots = 4;

    /// <summary>Returns 1 if a mission in MuJoCo fails or loses a robot, and 2 if none can be run.</summary>
    public static int Report(TextWriter to, string folder, int mazes, int firstSeed)
    {
        var all = DrivingBenchmark.Load(folder);
        if (!Engine.IsInstalled || all.Count < mazes)
        {
            to.WriteLine(Engine.IsInstalled ? $"{folder} has {all.Count} mazes, and {mazes} are needed" : Engine.WhyMissing);
            return 2;
        }

        to.WriteLine("| Step, ms | Physics | Finished untouched | Cells driven | Least clearance, mm | Seconds |");
        to.WriteLine("|---|---|---|---|---|---|");
        List<string> failures = [];
        foreach (int controlMs in new[] { 35, 65 })
        {
            var setups = Enumerable.Range(0, mazes).Select(index => Setup(all[index * all.Count / mazes], controlMs, firstSeed + index));
            List<MissionResult> results = [.. setups.Select(RunInMuJoCo)];
            to.WriteLine(Row(controlMs, "MuJoCo", results));
            to.WriteLine(Row(controlMs, "The emulator's", [.. setups.Select(setup => new FloorMission(setup).Run())]));
            failures.AddRange(results.Where(result => !HasPassed(result))
                .Select(result => $"Seed {result.Setup.Planner.Seed} at {controlMs} ms: {result.Problem ?? "a robot was lost"}"));
        }

        failures.ForEach(to.WriteLine);
        return failures.Count > 0 ? 1 : 0;
    }

    private static MissionSetup Setup(World world, int controlMs, int seed) => new(world, Robots)
    {
        Planner = new MissionOptions { Strategy = "frontier", Seed = seed },
        Floor = new FloorSettings(Noise: 1, controlMs),
    };

    private static MissionResult RunInMuJoCo(MissionSetup setup)
    {
        using var physics = new MuJoCoPhysics(setup.World.Grid!, Robots);
        return new FloorMission(setup, physics).Run();
    }

    private static bool HasPassed(MissionResult result) => result.Complete && result.RobotsLost.Count == 0;

    private static string Row(int controlMs, string physics, List<MissionResult> results)
    {
        var passed = results.FindAll(HasPassed);
        string seconds = passed.Count == 0 ? "" : $"{Math.Exp(passed.Average(result => Math.Log(result.Seconds!.Value))):0}";
        return $"| {controlMs} | {physics} | {passed.Count} of {results.Count} | {results.Sum(result => result.Driving!.Cells):N0} "
            + $"| {results.Min(result => result.Driving!.LeastClearanceMm):0.0} | {seconds} |";
    }
}
