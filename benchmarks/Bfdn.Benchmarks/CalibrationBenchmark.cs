using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Physical;
using Bfdn.Robot.Diagnostics;

namespace Bfdn.Benchmarks;

/// <summary>
/// Lets seeded robots of assorted parts calibrate themselves. One in three is miswired and must say how. Each of the others
/// must then finish a maze of the folder untouched.
/// </summary>
internal static class CalibrationBenchmark
{
    /// <summary>Returns 1 if any robot does neither.</summary>
    public static int Report(TextWriter to, string folder, int robots, int firstSeed)
    {
        var worlds = DrivingBenchmark.Load(folder);
        var mistakes = CalibrationTrial.Mistakes.ToList();
        int named = 0;
        List<double> seconds = [];
        List<double> inLayout = [];
        List<double> inMaze = [];
        for (int seed = firstSeed; seed < firstSeed + robots; seed++)
        {
            var (wiring, expected) = seed % 3 == 0 ? mistakes[seed / 3 % mistakes.Count] : new(WiringFaults.None, Finding.None);
            var trial = CalibrationTrial.Run(seed, wiring, controlMs: seed / 54 % 2 == 0 ? 35 : 65);
            PhysicalRobot robot = trial.Robot;
            inLayout.Add(robot.Chassis.LeastClearanceMm);
            if (robot.Body.IsBusy || robot.Body.Finding != expected)
            {
                to.WriteLine($"Seed {seed}, wiring {wiring}: {(robot.Body.IsBusy ? "touched a wall" : robot.Body.Diagnosis)}");
            }
            else if (expected != Finding.None)
            {
                named++;
            }
            else
            {
                seconds.Add(robot.BusyMs / 1000.0);
                var result = new LockStepMission(trial.Mission(worlds[seed % worlds.Count])).Run();
                if (result.Complete)
                {
                    inMaze.Add(result.Driving!.LeastClearanceMm);
                }
                else
                {
                    to.WriteLine($"Seed {seed}, calibrated: {result.Problem}");
                }
            }
        }

        int failed = robots - named - inMaze.Count;
        to.WriteLine($"{robots} robots: {named} named their wiring fault, {inMaze.Count} finished a maze untouched, {failed} did neither.");
        to.WriteLine($"Least clearance: {inLayout.Min():0.0} mm in the layout, {inMaze.DefaultIfEmpty().Min():0.0} mm with the maze.");
        to.WriteLine($"Seconds to calibrate: mean {seconds.DefaultIfEmpty().Average():0}, most {seconds.DefaultIfEmpty().Max():0}.");
        return failed > 0 ? 1 : 0;
    }
}
