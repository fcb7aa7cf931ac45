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
        return DrivingBenchmark.Report(Console.Out, folder);
    case ["misread", var folder]:
        return MisreadBenchmark.Report(Console.Out, folder);
    case ["load", var count] when int.TryParse(count, out int robots) && robots is >= 10 and <= 10_000:
        return await LoadBenchmark.ReportAsync(Console.Out, robots);
    default:
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(Settings).Assembly).Run(args, Settings.Config()).ToList();
        return summaries.Exists(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}
