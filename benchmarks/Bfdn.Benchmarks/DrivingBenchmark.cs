using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Benchmarks;

/// <summary>Drives one physical robot through every maze of a folder, a new robot for each, at the limits of its runtime.</summary>
internal static class DrivingBenchmark
{
    private const string SlowFault = nameof(Fault.SlowSteps);

    private static readonly (int ControlMs, string Settings)[] Rows = [(20, ""), (100, ""), (160, ""), (35, "collect_garbage = no")];

    public static List<World> Load(string folder) =>
        [.. Directory.GetFiles(folder).Order(StringComparer.Ordinal).Select(path => WorldLoader.Load(path, null, () => Stream.Null).World)];

    /// <summary>Returns 1 if any mission fails other than by refusing steps that are too slow.</summary>
    public static int Report(TextWriter to, string folder, int firstSeed)
    {
        var worlds = Load(folder);
        to.WriteLine("| Step, ms | Setting | Stopped as too slow | Failed | Cells driven | Forced collections "
            + "| Least clearance, mm | Seconds a cell |");
        to.WriteLine("|---|---|---|---|---|---|---|---|");
        bool failed = false;
        foreach (var (controlMs, settings) in Rows)
        {
            var runs = worlds.Select((world, index) => Drive(world, new Noise(1, firstSeed + index), controlMs, settings)).ToList();
            var driven = runs.ConvertAll(run => run.Result.Driving!);
            int slow = runs.Count(run => run.Result.Problem?.Contains(SlowFault, StringComparison.Ordinal) == true);
            int failures = runs.Count(run => !run.Result.Complete) - slow;
            long cells = driven.Sum(driving => driving.Cells);
            string pace = cells == 0 ? "" : $"{driven.Sum(driving => driving.Seconds) / cells:0.00}";
            to.WriteLine($"| {controlMs} | {settings} | {slow} | {failures} of {runs.Count} | {cells:N0} "
                + $"| {runs.Sum(run => run.ForcedCollections):N0} | {driven.Min(driving => driving.LeastClearanceMm):0.0} | {pace} |");
            failed |= failures > 0 || (slow > 0 && controlMs < StepTimer.LimitMs);
        }

        return failed ? 1 : 0;
    }

    private static (MissionResult Result, int ForcedCollections) Drive(World world, Noise noise, int controlMs, string settings)
    {
        var robot = PhysicalRobot.Build(new Floor(world.Grid!), world.CellOf(World.Root), noise, controlMs, settings: settings);
        var setup = new MissionSetup(world, 1) { MakeBody = (_, tags) => new PhysicalBody(world, new IdealBody(world, tags), robot) };
        return (new LockStepMission(setup).Run(), robot.Board.ForcedCollections);
    }
}
