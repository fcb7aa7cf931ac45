using Bfdn.Planner.Sessions;

namespace Bfdn.Hosting.Service;

/// <summary>Why a message never reached the planner.</summary>
public enum DropReason
{
    Oversized,

    /// <summary>The queue, or the sender's share of it, was full.</summary>
    Flood,
}

/// <summary>What the host has done since it started. Any thread may count and read.</summary>
public sealed class HostCounters
{
    private readonly long[] _outcomes = new long[Enum.GetValues<RequestOutcome>().Length];
    private readonly long[] _drops = new long[Enum.GetValues<DropReason>().Length];

    /// <summary>Written by the planner's thread alone, as are the two below.</summary>
    public long Commits { get; set; }

    public TimeSpan CommitTime { get; set; }

    public long RepliesDropped { get; set; }

    /// <summary>Messages that no sound robot sends.</summary>
    public long Bad =>
        this[RequestOutcome.Malformed] + this[RequestOutcome.Impossible] + this[DropReason.Oversized] + this[DropReason.Flood];

    public long this[RequestOutcome outcome] => Interlocked.Read(ref _outcomes[(int)outcome]);

    public long this[DropReason reason] => Interlocked.Read(ref _drops[(int)reason]);

    public void Count(RequestOutcome outcome) => Interlocked.Increment(ref _outcomes[(int)outcome]);

    public void Count(DropReason reason) => Interlocked.Increment(ref _drops[(int)reason]);

    /// <summary>Every message received, under the word for what became of it.</summary>
    public Dictionary<string, long> Messages() => Enum.GetValues<RequestOutcome>().Select(outcome => (outcome.ToWord(), this[outcome]))
        .Concat(Enum.GetValues<DropReason>().Select(reason => (reason.ToWord(), this[reason]))).ToDictionary();
}
