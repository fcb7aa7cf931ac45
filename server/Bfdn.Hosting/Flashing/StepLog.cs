using System.Diagnostics;

namespace Bfdn.Hosting.Flashing;

/// <summary>Shows that a long step is under way: its name, a dot every two seconds, and at its end the time that it took.</summary>
public static class StepLog
{
    public static async Task<T> ShowAsync<T>(this TextWriter log, string step, Func<Task<T>> work)
    {
        var clock = Stopwatch.StartNew();
        await log.WriteAsync($"{step}...");
        Task<T> working = work();
        while (await Task.WhenAny(working, Task.Delay(TimeSpan.FromSeconds(2))) != working)
        {
            await log.WriteAsync('.');
        }

        await log.WriteLineAsync($" {clock.Elapsed.TotalSeconds:F0} s");
        return await working;
    }
}
