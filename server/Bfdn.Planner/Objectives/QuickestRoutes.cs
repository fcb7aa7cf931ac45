using Bfdn.Protocol;

namespace Bfdn.Planner.Objectives;

/// <summary>What driving costs, in any one unit.</summary>
/// <param name="Cell">Each cell of a straight.</param>
/// <param name="Straight">Setting off and stopping, once for each straight.</param>
/// <param name="Turn">A quarter turn on the spot.</param>
internal readonly record struct DrivingCosts(float Cell, float Straight, float Turn);

/// <summary>A route over a <see cref="CellGrid"/>: the side that each move leaves by, and the cell that it enters.</summary>
internal sealed record Route(float Cost, (int Side, int Cell)[] Moves);

/// <summary>Dijkstra's search over cells and headings, for a robot to which turns and stops matter. It goes only as far as asked.</summary>
internal sealed class QuickestRoutes
{
    /// <summary>In place of a heading: the robot may set off in any direction without a turn.</summary>
    public const int AnyHeading = -1;

    /// <summary>The surcharge of a move that must not be made.</summary>
    public const float Barred = float.PositiveInfinity;

    private const int AtStart = -1;

    private readonly CellGrid _grid;
    private readonly DrivingCosts _costs;
    private readonly Func<int, int, float> _surcharge;
    private readonly int _start;

    // A state is a cell and the heading on entering it.
    private readonly (float Cost, int Previous)[] _labels;

    /// <summary>Ties go by state, so that a route does not depend on how the queue is built.</summary>
    private readonly PriorityQueue<int, (float Cost, int State)> _rim = new();

    /// <summary>The cheapest state of each cell whose cost is final.</summary>
    private readonly Dictionary<int, int> _settled = [];

    /// <param name="surcharge">What is added for leaving a cell by a side.</param>
    public QuickestRoutes(CellGrid grid, DrivingCosts costs, int start, int heading, Func<int, int, float> surcharge)
    {
        _grid = grid;
        _costs = costs;
        _surcharge = surcharge;
        _start = start;
        _labels = new (float, int)[grid.Count * Ports.GridDegree];
        Array.Fill(_labels, (Barred, AtStart));
        Expand(AtStart, start, heading, 0);
    }

    /// <summary>The cheapest route to a cell, or null if there is none.</summary>
    public Route? To(int cell) => To(new HashSet<int> { cell });

    /// <summary>The cheapest route to any of some cells, or null if there is none.</summary>
    public Route? To(IReadOnlySet<int> cells)
    {
        if (cells.Contains(_start))
        {
            return new Route(0, []);
        }

        int? end = cells.Where(_settled.ContainsKey).Select(cell => (int?)_settled[cell]).MinBy(state => _labels[state!.Value].Cost);
        while (end is null && _rim.TryDequeue(out int state, out (float Cost, int State) key))
        {
            if (key.Cost <= _labels[state].Cost)
            {
                (int cell, int heading) = Math.DivRem(state, Ports.GridDegree);
                _settled.TryAdd(cell, state);
                Expand(state, cell, heading, key.Cost);
                end = cells.Contains(cell) ? state : null;
            }
        }

        return end is { } found ? Trace(found) : null;
    }

    private void Expand(int from, int cell, int heading, float cost)
    {
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if (!_grid.IsOpen(cell, side))
            {
                continue;
            }

            int turns = heading == AnyHeading ? 0 : Math.Min((side - heading) & 3, (heading - side) & 3);
            float setOff = turns > 0 || from == AtStart ? _costs.Straight : 0;
            float total = cost + _costs.Cell + setOff + (turns * _costs.Turn) + _surcharge(cell, side);
            int state = (_grid.Beyond(cell, side) * Ports.GridDegree) + side;
            if (total < _labels[state].Cost)
            {
                _labels[state] = (total, from);
                _rim.Enqueue(state, (total, state));
            }
        }
    }

    private Route Trace(int end)
    {
        Stack<(int Side, int Cell)> moves = [];
        for (int state = end; state != AtStart; state = _labels[state].Previous)
        {
            moves.Push((state % Ports.GridDegree, state / Ports.GridDegree));
        }

        return new Route(_labels[end].Cost, [.. moves]);
    }
}
