using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>
/// Which corridors may have been miscounted. A robot that ends a long straight with no landmark says when its count may be a cell
/// out. Doubtful counts that agree prove nothing, for the same wheels err alike each time. Only a robot that drives the whole
/// corridor without doubt settles it.
/// </summary>
internal sealed class CountEvidence(WallEvidence walls)
{
    /// <summary>A robot voices its doubt at most this many moves after a corridor's last cell.</summary>
    private const int LatestDoubt = 2;

    /// <summary>Sure counts of shorter corridors are not kept.</summary>
    private const int ShortestKept = 8;

    private readonly Dictionary<int, Straight> _straights = [];

    /// <summary>By robot, if it has passed cells since its last visit: the straights that have ended meanwhile.</summary>
    private readonly Dictionary<int, List<Straight>> _passed = [];
    private readonly HashSet<Corridor> _sure = [];
    private readonly List<Corridor> _doubtful = [];
    private readonly HashSet<Corridor> _checked = [];

    /// <summary>Each as the map had it when the doubt arose.</summary>
    public IReadOnlyList<Corridor> Doubtful => _doubtful;

    /// <summary>A doubtful corridor that no robot has yet been sent to count again, or null. Each is given out once.</summary>
    public Corridor? TakeUnchecked() => _doubtful.Where(_checked.Add).Select(corridor => (Corridor?)corridor).FirstOrDefault();

    /// <summary>A robot has driven into a cell, and will say only at its next visit whether it doubts its count.</summary>
    public void Pass(int robot, (int X, int Y) cell)
    {
        if (_straights.TryGetValue(robot, out Straight before))
        {
            _passed[robot] = [.. _passed.GetValueOrDefault(robot, []), .. before.LeadsOnTo(cell) ? [] : new[] { before }];
            _straights[robot] = before.LeadsOnTo(cell) ? before with { To = cell } : new Straight(before.To, cell);
        }
    }

    /// <summary>Follows a robot that counts by its wheels. Call it once its readings of the cell are evidence.</summary>
    /// <param name="doubts">It has voiced a doubt since the last call.</param>
    public void Follow(int robot, (int X, int Y) cell, bool doubts, bool wasPutDown = false)
    {
        bool hasPassed = _passed.Remove(robot, out List<Straight>? ended) && !wasPutDown;
        Straight before = wasPutDown ? new Straight(cell, cell) : _straights.GetValueOrDefault(robot, new Straight(cell, cell));
        bool hasTurned = cell != before.To && !before.LeadsOnTo(cell);
        Straight now = hasTurned ? new Straight(before.To, cell) : before with { To = cell };

        // A robot that is not next to its last cell was carried.
        now = hasTurned && now.Moves > 1 ? new Straight(cell, cell) : now;
        ended = [.. hasPassed ? ended! : [], .. hasTurned && (doubts || now.Moves == 1) ? new[] { before } : []];
        if (doubts)
        {
            Straight longest = ended.Prepend(now).MaxBy(straight => straight.Moves);
            Doubt(longest, hasPassed ? longest.Moves : LatestDoubt);
        }
        else
        {
            ended.FindAll(straight => !straight.WasDoubted).ForEach(Trust);
        }

        _straights[robot] = now with { WasDoubted = now.WasDoubted || (doubts && !hasTurned) };
    }

    /// <param name="reach">How many moves before the straight's end the corridor may have ended.</param>
    private void Doubt(Straight straight, int reach)
    {
        Corridor longest = Enumerable.Range(0, Math.Min(reach, straight.Moves) + 1)
            .Select(back => Corridor.Through(straight.CellAt(straight.Moves - back), straight.Heading, walls))
            .MaxBy(corridor => corridor.Cells);
        if (!_sure.Contains(longest) && !_doubtful.Contains(longest))
        {
            _doubtful.Add(longest);
        }
    }

    private void Trust(Straight straight)
    {
        for (int move = 0; move <= straight.Moves && (straight.Moves + 1 >= ShortestKept || _doubtful.Count > 0); move++)
        {
            (int X, int Y) cell = straight.CellAt(move);
            if (move % (ShortestKept / 2) != 0 && !_doubtful.Exists(doubtful => doubtful.Middle == cell))
            {
                continue;
            }

            var corridor = Corridor.Through(cell, straight.Heading, walls);
            if (straight.Contains(corridor.From) && straight.Contains(corridor.To))
            {
                Settle(corridor, cell, straight.Heading & 1);
            }
        }
    }

    private void Settle(Corridor corridor, (int X, int Y) cell, int along)
    {
        bool IsSettled(Corridor doubtful) => doubtful.Middle == cell && (doubtful.Along == along || doubtful.Cells == 1);

        // If the doubtful count was wrong, all that was read beyond the corridor lies in the wrong cells.
        if (_doubtful.Exists(doubtful => IsSettled(doubtful) && doubtful != corridor))
        {
            _sure.Clear();
            walls.ForgetAll();
        }

        _doubtful.RemoveAll(IsSettled);
        _sure.Add(corridor);
    }

    /// <summary>The moves that a robot has made since it last turned.</summary>
    private readonly record struct Straight((int X, int Y) From, (int X, int Y) To, bool WasDoubted = false)
    {
        public int Moves => Math.Abs(To.X - From.X) + Math.Abs(To.Y - From.Y);

        public int Heading => To.X > From.X ? Compass.East : To.X < From.X ? Compass.West : To.Y < From.Y ? Compass.South : Compass.North;

        public (int X, int Y) CellAt(int move) => (From.X + (move * Compass.StepX(Heading)), From.Y + (move * Compass.StepY(Heading)));

        public bool LeadsOnTo((int X, int Y) cell) => Moves > 0 && cell == CellAt(Moves + 1);

        public bool Contains((int X, int Y) cell) =>
            Math.Abs(cell.X - From.X) + Math.Abs(cell.Y - From.Y) + Math.Abs(To.X - cell.X) + Math.Abs(To.Y - cell.Y) == Moves;
    }
}
