using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>
/// Steers one robot for the score of the mms simulator: the cost of its best run, plus a tenth of the cost of all that it does.
/// It finds the goal, looks for a better run while that promises to pay, goes home, and makes the best run that it knows.
/// </summary>
public sealed class MouseStrategy : IObjectiveStrategy
{
    /// <summary>The part of every cost that counts towards the score.</summary>
    public const float ShareOfTotal = 0.1f;

    /// <summary>What is added for entering an unvisited cell: the mouse must stop there to look, and so starts another straight.</summary>
    private const float StopToLook = 1;

    /// <summary>What is added to a hoped-for run for each side that is unseen: its share of a cell's move and stop.</summary>
    private const float Unseen = 2 * ShareOfTotal;

    /// <summary>The part of a hoped-for saving that is expected to come true.</summary>
    private const float Hope = 0.5f;

    /// <summary>In choosing where to look next, the weight of the way home from there.</summary>
    private const float WayHome = 0.25f;

    /// <summary>Up to a half-size contest maze, every new cell brings a new plan. In larger ones only a wall in the way does.</summary>
    private const int MostCellsPlannedAfresh = 32 * 32;

    private static readonly DrivingCosts Costs = new(Cell: 1, Straight: 1, Turn: 1);

    private readonly Map _map;
    private readonly GoalObjective _objective;
    private Queue<(int Side, int Cell)> _route = [];
    private int _heading = Compass.North;
    private int _plannedFor;

    internal MouseStrategy(Map map, GoalObjective objective)
    {
        _map = map;
        _objective = objective;
    }

    /// <summary>The cells of the last run, counted from the root, once it has begun. Until then it is empty.</summary>
    public IReadOnlyList<(int X, int Y)> LastRun { get; private set; } = [];

    private GoalMaze Maze => _objective.Maze;

    /// <summary>No run can cost less, whatever the unseen sides are.</summary>
    public float LeastRunCost() => FromRoot((_, _) => 0).To(Maze.Goals)?.Cost ?? 0;

    /// <summary>The cells of the cheapest run through sides that were seen open, counted from the root. Empty if there is none.</summary>
    public IReadOnlyList<(int X, int Y)> BestRun() =>
        KnownRun() is { } run ? [(0, 0), .. run.Moves.Select(move => Maze.Grid.CellAt(move.Cell))] : [];

    public void Decide(IReadOnlyList<Agent> ready)
    {
        if (ready is not [var mouse])
        {
            return;
        }

        if (LastRun.Count == 0 && (_route.Count == 0 || (_plannedFor != _map.Count && NeedsNewPlan())))
        {
            _plannedFor = _map.Count;
            _route = new(Plan(Maze.Grid.IndexOf(_map.Cell(mouse.Node))).Moves);
        }

        if (_route.TryDequeue(out (int Side, int Cell) move))
        {
            _heading = move.Side;
            mouse.Take(_map.PortOf(mouse.Node, move.Side));
        }
    }

    public void Leave(Agent agent)
    {
        _route.Clear();
        _heading = Compass.North;
        LastRun = [];
    }

    private bool NeedsNewPlan() =>
        Maze.Grid.Count <= MostCellsPlannedAfresh || _route.Any(move => !Maze.Grid.IsOpen(move.Cell, Compass.Opposite(move.Side)));

    private Route Plan(int here)
    {
        var routes = new QuickestRoutes(Maze.Grid, Costs, here, _heading, StopSurcharge);
        if (Maze.ShortestKnown == FloodFill.NoWay)
        {
            return routes.To(_objective.IsMapped ? new HashSet<int> { Maze.Root } : Maze.Goals)!;
        }

        Route known = KnownRun()!;
        if (NextLook(here, routes, known) is { } look)
        {
            return look;
        }

        if (here != Maze.Root)
        {
            return routes.To(Maze.Root)!;
        }

        LastRun = BestRun();
        return known;
    }

    /// <summary>The way to an unseen side of the most promising run, or null if what that might save is not worth the way.</summary>
    private Route? NextLook(int here, QuickestRoutes routes, Route known)
    {
        Route hoped = FromRoot((cell, side) => IsSeen(cell, side) ? 0 : Unseen).To(Maze.Goals)!;
        HashSet<int> cells = [];
        foreach ((int side, int cell) in hoped.Moves.Where(move => !IsSeen(move.Cell, Compass.Opposite(move.Side))))
        {
            cells.Add(Maze.Grid.Beyond(cell, Compass.Opposite(side)));
            cells.Add(cell);
        }

        if (cells.Count == 0)
        {
            return null;
        }

        QuickestRoutes home = FromRoot(StopSurcharge);
        int best = cells.MinBy(cell => routes.To(cell)!.Cost + (WayHome * home.To(cell)!.Cost));
        Route way = routes.To(best)!;
        float detour = way.Cost + home.To(best)!.Cost - home.To(here)!.Cost;
        return Hope * (known.Cost - hoped.Cost) >= ShareOfTotal * detour ? way : null;
    }

    private Route? KnownRun() => FromRoot((cell, side) => IsSeen(cell, side) ? 0 : QuickestRoutes.Barred).To(Maze.Goals);

    /// <summary>A run starts with its first move, so a turn before that is not part of it.</summary>
    private QuickestRoutes FromRoot(Func<int, int, float> surcharge) =>
        new(Maze.Grid, Costs, Maze.Root, QuickestRoutes.AnyHeading, surcharge);

    private float StopSurcharge(int cell, int side) => Maze.IsVisited(Maze.Grid.Beyond(cell, side)) ? 0 : StopToLook;

    private bool IsSeen(int cell, int side) => Maze.IsVisited(cell) || Maze.IsVisited(Maze.Grid.Beyond(cell, side));
}
