using Bfdn.Planner.Sessions;

namespace Bfdn.Planner.Hosting;

/// <summary>Why a message never reached the planner.</summary>
internal enum Turnback
{
    Oversized,

    /// <summary>The inbox, or the sender's share of it, was full.</summary>
    Flood,
}

/// <summary>What the host has done since it started. Any thread may count and read.</summary>
internal sealed class Tally
{
    private readonly long[] _verdicts = new long[Enum.GetValues<Verdict>().Length];
    private readonly long[] _turnbacks = new long[Enum.GetValues<Turnback>().Length];

    /// <summary>Written by the planner's thread alone, as are the two below.</summary>
    public long Commits { get; set; }

    public TimeSpan CommitTime { get; set; }

    public long RepliesDropped { get; set; }

    /// <summary>Messages that no sound robot sends.</summary>
    public long Bad => this[Verdict.Malformed] + this[Verdict.Impossible] + this[Turnback.Oversized] + this[Turnback.Flood];

    public long this[Verdict verdict] => Interlocked.Read(ref _verdicts[(int)verdict]);

    public long this[Turnback reason] => Interlocked.Read(ref _turnbacks[(int)reason]);

    public void Count(Verdict verdict) => Interlocked.Increment(ref _verdicts[(int)verdict]);

    public void Count(Turnback reason) => Interlocked.Increment(ref _turnbacks[(int)reason]);

    /// <summary>Every message received, under the word for what became of it.</summary>
    public Dictionary<string, long> Messages() => Enum.GetValues<Verdict>().Select(verdict => (Word(verdict), this[verdict]))
        .Concat(Enum.GetValues<Turnback>().Select(reason => (Word(reason), this[reason]))).ToDictionary();

    public static string Word(Enum value) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
