using System.Runtime.CompilerServices;
using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>What probably lies behind a frontier cell.</summary>
/// <param name="Share">In proportion to the unvisited cells that will be reached through it.</param>
/// <param name="Region">A frontier that stands for all that border the same patch of unvisited cells.</param>
/// <param name="RegionSize">The cells of that patch.</param>
/// <param name="IsPocket">It is the only way into that patch.</param>
/// <param name="WaysOn">Its sides that may lead to other unvisited cells.</param>
/// <param name="OnRim">It lies along the outer wall, where corridors tend to run far.</param>
internal readonly record struct Prospect(float Share, int Region, int RegionSize, bool IsPocket, int WaysOn, bool OnRim);

/// <summary>
/// The unvisited cells of a grid, shared out among the frontiers. Complete the maze with a uniformly random spanning forest
/// rooted at the frontiers: a cell then hangs from the frontier that a random walk from it meets first (Wilson's algorithm).
/// So the mean over all completions needs no samples. It is the current that leaves at each frontier when one unit enters
/// at every unvisited cell, and a few Gauss-Seidel sweeps from the last answer keep that up to date.
/// </summary>
internal sealed class Hinterland(Chart chart, Roads roads)
{
    /// <summary>The most cells in one survey, beside the frontiers it starts from: a whole half-size maze.</summary>
    private const int Budget = 1024;

    /// <summary>Conductances, against 1 between cells. The leak makes cells more than about ten away count for little.</summary>
    private const float Drain = 2, Leak = 0.01f;

    /// <summary>The lot that stands for a wall. Its potential stays 0.</summary>
    private const int Nowhere = 0;

    private readonly Outline _outline = new();
    private readonly Dictionary<long, int> _byCell = [];
    private readonly List<int> _lotOfPlace = [];
    private Lot[] _lots = new Lot[256];
    private float[] _potential = new float[256];
    private Surveyed[] _surveyed = new Surveyed[64];
    private int _count;
    private int _nodesSeen;
    private long _survey;

    /// <summary>Looks at the unvisited cells nearest to these frontiers.</summary>
    public void Survey(List<int> frontiers)
    {
        CatchUp();
        (_count, _survey) = (0, _survey + 1);
        Growth.Ensure(ref _surveyed, frontiers.Count + Budget);
        foreach (int place in frontiers)
        {
            Enlist(_lotOfPlace[place], _count);
        }

        for (int next = 0; next < _count; next++)
        {
            Connect(next, room: frontiers.Count + Budget);
        }

        Sweep(backwards: false, overshoot: 1.4f);
        Sweep(backwards: true, overshoot: 1.4f);
        Sweep(backwards: false, overshoot: 1);
    }

    /// <summary>For the frontier at this index of the last survey. Its region is such an index too.</summary>
    public Prospect ProspectOf(int index)
    {
        (int lot, int region) = (_surveyed[index].Lot, RegionOf(index));
        int waysOn = Ports.GridDegree - ((ReadOnlySpan<int>)_surveyed[index].Ways).Count(Nowhere);
        bool onRim = _outline.Clearance(_lots[lot].Cell) == 0;
        return new Prospect(_potential[lot], region, _surveyed[region].Size, _surveyed[region].Doors == 1, waysOn, onRim);
    }

    private void CatchUp()
    {
        while (_lotOfPlace.Count < roads.Count)
        {
            int lot = LotAt(roads.Cell(_lotOfPlace.Count));
            _lots[lot].Place = _lotOfPlace.Count;
            _lotOfPlace.Add(lot);
            _outline.NoteKnown(_lots[lot].Cell);
        }

        for (; _nodesSeen < chart.Count; _nodesSeen++)
        {
            _lots[_lotOfPlace[roads.PlaceOf(_nodesSeen)]].Visited = true;
            _outline.NoteVisited(chart.Cell(_nodesSeen));
        }

        _outline.Guess();
    }

