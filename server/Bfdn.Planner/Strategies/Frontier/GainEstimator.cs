using System.Runtime.CompilerServices;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>What probably lies behind a frontier cell.</summary>
/// <param name="Share">In proportion to the unvisited cells that will be reached through it.</param>
/// <param name="Region">A frontier that stands for all that border the same patch of unvisited cells.</param>
/// <param name="RegionSize">The cells of that patch.</param>
/// <param name="IsOnlyWayIn">It is the only way into that patch.</param>
/// <param name="WaysOn">Its sides that may lead to other unvisited cells.</param>
/// <param name="OnOuterWall">It lies along the outer wall, where corridors tend to run far.</param>
internal readonly record struct FrontierGain(float Share, int Region, int RegionSize, bool IsOnlyWayIn, int WaysOn, bool OnOuterWall);

/// <summary>
/// The unvisited cells of a grid, shared out among the frontiers. Complete the maze with a uniformly random spanning forest
/// rooted at the frontiers: a cell then hangs from the frontier that a random walk from it meets first (Wilson's algorithm).
/// So the mean over all completions needs no samples. It is the current that leaves at each frontier when one unit enters
/// at every unvisited cell, and a few Gauss-Seidel sweeps from the last answer keep that up to date.
/// </summary>
internal sealed class GainEstimator(Map map, NavigationGraph graph)
{
    /// <summary>The most cells in one estimate, beside the frontiers it starts from: a whole half-size maze.</summary>
    private const int Budget = 1024;

    /// <summary>Conductances, against 1 between cells. The leak makes cells more than about ten away count for little.</summary>
    private const float Drain = 2, Leak = 0.01f;

    /// <summary>The slot that stands for a wall. Its potential stays 0.</summary>
    private const int Nowhere = 0;

    private readonly MazeBounds _bounds = new();
    private readonly Dictionary<long, int> _byCell = [];
    private readonly List<int> _slotOfVertex = [];
    private GridCell[] _cells = new GridCell[256];
    private float[] _potential = new float[256];

    [NotState]
    private Estimated[] _estimated = new Estimated[64];
    private int _count;
    private int _nodesSeen;
    private long _estimate;

    /// <summary>Looks at the unvisited cells nearest to these frontiers.</summary>
    public void Estimate(List<int> frontiers)
    {
        CatchUp();
        _count = 0;
        _estimate = _estimate + 1;
        ArrayGrowth.Ensure(ref _estimated, frontiers.Count + Budget);
        foreach (int vertex in frontiers)
        {
            Include(_slotOfVertex[vertex], _count);
        }

        for (int next = 0; next < _count; next++)
        {
            Connect(next, room: frontiers.Count + Budget);
        }

        Sweep(backwards: false, overshoot: 1.4f);
        Sweep(backwards: true, overshoot: 1.4f);
        Sweep(backwards: false, overshoot: 1);
    }

    /// <summary>For the frontier at this index of the last estimate. Its region is such an index too.</summary>
    public FrontierGain GainOf(int index)
    {
        int slot = _estimated[index].GridCell;
        int region = RegionOf(index);
        int waysOn = Ports.GridDegree - ((ReadOnlySpan<int>)_estimated[index].Ways).Count(Nowhere);
        bool onOuterWall = _bounds.Clearance(_cells[slot].Cell) == 0;
        return new FrontierGain(_potential[slot], region, _estimated[region].Size, _estimated[region].Frontiers == 1, waysOn, onOuterWall);
    }

    private void CatchUp()
    {
        while (_slotOfVertex.Count < graph.Count)
        {
            int slot = CellAt(graph.Cell(_slotOfVertex.Count));
            _cells[slot].Vertex = _slotOfVertex.Count;
            _slotOfVertex.Add(slot);
            _bounds.NoteKnown(_cells[slot].Cell);
        }

        for (; _nodesSeen < map.Count; _nodesSeen++)
        {
            _cells[_slotOfVertex[graph.VertexOf(_nodesSeen)]].Visited = true;
            _bounds.NoteVisited(map.Cell(_nodesSeen));
        }

        _bounds.Guess();
    }

