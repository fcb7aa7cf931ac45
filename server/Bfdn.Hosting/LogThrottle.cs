namespace Bfdn.Hosting;

/// <summary>Lets one line into the log every ten seconds, where strangers decide how often there is something to say.</summary>
internal sealed class LogThrottle
{
    private const int EveryMs = 10_000;

    private long _opensAt;

    public bool TryPass()
    {
        (long now, long opensAt) = (Environment.TickCount64, Interlocked.Read(ref _opensAt));
        return now >= opensAt && Interlocked.CompareExchange(ref _opensAt, now + EveryMs, opensAt) == opensAt;
    }
}
