using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;

namespace Bfdn.Planner.Modes;

public enum TimedRunState
{
    /// <summary>The other robots are moving off the route.</summary>
    Clearing,
    Driving,
    Arrived,

    /// <summary>A robot dropped out, the map was corrected, the operator stepped in, or the planner was restarted.</summary>
    Abandoned,
}

/// <summary>
/// One robot's drive from the root to the goal by the quickest known route. Where the root is a cell, the robots that are
/// parked on the route first move off it, one at a time, and the one that is then in the root runs.
/// </summary>
public sealed class TimedRun : ISteering
{
    /// <summary>For a robot that takes its turns as arcs.</summary>
    private static readonly DrivingCosts Costs = new(MoveTimes.Cell, Straight: 0, MoveTimes.Arc);

    private readonly Map _map;
    private readonly IReadOnlyList<Robot> _robots;
    private readonly int _mapVersion;

    /// <summary>The moves that clear the route, and then those along it.</summary>
    private readonly MovePlan _moves;
    private Robot? _mover;
    private long? _startedAtMs;

    private TimedRun(Map map, IReadOnlyList<Robot> robots, IReadOnlyList<MazeCell> route)
    {
        _map = map;
        _robots = robots;
        _moves = new MovePlan(map);
        _mapVersion = map.Version;
        Route = route;
    }

    public TimedRunState State { get; private set; }

    public bool IsOver => State is TimedRunState.Arrived or TimedRunState.Abandoned;

    /// <summary>From the root to a goal cell.</summary>
    public IReadOnlyList<MazeCell> Route { get; }

    /// <summary>Null until the route is clear.</summary>
    public Robot? Runner { get; private set; }

    /// <summary>From the first grant until the runner's report from the goal, where the planner's host has a clock.</summary>
    public double? Seconds { get; private set; }

    /// <summary>Null if the visited cells have no room for the other robots beside the route.</summary>
    /// <param name="objective">Its path must be proven, and have a move.</param>
    internal static TimedRun? Plan(ModeContext context, GoalObjective objective)
    {
        Map map = context.Map;
        int[] nodes = QuickestRoute(context, objective.Maze);
        var run = new TimedRun(map, context.Robots, [.. nodes.Select(node => context.Options.Goal!.InMaze(map.Cell(node)))]);
        HashSet<int> occupied = [.. context.Robots.Where(robot => robot.Presence.IsActive).Select(robot => robot.Node)];
        foreach (int node in nodes.Skip(1).Reverse().Where(occupied.Contains))
        {
            var room = new DistanceField(map, Enumerable.Range(0, map.Count).Except(nodes).Except(occupied), _ => true);
            if (room.From(node) is null)
            {
                return null;
            }

            run._moves.Shift(run._moves.Way(room, node), occupied);
        }

        run._moves.Add(nodes);
        return run;
    }

    /// <summary>A run from the journal. Without a runner it did not arrive.</summary>
    internal static TimedRun Restore(ModeContext context, IReadOnlyList<MazeCell> route, Robot? runner = null, double? seconds = null) =>
        new(context.Map, context.Robots, route)
        {
            State = runner is null ? TimedRunState.Abandoned : TimedRunState.Arrived,
            Runner = runner,
            Seconds = seconds,
        };

    /// <summary>Call it in each decision, before it is asked for a route.</summary>
    /// <param name="isInterrupted">The operator or the state of the mission does not let it go on.</param>
    internal void Advance(bool isInterrupted)
    {
        if (IsOver)
        {
            return;
        }

        if (isInterrupted || _mapVersion != _map.Version || _robots.Any(robot => robot.Presence.IsObstacle))
        {
            State = TimedRunState.Abandoned;
            return;
        }

        if (_mover is not null)
        {
            _moves.CatchUp(_mover.Node);
        }

        if (_moves.Next is not { } next)
        {
            State = TimedRunState.Arrived;
            return;
        }

        _mover = Runner
            ?? _robots.FirstOrDefault(robot => robot.Node == next.From && robot is { Presence.IsActive: true, IsAvailable: true });
        if (_mover is not { Presence.IsActive: true, IsAvailable: true } || _mover.Node != next.From)
        {
            State = TimedRunState.Abandoned;
        }
        else if (_moves.Count < Route.Count)
        {
            State = TimedRunState.Driving;
            Runner = _mover;
        }
    }

    IEnumerable<int> ISteering.RouteOf(Robot robot) => robot == _mover ? _moves.SidesAfter(robot.Authority) : [];

    /// <summary>Returns whether it has just got its time.</summary>
    internal bool NoteTime(long nowMs)
    {
        _startedAtMs ??= State == TimedRunState.Driving ? nowMs : null;
        bool arrives = State == TimedRunState.Arrived && Seconds is null;
        Seconds = arrives ? (nowMs - _startedAtMs) / 1000.0 : Seconds;
        return arrives && Seconds is not null;
    }

    /// <summary>Through visited cells and settled gaps. The proven path is such a route, so there is one.</summary>
    private static int[] QuickestRoute(ModeContext context, GoalMaze maze)
    {
        var routes = new QuickestRoutes(maze.Grid, Costs, maze.Root, QuickestRoutes.AnyHeading, (cell, side) =>
            maze.IsVisited(maze.Grid.Beyond(cell, side)) && context.Evidence.IsSettled(new CellSide(maze.Grid.CellAt(cell), side))
                ? 0
                : QuickestRoutes.Barred);
        return [Map.Root, .. routes.To(maze.Goals)!.Moves.Select(move => context.Map.NodeAt(maze.Grid.CellAt(move.Cell)))];
    }
}
