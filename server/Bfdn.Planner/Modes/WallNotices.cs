namespace Bfdn.Planner.Modes;

/// <summary>A mission's notices about walls. Corrections are kept apart, so that harmless doubts do not crowd them out.</summary>
public sealed class WallNotices
{
    private const int MostKept = 20;

    private readonly Queue<WallNotice> _recent = [];
    private readonly Queue<WallNotice> _corrections = [];
    private readonly int[] _counts = new int[Enum.GetValues<WallEvent>().Length];

    /// <summary>The last few of any kind, oldest first.</summary>
    public IReadOnlyCollection<WallNotice> Recent => _recent;

    public IReadOnlyCollection<WallNotice> Corrections => _corrections;

    /// <summary>How many there have been of each kind, in a sentence. Empty with none.</summary>
    public override string ToString() => _recent.Count == 0
        ? ""
        : $"In all: {Count(WallEvent.Corrected, "correction")} of the map, {Count(WallEvent.Disputed, "disputed reading")} "
            + $"and {Count(WallEvent.Blocked, "blocked move")}.";

    internal void Add(WallNotice notice)
    {
        _counts[(int)notice.What]++;
        Keep(_recent, notice);
        if (notice.What == WallEvent.Corrected)
        {
            Keep(_corrections, notice);
        }
    }

    private static void Keep(Queue<WallNotice> latest, WallNotice notice)
    {
        latest.Enqueue(notice);
        if (latest.Count > MostKept)
        {
            latest.Dequeue();
        }
    }

    private string Count(WallEvent what, string noun) => $"{_counts[(int)what]:N0} {noun}{(_counts[(int)what] == 1 ? "" : "s")}";
}
