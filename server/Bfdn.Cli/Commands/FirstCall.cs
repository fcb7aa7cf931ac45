using System.Diagnostics;
using Bfdn.Hosting.Flashing;
using Bfdn.Hosting.Service;

namespace Bfdn.Cli.Commands;

/// <summary>Waits for a robot that has just been flashed to call the planner, and says what to look at if it does not.</summary>
/// <param name="askPlanner">Gives the planner's status, or throws an <see cref="InputException"/>.</param>
internal sealed class FirstCall(Func<Task<MissionStatus>> askPlanner, SettingsFile settings, TextWriter log)
{
    /// <summary>Time to start, to join Wi-Fi, and for the longest wait between two tries at the broker.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(45);

    /// <param name="name">Null if the chip did not give it. Then any robot that the planner had not heard of counts.</param>
    /// <param name="serve">The command that starts a planner for these settings.</param>
    public async Task<string> AwaitAsync(string? name, string serve, CancellationToken cancel)
    {
        var clock = Stopwatch.StartNew();
        string who = name ?? "the robot";
        try
        {
            MissionStatus status = await askPlanner();
            if (status.Mission != settings.Mission)
            {
                return $"The planner serves the mission '{status.Mission}', and {who} calls '{settings.Mission}'. Make them the same.";
            }

            HashSet<string> known = [.. status.Fleet.Select(robot => robot.Name)];
            return await log.ShowAsync($"Waiting for {who} to call the planner", async () =>
            {
                while (true)
                {
                    double sinceFlashed = clock.Elapsed.TotalSeconds;
                    status = await askPlanner();
                    RobotStatus? caller = status.Fleet.FirstOrDefault(robot => (name is null || robot.Name == name)
                        && (!known.Contains(robot.Name) || (name is not null && robot.SilentSeconds < sinceFlashed)));
                    if (caller is not null || clock.Elapsed >= Patience)
                    {
                        return caller is null ? Advice(who, status) : $"{caller.Name} has called the planner.";
                    }

                    await Task.Delay(TimeSpan.FromSeconds(0.25), cancel);
                }
            });
        }
        catch (InputException problem)
        {
            return $"Not waiting for {who} to call: {problem.Message}\nTo start a planner for it: {serve}";
        }
    }

    private string Advice(string who, MissionStatus status) => !status.BrokerConnected
        ? "The planner has no connection to its broker, so it can hear no robot. See its log."
        : $"""
            The planner has not heard from {who}. Press the board's reset button, and look at its light:
              a fast flicker            no Wi-Fi (it needs 2.4 GHz), no way to {settings.Host}:{settings.Port}, or a refused password.
                                        The planner must --listen on that address, and no firewall may stand in the way
              two seconds on, two off   it cannot run, as when a sensor is missing
              half a second on and off  it has reached a broker, but not this planner's
            Its console, at 921,600 baud, says which.
            """;
}
