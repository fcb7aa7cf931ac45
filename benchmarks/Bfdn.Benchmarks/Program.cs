using BenchmarkDotNet.Running;
using Bfdn.Benchmarks;
using Bfdn.Benchmarks.Load;
using Bfdn.Benchmarks.Speed;

switch (args)
{
    case ["scaling"]:
        return ScalingBenchmark.Report(Console.Out);
    case ["load"]:
        return await LoadBenchmark.ReportAsync(Console.Out);
    case ["page"]:
        return await PageBenchmark.ReportAsync(Console.Out);
    case ["driving", var folder]:
        return DrivingBenchmark.Report(Console.Out, folder, firstSeed: 0);
    case ["driving", var folder, var first] when int.TryParse(first, out int seed):
        return DrivingBenchmark.Report(Console.Out, folder, seed);
    case ["calibration", var folder]:
        return CalibrationBenchmark.Report(Console.Out, folder, robots: 1000, firstSeed: 0);
    case ["calibration", var folder, var count, var first]
        when int.TryParse(count, out int trials) && trials > 0 && int.TryParse(first, out int seed) && seed >= 0:
        return CalibrationBenchmark.Report(Console.Out, folder, trials, seed);
    case ["floor", var folder]:
        return FloorBenchmark.Report(Console.Out, folder, "all", every: 1);
    case ["floor", var folder, var part, var count]
        when FloorBenchmark.Parts.Append("all").Contains(part) && int.TryParse(count, out int every) && every > 0:
        return FloorBenchmark.Report(Console.Out, folder, part, every);
    case ["mujoco", var folder]:
        return MuJoCoBenchmark.Report(Console.Out, folder, mazes: 10, firstSeed: 0);
    case ["mujoco", var folder, var count, var first]
        when int.TryParse(count, out int mazes) && mazes > 0 && int.TryParse(first, out int seed) && seed >= 0:
        return MuJoCoBenchmark.Report(Console.Out, folder, mazes, seed);
    case ["kinds", var count, var level] when int.TryParse(count, out int trials) && trials > 0 && int.TryParse(level, out int noise):
        return KindsBenchmark.Report(Console.Out, trials, noise, inMuJoCo: false);
    case ["kinds", var count, "mujoco"] when int.TryParse(count, out int trials) && trials > 0:
        return KindsBenchmark.Report(Console.Out, trials, noise: 1, inMuJoCo: true);
    case ["corridors"]:
        return KindsBenchmark.ReportCorridors(Console.Out);
    case ["arcs"]:
        return ArcBenchmark.Report(Console.Out);
    case ["diagnosis"]:
        return DiagnosisBenchmark.Report(Console.Out, seeds: 100, firstSeed: 2000);
    case ["diagnosis", var count, var first] when int.TryParse(count, out int seeds) && int.TryParse(first, out int seed) && seed >= 0:
        return DiagnosisBenchmark.Report(Console.Out, seeds, seed);
    case ["misread", var folder]:
        return MisreadBenchmark.Report(Console.Out, folder);
    case ["load", var count] when int.TryParse(count, out int robots) && robots is >= 10 and <= 10_000:
        return await LoadBenchmark.ReportAsync(Console.Out, robots);
    default:
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(Settings).Assembly).Run(args, Settings.Config()).ToList();
        return summaries.Exists(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}
