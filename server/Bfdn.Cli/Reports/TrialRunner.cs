using Bfdn.Emulator.Comparing;
using Spectre.Console;

namespace Bfdn.Cli.Reports;

/// <summary>Runs missions in parallel, with a bar on standard error where that is a screen.</summary>
internal static class TrialRunner
{
    public static Task RunAsync(IReadOnlyList<Trial> trials, int jobs, Terminal terminal, CancellationToken cancel)
    {
        return !terminal.ErrorIsScreen
            ? RunAll(() => { })
            : terminal.RichError().Progress().AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
                .StartAsync(context =>
                {
                    ProgressTask bar = context.AddTask($"{trials.Count:N0} missions", maxValue: trials.Count);
                    return RunAll(() => bar.Increment(1));
                });

        // The largest go first, so that none is left to run alone at the end.
        Task RunAll(Action afterEach) => Parallel.ForEachAsync(
            trials.OrderByDescending(trial => (long)trial.Loaded.World.NodeCount * trial.Setup.Robots),
            new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancel },
            (trial, stop) =>
            {
                trial.Run(stop);
                afterEach();
                return ValueTask.CompletedTask;
            });
    }
}
