using Bfdn.Planner.Strategies.Frontier;

namespace Bfdn.Emulator.Mms;

/// <summary>The score as mms keeps it. A run starts with a move out of 0,0, and ends when a move ends in the goal.</summary>
public sealed class MmsScore
{
    /// <summary>What a reset adds to the next run.</summary>
    private const int ResetPenalty = 15;

    private int _run;
    private int _penalty;

    /// <summary>The cost of all turns and moves.</summary>
    public int Total { get; private set; }

    /// <summary>Null until the goal has been reached.</summary>
    public int? BestRun { get; private set; }

    /// <summary>Lower is better. Null until the goal has been reached.</summary>
    public double? Value => BestRun + Math.Round(Total * (double)MouseStrategy.ShareOfTotal, 1);

    internal bool IsInRun { get; private set; }

    internal void Turn() => Add(1);

    internal void Move(int cells, bool fromStart, bool toGoal)
    {
        if (fromStart)
        {
            IsInRun = true;
            _run = 0;
            Add(_penalty);
            _penalty = 0;
        }

        Add(cells + 1);
        if (toGoal && IsInRun)
        {
            BestRun = Math.Min(_run, BestRun ?? _run);
            IsInRun = false;
        }
    }

    internal void Reset()
    {
        _penalty = ResetPenalty;
        IsInRun = false;
    }

    private void Add(int cost)
    {
        Total += cost;
        _run += cost;
    }
}
