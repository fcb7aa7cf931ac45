namespace Bfdn.Hosting;

/// <summary>Lets one line into the log every ten seconds, where strangers decide how often there is something to say.</summary>
internal sealed class LogThrottle(TimeProvider time)
{
    private const int EveryMs = 10_000;

    private long _opensAt;

    public bool TryPass()
    {
        long now = (long)time.GetElapsedTime(0).TotalMilliseconds;
        long opensAt = Interlocked.Read(ref _opensAt);
        return now >= opensAt && Interlocked.CompareExchange(ref _opensAt, now + EveryMs, opensAt) == opensAt;
    }
}
