using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Objectives;

/// <summary>
/// Find a shortest path from the root to the goal, and prove it. The path runs through visited cells and settled gaps, and no
/// path is shorter even if every side is open that is not a settled wall. With no path at all, the goal is walled off.
/// </summary>
internal class GoalObjective(Map map, WallEvidence evidence, Goal goal) : Objective(map, evidence)
{
    [NotState]
    private GoalMaze? _maze;

    [NotState]
    private (int MapVersion, int Nodes, long EvidenceVersion) _doubtsSeen;

    [NotState]
    private List<CellSide> _doubts = [];

    /// <summary>Up to date with the map.</summary>
    public GoalMaze Maze
    {
        get
        {
            while (_maze is null || !_maze.CatchUp())
            {
                _maze = new GoalMaze(Map, goal);
            }

            return _maze;
        }
    }

    public override bool IsMapped => Map.Count > 0 && (Maze.Outside is not null || (!Maze.HasGapInFrame && !CouldImprove));

    public override bool HasOpenings => !IsMapped || Map.IsSplit;

    public override bool IsDone => IsMapped && Doubts.Count == 0;

    public override bool HasFailed => IsDone && (IsInDoubt || Maze.Outside is not null || Maze.ShortestKnown == FloodFill.NoWay);

    /// <summary>Robots that are cut off from the root need every way out, whatever it does for the path.</summary>
    public override IEnumerable<CellSide> Viewpoints => Map.IsSplit
        ? Doubts.Union(AllViewpoints.Where(side => IsCutOff(Map.NodeAt(side.Cell)) || IsCutOff(Map.NodeAt(side.Beyond))))
        : Doubts;

    /// <summary>The unvisited cells may hold a better path than the best that is known.</summary>
    protected virtual bool CouldImprove => Maze.ShortestPossible < Maze.ShortestKnown;

    /// <summary>The unsettled sides that the proof rests on, from each mapped cell that they can be read from.</summary>
    private List<CellSide> Doubts
    {
        get
        {
            if (_doubtsSeen != (Map.Version, Map.Count, Evidence.Version))
            {
                _doubtsSeen = (Map.Version, Map.Count, Evidence.Version);
                _doubts = Evidence.Unsettled.Count == 0 || Maze.Outside is not null ? [] : FindDoubts();
            }

            return _doubts;
        }
    }

    public override IEnumerable<int> Openings(int node) =>
        Map.Dangling(node).Where(port => IsCutOff(node) || IsWorthEntering(Map.CellBeyond(node, port)));

    /// <summary>Whether a path through an unvisited cell could be shorter than the best that is known.</summary>
    public bool IsWorthEntering((int X, int Y) cell)
    {
        GoalMaze maze = Maze;
        int index = maze.Grid.IndexOf(cell);
        return maze.Outside is null
            && (!maze.Grid.Contains(cell) || maze.FromRoot.From(index) + maze.ToGoal.From(index) < maze.ShortestKnown);
    }

    public GoalProgress Progress()
    {
        GoalMaze maze = Maze;
        GoalState state = maze switch
        {
            _ when IsInDoubt => maze.ShortestKnown == FloodFill.NoWay ? GoalState.Searching : GoalState.Found,
            { Outside: not null } => GoalState.FrameIsWrong,
            { ShortestKnown: FloodFill.NoWay } => IsDone ? GoalState.WalledOff : GoalState.Searching,
            _ => IsDone ? GoalState.Proven : GoalState.Found,
        };
        int[] nodes = maze.KnownPath();
        return new GoalProgress(state, nodes, [.. nodes.Select(node => goal.InMaze(Map.Cell(node)))])
        {
            ShortestPossible = maze.ShortestPossible == FloodFill.NoWay ? null : maze.ShortestPossible,
            Outside = maze.Outside is { } cell ? goal.InMaze(cell) : null,
        };
    }

    private bool IsCutOff(int node) => Map.IsSplit && node != Map.None && !Map.InTree(node);

    private List<CellSide> FindDoubts()
    {
        GoalMaze maze = Maze;
        CellGrid grid = maze.Grid.Copy();
        List<CellSide> sides = [.. AllViewpoints.Where(side => grid.Contains(side.Beyond))];
        sides.ForEach(side => grid.Open(grid.IndexOf(side.Cell), side.Side));
        var fromRoot = new FloodFill(grid, [maze.Root]);
        var toGoal = new FloodFill(grid, maze.Goals);
        HashSet<(int X, int Y)> path = [.. maze.KnownPath().Select(Map.Cell)];
        return sides.FindAll(side => Evidence.IsWall(side)
            ? Math.Min(Through(side), Through(side.Reversed)) < maze.ShortestKnown
            : path.Contains(side.Cell) && path.Contains(side.Beyond));

        int Through(CellSide side) => fromRoot.From(grid.IndexOf(side.Cell)) + 1 + toGoal.From(grid.IndexOf(side.Beyond));
    }
}