    private int CellAt((int X, int Y) cell)
    {
        long key = Map.CellKey(cell.X, cell.Y);
        if (!_byCell.TryGetValue(key, out int slot))
        {
            _byCell[key] = slot = _byCell.Count + 1;
            ArrayGrowth.Ensure(ref _cells, slot + 1);
            ArrayGrowth.Ensure(ref _potential, slot + 1);
            _cells[slot] = new GridCell { Cell = cell, Vertex = Map.None };
        }

        return slot;
    }

    private int Beside(int slot, int side)
    {
        if (_cells[slot].Beside[side] == Nowhere)
        {
            int found = CellAt((_cells[slot].Cell.X + Compass.StepX(side), _cells[slot].Cell.Y + Compass.StepY(side)));
            _cells[slot].Beside[side] = found;
        }

        return _cells[slot].Beside[side];
    }

    private void Include(int slot, int region)
    {
        _cells[slot].Estimate = _estimate;
        _cells[slot].Index = _count;
        _estimated[_count++] = new Estimated { GridCell = slot, Region = region };
        _estimated[region].Size++;
        _estimated[region].Frontiers += _cells[slot].Vertex == Map.None ? 0 : 1;
    }

    private void Connect(int index, int room)
    {
        int slot = _estimated[index].GridCell;
        int region = RegionOf(index);
        bool isFrontier = _cells[slot].Vertex != Map.None;
        float conductance = isFrontier ? Leak + Drain : Leak;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            int next = Beside(slot, side);
            ref GridCell far = ref _cells[next];
            if (far.Visited || (far.Estimate != _estimate && _bounds.Clearance(far.Cell) < 0))
            {
                continue;
            }

            if (far.Estimate == _estimate)
            {
                region = Merge(region, RegionOf(far.Index));
            }
            else if (_count < room)
            {
                Include(next, region);
            }

            if (!isFrontier || far.Vertex == Map.None || !WouldFreeAPost(slot, side, next))
            {
                _estimated[index].Ways[side] = next;
                conductance++;
            }
        }

        _estimated[index].Resistance = 1 / conductance;
    }

    /// <summary>In a maze nearly every post touches a wall, so after three open sides round one the fourth is a wall.</summary>
    private bool WouldFreeAPost(int slot, int side, int next)
    {
        return !graph.IsOpenFloor && (OpenRound(side ^ 1) || OpenRound(side ^ 3));

        bool OpenRound(int across) => graph.HasArc(_cells[slot].Vertex, across) && graph.HasArc(_cells[next].Vertex, across)
            && graph.HasArc(_cells[Beside(slot, across)].Vertex, side);
    }

    private int RegionOf(int index)
    {
        while (_estimated[index].Region != index)
        {
            index = _estimated[index].Region = _estimated[_estimated[index].Region].Region;
        }

        return index;
    }

    private int Merge(int a, int b)
    {
        if (a != b)
        {
            _estimated[b].Region = a;
            _estimated[a].Size += _estimated[b].Size;
            _estimated[a].Frontiers += _estimated[b].Frontiers;
        }

        return a;
    }

    private void Sweep(bool backwards, float overshoot)
    {
        float[] potential = _potential;
        for (int i = 0; i < _count; i++)
        {
            ref Estimated cell = ref _estimated[backwards ? _count - 1 - i : i];
            float inflow = 1 + potential[cell.Ways[0]] + potential[cell.Ways[1]]
                + potential[cell.Ways[2]] + potential[cell.Ways[3]];
            potential[cell.GridCell] += overshoot * ((inflow * cell.Resistance) - potential[cell.GridCell]);
        }
    }

    [InlineArray(Ports.GridDegree)]
    private struct BySide
    {
        private int _slot;
    }

    /// <summary>A cell of the grid, which may turn out to lie outside the maze.</summary>
    private struct GridCell
    {
        public (int X, int Y) Cell;
        public BySide Beside;
        public int Vertex;
        public bool Visited;

        /// <summary>The last estimate that took it in, and where.</summary>
        public long Estimate;
        public int Index;
    }

    private struct Estimated
    {
        public int GridCell;
        public BySide Ways;
        public float Resistance;

        /// <summary>A union-find forest, with the cells and the frontiers counted at each root.</summary>
        public int Region;
        public int Size;
        public int Frontiers;
    }
}
