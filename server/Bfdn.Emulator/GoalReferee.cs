using Bfdn.Planner;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Emulator;

/// <summary>Holds a planner's path and its proof against the true maze. It shares no search with the planner.</summary>
public sealed class GoalReferee
{
    private readonly World _world;
    private readonly GridMaze _maze;
    private readonly HashSet<Cell> _goals;
    private readonly int? _shortest;

    /// <param name="world">It must be a grid.</param>
    /// <param name="goal">In that grid's cells.</param>
    public GoalReferee(World world, Goal goal)
    {
        _world = world;
        _maze = world.Grid ?? throw new ArgumentException("A goal mission needs a grid.", nameof(world));
        _goals = [.. goal.Cells.Select(ToCell)];
        _shortest = ShortestIn(world, goal);
    }

    /// <summary>The moves of a true shortest path, or null if the goal is walled off.</summary>
    public static int? ShortestIn(World world, Goal goal)
    {
        // The world's nodes are in breadth-first order.
        HashSet<Cell> cells = [.. goal.Cells.Select(ToCell)];
        return Enumerable.Range(0, world.NodeCount).Where(node => cells.Contains(world.CellOf(node)))
            .Select(node => (int?)world.Distance(node)).FirstOrDefault();
    }

    /// <summary>Whether a node of the world is a goal cell.</summary>
    public bool IsGoal(int node) => _goals.Contains(_world.CellOf(node));

    /// <summary>What is false in a planner's final claim, in words; or null.</summary>
    /// <param name="claim">That the path is proven, or that there is none.</param>
    /// <param name="wasVisited">Whether a robot has been in a node of the world.</param>
    public string? FindError(GoalProgress claim, Func<int, bool> wasVisited)
    {
        List<Cell> path = [.. claim.Path.Select(ToCell)];
        int? claimed = path.Count == 0 ? null : path.Count - 1;
        if (claim.State is not (GoalState.Proven or GoalState.WalledOff))
        {
            return $"the planner ended the mission, though {claim}";
        }

        if (claimed is not null && (path[0] != _world.CellOf(World.Root) || !_goals.Contains(path[^1])))
        {
            return "the planner's path does not lead from the root to the goal";
        }

        foreach ((Cell from, Cell to) in path.Zip(path.Skip(1)))
        {
            if (!Enumerable.Range(0, Ports.GridDegree).Any(side => from.Step(side) == to && _maze.IsOpen(from, side)))
            {
                return $"the planner's path goes through a wall between {from} and {to}";
            }
        }

        if (claimed != _shortest)
        {
            return $"the planner claims that {claim}, but there is a path of length {_shortest:N0}";
        }

        int? possible = ShortestPossible(wasVisited);
        return possible == claimed ? null : $"the planner's proof is false: the walls that robots saw allow a path of length {possible:N0}";
    }

    private static Cell ToCell(MazeCell cell) => new(cell.X, cell.Y);

    /// <summary>The shortest path if the only walls were the true ones of the visited cells.</summary>
    private int? ShortestPossible(Func<int, bool> wasVisited)
    {
        HashSet<Cell> visited = [.. Enumerable.Range(0, _world.NodeCount).Where(wasVisited).Select(_world.CellOf)];
        HashSet<Cell> reached = [_world.CellOf(World.Root)];
        Queue<(Cell Cell, int Moves)> rim = new([(_world.CellOf(World.Root), 0)]);
        while (rim.TryDequeue(out (Cell Cell, int Moves) here))
        {
            if (_goals.Contains(here.Cell))
            {
                return here.Moves;
            }

            for (int side = 0; side < Ports.GridDegree; side++)
            {
                Cell next = here.Cell.Step(side);
                bool unseen = !visited.Contains(here.Cell) && !visited.Contains(next);
                if (_maze.Contains(next) && (unseen || _maze.IsOpen(here.Cell, side)) && reached.Add(next))
                {
                    rim.Enqueue((next, here.Moves + 1));
                }
            }
        }

        return null;
    }
}
