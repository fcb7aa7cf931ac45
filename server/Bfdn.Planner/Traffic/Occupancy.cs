using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Which robot holds which place. A place is a node, charted or not, and has at most one holder; the depot has none. A robot
/// is always inside the places it holds, whatever has become of its messages, and that alone rules out collisions.
/// </summary>
internal sealed class Occupancy(Chart chart, MissionOptions options)
{
    /// <summary>The place of the root.</summary>
    public const long Depot = long.MinValue;

    private const int AllSides = 15;

    private readonly Dictionary<long, Agent> _holders = [];
    private readonly List<Tenancy> _tenancies = [];

    /// <summary>Off a grid and among loops, a dangling edge may end in any node that has a dangling edge itself.</summary>
    public bool EdgesEndAnywhere => !chart.OnGrid && !options.NoLoops;

    public long PlaceOf(int node) => node == Chart.Root ? Depot : chart.OnGrid ? Key(chart.Cell(node)) : node;

    /// <summary>The place beyond an open port. Off a grid, an uncharted one is known by the edge that leads to it.</summary>
    public long Beyond(int node, int port) =>
        chart.Neighbour(node, port) is >= 0 and var far ? PlaceOf(far)
        : chart.OnGrid ? Key(chart.CellBeyond(node, port))
        : ~(((long)node << 16) | (uint)chart.SideOf(node, port));

    public Agent? Holder(long place) => _holders.GetValueOrDefault(place);

    public Agent? Holder((int X, int Y) cell) => Holder(Key(cell));

    public bool IsHeldByLost(long place) => Holder(place) is { State: AgentState.Lost };

    /// <summary>It holds the node that it stands in or is leaving.</summary>
    public bool HoldsOwnNode(Agent robot) => Of(robot).Here != Depot;

    /// <summary>It holds the place at the end of its move.</summary>
    public bool HoldsAhead(Agent robot) => Of(robot).Ahead != Depot;

    public bool IsInMaze(Agent robot) => HoldsOwnNode(robot) || HoldsAhead(robot);

    /// <summary>
    /// One bit for each side of the cell at the end of a robot's move where another robot may have been since the grant.
    /// A wall seen there may be that robot.
    /// </summary>
    public int Shadows(Agent robot) => Of(robot).Shadows;

    /// <summary>
    /// Whether a robot in this state is making the first visit to a cell next to the one that this move would visit first.
    /// Each would see the other as a wall, with no chart to say otherwise.
    /// </summary>
    public bool HasRival(int node, int port, AgentState state)
    {
        for (int side = 0; chart.OnGrid && chart.Neighbour(node, port) == Chart.Unexplored && side < Ports.GridDegree; side++)
        {
            (int x, int y) = Step(chart.CellBeyond(node, port), side);
            if (Holder((x, y)) is { } other && other.State == state && chart.NodeAt(x, y) == Chart.None)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Gives a robot the free place beyond a port. It keeps the place it leaves until it has arrived, except in lock step.
    /// </summary>
    public void Grant(Agent robot, int port)
    {
        Tenancy tenancy = Of(robot);
        tenancy.Ahead = Beyond(robot.Node, port);

        // Later grants cannot find the robots on their way into the depot, which has no holder.
        tenancy.Shadows = tenancy.Ahead == Depot ? AllSides : 0;
        Hold(tenancy.Ahead, robot);
        robot.Take(port);
        if (options.LockStep)
        {
            _holders.Remove(tenancy.Here);
            tenancy.Here = Depot;
        }

        for (int side = 0; chart.OnGrid && side < Ports.GridDegree; side++)
        {
            (int X, int Y) beside = Step(chart.CellBeyond(robot.Node, port), side);
            Agent? other = Holder(beside);
            tenancy.Shadows |= other is not null || beside == chart.Cell(Chart.Root) ? 1 << side : 0;
            if (other is not null && Of(other).Ahead == Key(beside))
            {
                Of(other).Shadows |= 1 << Compass.Opposite(side);
            }
        }
    }

    /// <summary>The robot has arrived, and holds only its node.</summary>
    public void Settle(Agent robot)
    {
        Vacate(robot);
        Of(robot).Here = PlaceOf(robot.Node);
        Hold(Of(robot).Here, robot);
    }

    public void Vacate(Agent robot)
    {
        Tenancy tenancy = Of(robot);
        _holders.Remove(tenancy.Here);
        _holders.Remove(tenancy.Ahead);
        (tenancy.Here, tenancy.Ahead, tenancy.Shadows) = (Depot, Depot, 0);
    }

    public static (int X, int Y) Step((int X, int Y) cell, int side) => (cell.X + Compass.StepX(side), cell.Y + Compass.StepY(side));

    private static long Key((int X, int Y) cell) => Chart.CellKey(cell.X, cell.Y);

    private void Hold(long place, Agent robot)
    {
        if (place != Depot)
        {
            _holders.Add(place, robot);
        }
    }

    private Tenancy Of(Agent robot)
    {
        while (_tenancies.Count <= robot.Index)
        {
            _tenancies.Add(new Tenancy());
        }

        return _tenancies[robot.Index];
    }

    private sealed class Tenancy
    {
        public long Here { get; set; } = Depot;

        public long Ahead { get; set; } = Depot;

        public int Shadows { get; set; }
    }
}
