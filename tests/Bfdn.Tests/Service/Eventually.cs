using Microsoft.Extensions.Time.Testing;

namespace Bfdn.Tests.Service;

/// <summary>Waits for a condition. The limit only turns a hang into a failure, so it is far beyond what a loaded machine needs.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    public static Task True(Func<bool> condition, string what) => True(() => Task.FromResult(condition()), what);

    /// <summary>Runs a clock forward a step at each look, which leaves other threads and the network time to follow.</summary>
    public static Task AdvanceUntilAsync(this FakeTimeProvider time, Func<bool> condition, string what, int stepMs = 100) => True(
        () =>
        {
            time.Advance(TimeSpan.FromMilliseconds(stepMs));
            return condition();
        },
        what);

    public static async Task True(Func<Task<bool>> condition, string what)
    {
        using var limit = new CancellationTokenSource(Limit);
        while (!await condition())
        {
            Assert.IsFalse(limit.IsCancellationRequested, $"Gave up waiting: {what}.");
            await Task.Delay(25);
        }
    }
}
