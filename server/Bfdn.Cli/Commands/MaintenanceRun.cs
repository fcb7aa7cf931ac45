using Bfdn.Cli.Reports;
using Bfdn.Hosting.Service;
using Bfdn.Planner.Sessions;

namespace Bfdn.Cli.Commands;

/// <summary>Gives a robot an order to test, calibrate or configure itself, and follows the planner's status until it has ended.</summary>
/// <param name="ask">Gives the planner an order, or with null none, and returns its status.</param>
/// <param name="time">Paces the polling.</param>
internal sealed class MaintenanceRun(Func<OperatorOrder?, Task<MissionStatus>> ask, TimeProvider time)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    /// <summary>Long enough for the robot's next report, if the first was lost.</summary>
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(12);

    private static readonly TimeSpan TestLimit = TimeSpan.FromMinutes(10);

    /// <summary>Returns the exit status.</summary>
    public async Task<int> ReportAsync(OperatorOrder order, Terminal terminal, bool json, CancellationToken cancel)
    {
        RobotHealth? HealthIn(MissionStatus status) => status.Fleet.FirstOrDefault(robot => robot.Name == order.Target)?.Health;

        int before = HealthIn(await ask(null))?.Outcomes ?? 0;
        MissionStatus status = await ask(order);
        long start = time.GetTimestamp();
        bool begun = false;
        for (; HealthIn(status) is { } health; status = await ask(null))
        {
            if (health.Outcomes > before && health.Outcome is not null)
            {
                return await EndAsync(terminal, json ? status : null, $"{order.Target}: {health.Outcome}.", health.Failed);
            }

            if (health.Testing && !begun)
            {
                begun = true;
                await terminal.Error.WriteLineAsync($"Robot {order.Target} has begun. Its button stops it.");
            }

            if (time.GetElapsedTime(start) > (begun ? TestLimit : AnswerLimit))
            {
                break;
            }

            await Task.Delay(Poll, time, cancel);
        }

        string silence = $"Robot {order.Target} gave no outcome. It may be off, out of range or rebooted.";
        return await EndAsync(terminal, json ? status : null, silence, failed: true);
    }

    private static async Task<int> EndAsync(Terminal terminal, MissionStatus? asJson, string outcome, bool failed)
    {
        if (asJson is not null)
        {
            StatusReport.WriteJson(terminal.Out, asJson);
        }

        await (asJson is null ? terminal.Out : terminal.Error).WriteLineAsync(outcome);
        return failed ? ExitCode.Incomplete : ExitCode.Complete;
    }
}
