using System.Diagnostics;

namespace Bfdn.Benchmarks.Load;

/// <summary>Answered requests a second, how long each took in milliseconds, and this process's CPU time for each in microseconds.</summary>
internal sealed record Measurement(double Rate, double P50, double P99, double Cpu)
{
    public override string ToString() => $"{Rate:N0} | {P50:0}, {P99:0} | {Cpu:0}";
}

/// <summary>Times each robot's requests. A robot has one in hand, so each needs one stopwatch.</summary>
internal sealed class Stopwatches(int robots)
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(6);

    private readonly long[] _askedAt = new long[robots];
    private readonly bool[] _answered = new bool[robots];
    private List<double> _times = [];

    public void Asked(int robot) => _askedAt[robot] = Stopwatch.GetTimestamp();

    public void Answered(int robot)
    {
        lock (_askedAt)
        {
            _answered[robot] = true;
            _times.Add(Stopwatch.GetElapsedTime(_askedAt[robot]).TotalMilliseconds);
        }
    }

    /// <summary>Waits until every robot has had an answer, and then measures the steady state.</summary>
    public async Task<Measurement> MeasureAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while (_answered.Contains(false))
        {
            await Task.Delay(100, patience.Token);
        }

        await Task.Delay(WarmUp);
        Take();
        (long start, TimeSpan cpu) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        await Task.Delay(Window);
        List<double> times = Take();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        cpu = Environment.CpuUsage.TotalTime - cpu;
        times.Sort();
        return new Measurement(
            times.Count / seconds, times[times.Count / 2], times[times.Count * 99 / 100], cpu.TotalMicroseconds / times.Count);
    }

    private List<double> Take()
    {
        lock (_askedAt)
        {
            return Interlocked.Exchange(ref _times, []);
        }
    }
}
