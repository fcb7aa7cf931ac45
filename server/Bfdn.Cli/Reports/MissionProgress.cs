using Bfdn.Emulator.LockStep;
using Spectre.Console;

namespace Bfdn.Cli.Reports;

/// <summary>A bar on standard error, for a mission that takes long enough to need one.</summary>
internal static class MissionProgress
{
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    public static async Task ShowAsync(Terminal terminal, IEmulatedMission mission, Task play)
    {
        if (terminal.ErrorIsScreen && await Task.WhenAny(play, Task.Delay(Quiet)) != play)
        {
            await terminal.RichError().Progress().AutoClear(true)
                .Columns(new ProgressBarColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn())
                .StartAsync(async context =>
                {
                    int nodes = mission.Setup.World.NodeCount;

                    // One more than the nodes, so that the bar is not done while robots are on their way home.
                    ProgressTask bar = context.AddTask("starting", maxValue: nodes + 1);
                    while (await Task.WhenAny(play, Task.Delay(Refresh)) != play)
                    {
                        bar.Value = mission.Referee.Visited;
                        bar.Description = $"{(mission is LockStepMission rounds ? $"round {rounds.Round:N0}: " : "")}"
                            + $"{mission.Referee.Visited:N0} of {nodes:N0} nodes";
                    }
                });
        }

        await play;
    }
}
