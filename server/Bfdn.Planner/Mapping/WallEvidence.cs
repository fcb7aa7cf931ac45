using System.Runtime.InteropServices;
using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>
/// What robots have read of each side between two cells, and what is believed of it. A side's score is its readings as a
/// wall less its readings as a gap, kept between −<see cref="Sure"/> and <see cref="Sure"/>, so that old readings cannot
/// outvote a wall that has been moved. A side is settled when its score backs what is believed.
/// </summary>
internal sealed class WallEvidence(WallConfirmation policy)
{
    /// <summary>The score of a wall that has been seen twice alike.</summary>
    public const int Sure = 2;

    /// <summary>By the north or east side of a cell.</summary>
    private readonly Dictionary<CellSide, Entry> _sides = [];

    private readonly Dictionary<CellSide, int> _unsettled = [];

    /// <summary>The sides that were known when the journal was resumed, until they are all forgotten.</summary>
    private readonly HashSet<CellSide> _resumed = [];

    /// <summary>Whether one reading is too few.</summary>
    public bool IsConfirming { get; private set; } = policy == WallConfirmation.Always;

    /// <summary>The score that settles a wall.</summary>
    public int Needed => IsConfirming ? Sure : 1;

    public IReadOnlyCollection<CellSide> Unsettled => _unsettled.Keys;

    /// <summary>Goes up whenever anything here may have changed.</summary>
    [field: NotState]
    public long Version { get; private set; }

    /// <summary>Some of it is from before a restart.</summary>
    public bool WasResumed => _resumed.Count > 0;

    public int Score(CellSide side) => Get(side).Score;

    /// <summary>A side that nobody has read counts as a wall.</summary>
    public bool IsWall(CellSide side) => !Get(side).IsOpen;

    public bool IsSettled(CellSide side) => Backs(Get(side));

    /// <summary>A robot has driven through it, and it has not been found walled since.</summary>
    public bool WasCrossed(CellSide side) => Get(side).Crossed;

    /// <summary>One bit for each side of a cell that is believed to be a wall.</summary>
    public int Walls((int X, int Y) cell)
    {
        int walls = 0;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            walls |= IsWall(new CellSide(cell, side)) ? 1 << side : 0;
        }

        return walls;
    }

    /// <summary>Readings can err, so from now on every wall needs two, unless the operator has said otherwise.</summary>
    public void ExpectErrors() => SetConfirming(policy != WallConfirmation.Never);

    /// <summary>Walls that were read once count as settled.</summary>
    public void AcceptSingleReadings() => SetConfirming(false);

    /// <summary>Enters the readings of one visit.</summary>
    /// <param name="net">Those as a wall, less those as a gap.</param>
    /// <param name="cautious">Believe a wall at once, for the robot cannot safely drive at one.</param>
    public Change Add(CellSide side, int net, bool cautious)
    {
        Entry entry = Get(side);
        int score = Math.Clamp(entry.Score + net, -Sure, Sure);
        bool open = net switch
        {
            > 0 => entry.IsOpen && !cautious && score < Needed,
            < 0 => entry.IsOpen || score < 0,
            _ => entry.IsOpen,
        };
        return Set(side, new Entry((sbyte)score, open, entry.Crossed && score < Sure));
    }

    /// <summary>A robot has driven through it, which no wall allows.</summary>
    public Change Cross(CellSide side) => Set(side, new Entry(-Sure, IsOpen: true, Crossed: true));

    /// <summary>A robot could not drive through it. That outweighs all readings as a gap, but a hand may have been in the way.</summary>
    public Change Block(CellSide side)
    {
        Entry entry = Get(side);
        int score = Math.Clamp(entry.Score + 1, 1, Sure);
        return Set(side, new Entry((sbyte)score, entry.IsOpen && score < Sure, entry.Crossed && score < Sure));
    }

    /// <summary>Forgets the readings of a side, and takes it for a wall until there are new ones.</summary>
    public Change Close(CellSide side) => Set(side, Get(side) with { Score = 0, IsOpen = false });

    /// <summary>Forgets the readings of a side. What is believed stays until there are new ones.</summary>
    public void Forget(CellSide side) => Set(side, Get(side) with { Score = 0, Crossed = false });

    /// <summary>Makes a side need at least one more reading.</summary>
    public void Doubt(CellSide side)
    {
        Entry entry = Get(side);
        Set(side, entry with { Score = (sbyte)Math.Clamp(entry.Score, 1 - Needed, Needed - 1) });
    }

    public void DoubtAll() => Array.ForEach([.. _sides.Keys], Doubt);

    public void ForgetAll()
    {
        _resumed.Clear();
        Array.ForEach([.. _sides.Keys], Forget);
    }

    /// <summary>All that has been read so far is from before a restart.</summary>
    public void NoteResumed() => _resumed.UnionWith(_sides.Keys);

    private static CellSide Key(CellSide side) => side.Side is Compass.North or Compass.East ? side : side.Reversed;

    private Entry Get(CellSide side) => _sides.GetValueOrDefault(Key(side));

    private bool Backs(Entry entry) => (entry.IsOpen ? -entry.Score : entry.Score) >= Needed;

    private Change Set(CellSide side, Entry entry)
    {
        side = Key(side);
        ref Entry stored = ref CollectionsMarshal.GetValueRefOrAddDefault(_sides, side, out _);
        var change = new Change(
            WasWall: !stored.IsOpen, IsWall: !entry.IsOpen, NoLongerCrossed: stored.Crossed && !entry.Crossed,
            ContradictsResumed: (stored.IsOpen ? entry.Score > stored.Score : entry.Score < stored.Score) && _resumed.Contains(side));
        stored = entry;
        Version++;
        if (!Backs(entry))
        {
            _unsettled[side] = entry.Score;
        }
        else if (_unsettled.Count > 0)
        {
            _unsettled.Remove(side);
        }

        return change;
    }

    private void SetConfirming(bool confirming)
    {
        if (IsConfirming != confirming)
        {
            IsConfirming = confirming;
            Array.ForEach([.. _sides.Keys], side => Set(side, _sides[side]));
        }
    }

    /// <summary>What new evidence did to what is believed of a side.</summary>
    public readonly record struct Change(bool WasWall, bool IsWall, bool NoLongerCrossed, bool ContradictsResumed);

    private readonly record struct Entry(sbyte Score, bool IsOpen, bool Crossed);
}
