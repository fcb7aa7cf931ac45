using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>
/// What robots have read of each side between two cells, and what is believed of it. A side's score is its readings as a
/// wall less its readings as a gap, kept between −<see cref="Sure"/> and <see cref="Sure"/>, so that old readings cannot
/// outvote a wall that has been moved. The score decides what is believed. A side is settled when its score backs that and, once
/// readings have disagreed, its margin does too. The margin counts in the same way, up to what the <see cref="ErrorRate"/> may ask for.
/// </summary>
internal sealed class WallEvidence(WallConfirmation policy)
{
    /// <summary>The score of a wall that has been seen twice alike.</summary>
    public const int Sure = 2;

    private readonly SideGrid<Entry> _sides = new();

    /// <summary>No decision depends on these until readings disagree.</summary>
    [NotState]
    private readonly SideGrid<sbyte> _margins = new();

    private readonly ErrorRate _errors = new();

    /// <summary>By the north or east side of a cell.</summary>
    private readonly Dictionary<CellSide, int> _unsettled = [];

    /// <summary>The sides that were known when the journal was resumed, until they are all forgotten.</summary>
    private readonly HashSet<CellSide> _resumed = [];

    private int _known;

    /// <summary>Whether one reading is too few.</summary>
    public bool IsConfirming { get; private set; } = policy == WallConfirmation.Always;

    /// <summary>The score that settles a wall.</summary>
    public int Needed => IsConfirming ? Sure : 1;

    /// <summary>The margin that settles a wall, if that takes more than a score; else 0.</summary>
    public int NeededMargin => IsConfirming && _errors.Needed > Sure ? _errors.Needed : 0;

    /// <summary>The margin for which a robot goes on looking, if that takes more than a score; else 0.</summary>
    public int WantedMargin => _errors.Wanted > Sure ? _errors.Wanted : 0;

    /// <summary>What is known of the lengths of corridors.</summary>
    public CountEvidence Counts => field ??= new CountEvidence(this);

    public IReadOnlyCollection<CellSide> Unsettled => _unsettled.Keys;

    /// <summary>Goes up whenever anything here may have changed.</summary>
    [field: NotState]
    public long Version { get; private set; }

    /// <summary>Some of it is from before a restart.</summary>
    public bool WasResumed => _resumed.Count > 0;

    public int Score(CellSide side) => Get(side).Score;

    /// <summary>A lead beyond what is wanted does not count against a new reading, so a moved wall is soon believed.</summary>
    public int Margin(CellSide side) => Math.Clamp(_margins[side], -_errors.Wanted, _errors.Wanted);

    /// <summary>A side that nobody has read counts as a wall.</summary>
    public bool IsWall(CellSide side) => !Get(side).IsOpen;

    public bool IsSettled(CellSide side) => Backs(side, Get(side));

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

    /// <summary>Whether nothing here would change if a robot drove into a cell by a side, and read these walls.</summary>
    public bool IsNoNews((int X, int Y) cell, int wayIn, int walls)
    {
        // Without a branch, for walls cannot be predicted.
        int differences = 0;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            differences |= Get(new CellSide(cell, side)).Score ^ ((((walls >> side) & 1) * 2 * Sure) - Sure);
        }

