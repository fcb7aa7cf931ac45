using Bfdn.Protocol;

namespace Bfdn.Planner.Objectives;

/// <summary>
/// The moves from each cell of a grid to the nearest of some sources. When sides are closed it floods again only the cells
/// that have lost their way, so a large maze does not cost its whole area in every round.
/// </summary>
internal sealed class FloodFill
{
    /// <summary>The distance of a cell with no way. The sum of a few of these does not overflow.</summary>
    public const int NoWay = int.MaxValue / 8;

    private readonly CellGrid _grid;
    private readonly int[] _distances;
    private readonly Stack<int> _doubted = [];
    private readonly List<int> _lost = [];
    private readonly List<(int Distance, int Cell)> _seeds = [];
    private readonly Queue<int> _rim = [];

    public FloodFill(CellGrid grid, IEnumerable<int> sources)
    {
        _grid = grid;
        _distances = new int[grid.Count];
        Array.Fill(_distances, NoWay);
        _seeds.AddRange(sources.Select(source => (0, source)));
        Spread();
    }

    public int From(int cell)
    {
        if (_doubted.Count > 0)
        {
            Repair();
        }

        return _distances[cell];
    }

    /// <summary>A side of this cell has been closed.</summary>
    public void Doubt(int cell) => _doubted.Push(cell);

    private void Repair()
    {
        while (_doubted.TryPop(out int cell))
        {
            int distance = _distances[cell];
            if (distance is 0 or NoWay || Nearest(cell) < distance)
            {
                continue;
            }

            _distances[cell] = NoWay;
            _lost.Add(cell);
            for (int side = 0; side < Ports.GridDegree; side++)
            {
                if (_grid.IsOpen(cell, side) && _distances[_grid.Beyond(cell, side)] == distance + 1)
                {
                    _doubted.Push(_grid.Beyond(cell, side));
                }
            }
        }

        foreach (int cell in _lost)
        {
            if (Nearest(cell) is < NoWay and var nearest)
            {
                _seeds.Add((nearest + 1, cell));
            }
        }

        _lost.Clear();
        _seeds.Sort();
        Spread();
    }

    /// <summary>The least distance among a cell's neighbours.</summary>
    private int Nearest(int cell)
    {
        int nearest = NoWay;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            nearest = _grid.IsOpen(cell, side) ? Math.Min(nearest, _distances[_grid.Beyond(cell, side)]) : nearest;
        }

        return nearest;
    }

    /// <summary>A breadth-first search that takes in each seed when it has come as far as the seed's distance.</summary>
    private void Spread()
    {
        int next = 0;
        while (next < _seeds.Count || _rim.Count > 0)
        {
            int level = _rim.TryPeek(out int first) ? _distances[first] : _seeds[next].Distance;
            for (; next < _seeds.Count && _seeds[next].Distance <= level; next++)
            {
                Label(_seeds[next].Cell, _seeds[next].Distance);
            }

            for (int left = _rim.Count; left > 0; left--)
            {
                int cell = _rim.Dequeue();
                for (int side = 0; side < Ports.GridDegree; side++)
                {
                    if (_grid.IsOpen(cell, side))
                    {
                        Label(_grid.Beyond(cell, side), level + 1);
                    }
                }
            }
        }

        _seeds.Clear();
    }

    private void Label(int cell, int distance)
    {
        if (distance < _distances[cell])
        {
            _distances[cell] = distance;
            _rim.Enqueue(cell);
        }
    }
}
