using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Objectives;

/// <summary>
/// The map set in the maze's frame, which bounds the shortest path from both sides: no path is shorter than the best with
/// every unseen side open, and the best through visited cells exists. It serves one version of the map, while that grows.
/// </summary>
[NotState]
internal sealed class GoalMaze
{
    /// <summary>Without a frame, the open cells that are kept round all that is known. One would do, but must be added often.</summary>
    private const int Margin = 8;

    private readonly Map _map;
    private readonly int _version;
    private readonly bool _hasFrame;
    private readonly HashSet<int> _goals;

    /// <summary>By node, the moves from the root through visited cells.</summary>
    private readonly List<int> _known = [];
    private readonly Queue<int> _nearer = [];
    private readonly bool[] _visited;
    private int _goalNode = Map.None;

    public GoalMaze(Map map, Goal goal)
    {
        _map = map;
        _version = map.Version;
        _hasFrame = goal.Size is not null;
        Grid = goal.Size is { } size ? new CellGrid(-goal.Start.X, -goal.Start.Y, size.Width, size.Height) : GridRound(map, goal);
        _visited = new bool[Grid.Count];
        Root = Grid.IndexOf((0, 0));
        _goals = [.. goal.Cells.Select(cell => Grid.IndexOf(goal.FromRoot(cell)))];
        GoalCentre = ((float)_goals.Average(cell => Grid.CellAt(cell).X), (float)_goals.Average(cell => Grid.CellAt(cell).Y));
        FromRoot = new FloodFill(Grid, [Root]);
        ToGoal = new FloodFill(Grid, _goals);
    }

    /// <summary>The walls of the visited cells, with all other sides open.</summary>
    public CellGrid Grid { get; }

    public int Root { get; }

    public IReadOnlySet<int> Goals => _goals;

    /// <summary>The mean of the goal cells, counted from the root.</summary>
    public (float X, float Y) GoalCentre { get; }

    public FloodFill FromRoot { get; }

    public FloodFill ToGoal { get; }

    /// <summary>No path has fewer moves. <see cref="FloodFill.NoWay"/> if the goal is walled off.</summary>
    public int ShortestPossible => ToGoal.From(Root);

    /// <summary>The moves of the best path through visited cells, or <see cref="FloodFill.NoWay"/>.</summary>
    public int ShortestKnown => _goalNode == Map.None ? FloodFill.NoWay : _known[_goalNode];

    /// <summary>The map has a gap in the outer wall. That is a wrong reading or a wrong frame, and driving at it tells which.</summary>
    public bool HasGapInFrame { get; private set; }

    /// <summary>A cell outside the frame that a robot has been in.</summary>
    public (int X, int Y)? Outside { get; private set; }

    public bool IsVisited(int cell) => _visited[cell];

    /// <summary>The nodes of the best path through visited cells, from the root. Empty if there is none.</summary>
    public int[] KnownPath()
    {
        int[] path = new int[ShortestKnown == FloodFill.NoWay ? 0 : ShortestKnown + 1];
        for (int step = path.Length - 1, node = _goalNode; step > 0; step--)
        {
            path[step] = node;
            node = _map.Across(node, SideTowardsRoot(node)).Neighbour;
        }

        return path;
    }

    /// <summary>The first side of a shortest known way home, from a node that has one and is not the root.</summary>
    public int SideTowardsRoot(int node)
    {
        int side = 0;
        while (_map.Across(node, side).Neighbour is var next && (next < 0 || _known[next] >= _known[node]))
        {
            side++;
        }

        return side;
    }

    /// <summary>Takes in the map's new nodes. Returns false if the map was corrected or has outgrown this.</summary>
    public bool CatchUp()
    {
        while (_version == _map.Version && _known.Count < _map.Count)
        {
            int node = _known.Count;
            if (!_hasFrame && !CellSide.Around(_map.Cell(node)).All(side => Grid.Contains(side.Beyond)))
            {
                return false;
            }

            AddWalls(node);
            AddEdges(node);
        }

        return _version == _map.Version;
    }

    private static CellGrid GridRound(Map map, Goal goal)
    {
        List<(int X, int Y)> cells = [(0, 0), .. goal.Cells.Select(goal.FromRoot), .. Enumerable.Range(0, map.Count).Select(map.Cell)];
        int west = cells.Min(cell => cell.X) - Margin;
        int south = cells.Min(cell => cell.Y) - Margin;
        return new CellGrid(west, south, cells.Max(cell => cell.X) + Margin + 1 - west, cells.Max(cell => cell.Y) + Margin + 1 - south);
    }

    private void AddWalls(int node)
    {
        (int X, int Y) cell = _map.Cell(node);
        if (!Grid.Contains(cell))
        {
            Outside ??= cell;
            return;
        }

        int index = Grid.IndexOf(cell);
        _visited[index] = true;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            if (_map.Across(node, side).Neighbour != Map.Wall)
            {
                HasGapInFrame |= !Grid.Contains(new CellSide(cell, side).Beyond);
            }
            else if (Grid.IsOpen(index, side))
            {
                Grid.Close(index, side);
                foreach (int beside in (ReadOnlySpan<int>)[index, Grid.Beyond(index, side)])
                {
                    FromRoot.Doubt(beside);
                    ToGoal.Doubt(beside);
                }
            }
        }
    }

    private void AddEdges(int node)
    {
        _known.Add(FloodFill.NoWay);
        Shorten(node, node == Map.Root ? 0 : Neighbours(node).Select(next => _known[next] + 1).DefaultIfEmpty(FloodFill.NoWay).Min());
        while (_nearer.TryDequeue(out int near))
        {
            foreach (int next in Neighbours(near))
            {
                Shorten(next, _known[near] + 1);
            }
        }
    }

    private IEnumerable<int> Neighbours(int node) =>
        Enumerable.Range(0, Ports.GridDegree)
            .Select(side => _map.Across(node, side).Neighbour).Where(next => next >= 0 && next < _known.Count);

    private void Shorten(int node, int distance)
    {
        if (distance >= _known[node])
        {
            return;
        }

        _known[node] = distance;
        _nearer.Enqueue(node);
        if (distance < ShortestKnown && Grid.Contains(_map.Cell(node)) && _goals.Contains(Grid.IndexOf(_map.Cell(node))))
        {
            _goalNode = node;
        }
    }
}