        return differences == 0 && !IsConfirming && _unsettled.Count == 0 && WasCrossed(new CellSide(cell, wayIn));
    }

    /// <summary>Readings can err, so from now on every wall needs two, unless the operator has said otherwise.</summary>
    public void ExpectErrors() => SetConfirming(policy != WallConfirmation.Never);

    /// <summary>Walls that were read once count as settled.</summary>
    public void AcceptSingleReadings() => SetConfirming(false);

    /// <summary>Walls that were read twice alike count as settled, until more readings are counted.</summary>
    public void SuspendMargin()
    {
        _errors.Suspend();
        FindUnsettled();
    }

    /// <summary>Counts the readings of one visit, each of one side, and those of them that went against the earlier ones.</summary>
    public void CountReadings(int readings, int disagreements)
    {
        int needed = _errors.Needed;
        _errors.Add(readings, IsConfirming ? disagreements : 0, _known);
        if (_errors.Needed != needed)
        {
            FindUnsettled();
        }
    }

    /// <summary>Enters the readings of one visit.</summary>
    /// <param name="net">Those as a wall, less those as a gap.</param>
    /// <param name="cautious">Believe a wall at once, for the robot cannot safely drive at one.</param>
    /// <param name="netLooks">The same as <paramref name="net"/>, but with a look that was read twice counted once.</param>
    public Change Add(CellSide side, int net, bool cautious, int netLooks = 0)
    {
        Entry entry = Get(side);
        int score = Math.Clamp(entry.Score + net, -Sure, Sure);
        bool open = net switch
        {
            > 0 => entry.IsOpen && !cautious && score < Needed,
            < 0 => entry.IsOpen || score < 0,
            _ => entry.IsOpen,
        };
        var next = new Entry((sbyte)score, open, entry.Crossed && score < Sure);
        if (!IsConfirming && next == entry)
        {
            return new Change(!open, !open, NoLongerCrossed: false, ContradictsResumed: false);
        }

        return Set(side, next, (_margins[side] * netLooks < 0 ? Margin(side) : _margins[side]) + netLooks);
    }

    /// <summary>A robot has driven through it, which no wall allows.</summary>
    public Change Cross(CellSide side) => Set(side, new Entry(-Sure, IsOpen: true, Crossed: true), -ErrorRate.MostMargin);

    /// <summary>A robot could not drive through it. That outweighs all readings as a gap, but a hand may have been in the way.</summary>
    public Change Block(CellSide side)
    {
        Entry entry = Get(side);
        int score = Math.Clamp(entry.Score + 1, 1, Sure);
        int margin = score < Sure ? score : ErrorRate.MostMargin;
        return Set(side, new Entry((sbyte)score, entry.IsOpen && score < Sure, entry.Crossed && score < Sure), margin);
    }

    /// <summary>Forgets the readings of a side, and takes it for a wall until there are new ones.</summary>
    public Change Close(CellSide side) => Set(side, Get(side) with { Score = 0, IsOpen = false }, 0);

    /// <summary>Forgets the readings of a side. What is believed stays until there are new ones.</summary>
    public void Forget(CellSide side) => Set(side, Get(side) with { Score = 0, Crossed = false }, 0);

    /// <summary>Makes a side need at least one more reading.</summary>
    public void Doubt(CellSide side)
    {
        Entry entry = Get(side);
        int score = Math.Clamp(entry.Score, 1 - Needed, Needed - 1);
        Set(side, entry with { Score = (sbyte)score }, Math.Clamp(_margins[side], 1 - _errors.Needed, _errors.Needed - 1));
    }

    public void DoubtAll() => Array.ForEach(Known(), Doubt);

    public void ForgetAll()
    {
        _resumed.Clear();
        Array.ForEach(Known(), Forget);
    }

    /// <summary>All that has been read so far is from before a restart.</summary>
    public void NoteResumed() => _resumed.UnionWith(Known());

    private static CellSide Key(CellSide side) => side.Side is Compass.North or Compass.East ? side : side.Reversed;

    private Entry Get(CellSide side) => _sides[side];

    private CellSide[] Known() => [.. _sides.Sides.Where(side => _sides[side].IsKnown)];

    private bool Backs(CellSide side, Entry entry) => (entry.IsOpen ? -entry.Score : entry.Score) >= Needed
        && (NeededMargin == 0 || (entry.IsOpen ? -_margins[side] : _margins[side]) >= NeededMargin);

    private Change Set(CellSide side, Entry entry, int margin)
    {
        side = Key(side);
        ref Entry stored = ref _sides[side];
        var change = new Change(
            WasWall: !stored.IsOpen, IsWall: !entry.IsOpen, NoLongerCrossed: stored.Crossed && !entry.Crossed,
            ContradictsResumed: (stored.IsOpen ? entry.Score > stored.Score : entry.Score < stored.Score) && _resumed.Contains(side));
        if (!IsConfirming && stored == entry && stored.IsKnown)
        {
            return change;
        }

        _known += stored.IsKnown ? 0 : 1;
        stored = entry with { IsKnown = true };
        _margins[side] = (sbyte)Math.Clamp(margin, -ErrorRate.MostMargin, ErrorRate.MostMargin);
        Review(side);
        return change;
    }

    private void Review(CellSide side)
    {
        Version++;
        if (!Backs(side, _sides[side]))
        {
            _unsettled[side] = _sides[side].Score;
        }
        else if (_unsettled.Count > 0)
        {
            _unsettled.Remove(side);
        }
    }

    private void FindUnsettled() => Array.ForEach(Known(), Review);

    private void SetConfirming(bool confirming)
    {
        if (IsConfirming != confirming)
        {
            IsConfirming = confirming;
            FindUnsettled();
        }
    }

    /// <summary>What new evidence did to what is believed of a side.</summary>
    public readonly record struct Change(bool WasWall, bool IsWall, bool NoLongerCrossed, bool ContradictsResumed);

    private readonly record struct Entry(sbyte Score, bool IsOpen, bool Crossed, bool IsKnown = true);
}