    private int LotAt((int X, int Y) cell)
    {
        long key = Chart.CellKey(cell.X, cell.Y);
        if (!_byCell.TryGetValue(key, out int lot))
        {
            _byCell[key] = lot = _byCell.Count + 1;
            Growth.Ensure(ref _lots, lot + 1);
            Growth.Ensure(ref _potential, lot + 1);
            _lots[lot] = new Lot { Cell = cell, Place = Chart.None };
        }

        return lot;
    }

    private int Beside(int lot, int side)
    {
        if (_lots[lot].Beside[side] == Nowhere)
        {
            int found = LotAt((_lots[lot].Cell.X + Compass.StepX(side), _lots[lot].Cell.Y + Compass.StepY(side)));
            _lots[lot].Beside[side] = found;
        }

        return _lots[lot].Beside[side];
    }

    private void Enlist(int lot, int region)
    {
        (_lots[lot].Survey, _lots[lot].Index) = (_survey, _count);
        _surveyed[_count++] = new Surveyed { Lot = lot, Region = region };
        _surveyed[region].Size++;
        _surveyed[region].Doors += _lots[lot].Place == Chart.None ? 0 : 1;
    }

    private void Connect(int index, int room)
    {
        (int lot, int region) = (_surveyed[index].Lot, RegionOf(index));
        bool isFrontier = _lots[lot].Place != Chart.None;
        float conductance = isFrontier ? Leak + Drain : Leak;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            int next = Beside(lot, side);
            ref Lot far = ref _lots[next];
            if (far.Visited || (far.Survey != _survey && _outline.Clearance(far.Cell) < 0))
            {
                continue;
            }

            if (far.Survey == _survey)
            {
                region = Merge(region, RegionOf(far.Index));
            }
            else if (_count < room)
            {
                Enlist(next, region);
            }

            if (!isFrontier || far.Place == Chart.None || !WouldFreeAPost(lot, side, next))
            {
                _surveyed[index].Ways[side] = next;
                conductance++;
            }
        }

        _surveyed[index].Resistance = 1 / conductance;
    }

    /// <summary>In a maze nearly every post touches a wall, so after three open sides round one the fourth is a wall.</summary>
    private bool WouldFreeAPost(int lot, int side, int next)
    {
        return !roads.IsOpenFloor && (OpenRound(side ^ 1) || OpenRound(side ^ 3));

        bool OpenRound(int across) => roads.HasRoad(_lots[lot].Place, across) && roads.HasRoad(_lots[next].Place, across)
            && roads.HasRoad(_lots[Beside(lot, across)].Place, side);
    }

    private int RegionOf(int index)
    {
        while (_surveyed[index].Region != index)
        {
            index = _surveyed[index].Region = _surveyed[_surveyed[index].Region].Region;
        }

        return index;
    }

    private int Merge(int a, int b)
    {
        if (a != b)
        {
            _surveyed[b].Region = a;
            _surveyed[a].Size += _surveyed[b].Size;
            _surveyed[a].Doors += _surveyed[b].Doors;
        }

        return a;
    }

    private void Sweep(bool backwards, float overshoot)
    {
        float[] potential = _potential;
        for (int i = 0; i < _count; i++)
        {
            ref Surveyed cell = ref _surveyed[backwards ? _count - 1 - i : i];
            float inflow = 1 + potential[cell.Ways[0]] + potential[cell.Ways[1]]
                + potential[cell.Ways[2]] + potential[cell.Ways[3]];
            potential[cell.Lot] += overshoot * ((inflow * cell.Resistance) - potential[cell.Lot]);
        }
    }

    [InlineArray(Ports.GridDegree)]
    private struct BySide
    {
        private int _lot;
    }

    /// <summary>A cell that may or may not exist.</summary>
    private struct Lot
    {
        public (int X, int Y) Cell;
        public BySide Beside;
        public int Place;
        public bool Visited;

        /// <summary>The last survey that took it in, and where.</summary>
        public long Survey;
        public int Index;
    }

    private struct Surveyed
    {
        public int Lot;
        public BySide Ways;
        public float Resistance;

        /// <summary>A union-find forest, with the cells and the frontiers counted at each root.</summary>
        public int Region;
        public int Size;
        public int Doors;
    }
}
