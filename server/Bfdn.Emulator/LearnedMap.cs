using System.Globalization;
using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Protocol;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Emulator;

/// <summary>
/// The planner's map as a maze or an edge list. Every wall and edge comes from the map. The world, where there is one,
/// lends only what the planner cannot know: the least size of the frame, the root's place in it, and the nodes' names.
/// </summary>
public sealed class LearnedMap(Map map, World? world)
{
    private Goal? _goal;
    private IReadOnlyList<MazeCell> _path = [];
    private HashSet<CellSide> _unsettled = [];
    private string? _doubt;

    public bool IsGrid => world is null ? map.OnGrid : world.Grid is not null;

    /// <summary>Null where the planner learns no map.</summary>
    public static LearnedMap? Of(MissionPlanner planner, World? world) => planner.Mode.LearnsMap
        ? new(planner.Map, world)
        {
            _goal = planner.Options.Goal,
            _path = planner.GoalProgress()?.Path ?? [],
            _unsettled = [.. planner.UnsettledSides],
            _doubt = planner.DoubtfulCount,
        }
        : null;

    /// <summary>The goal cells, in a <see cref="Maze"/> with this root.</summary>
    public HashSet<Cell> GoalCells(Cell root) => Placed(_goal?.Cells ?? [], root);

    /// <summary>The cells of the best known path to the goal, in a <see cref="Maze"/> with this root.</summary>
    public HashSet<Cell> PathCells(Cell root) => Placed(_path, root);

    /// <summary>
    /// The maze and its root. An opening into a cell that no robot reached is left walled, except in a goal mission, which
    /// is complete with such openings.
    /// </summary>
    public (GridMaze Maze, Cell Root) Maze()
    {
        (GridMaze maze, Cell root) = Frame();
        foreach ((int from, int port, _) in map.Edges())
        {
            (int x, int y) = map.Cell(from);
            maze.Open(new Cell(root.X + x, root.Y + y), map.SideOf(from, port));
        }

        for (int node = 0; _goal is not null && node < map.Count; node++)
        {
            var cell = new Cell(root.X + map.Cell(node).X, root.Y + map.Cell(node).Y);
            foreach (int side in map.Dangling(node).Select(port => map.SideOf(node, port)).Where(side => maze.Contains(cell.Step(side))))
            {
                maze.Open(cell, side);
            }
        }

        return (maze, root);
    }

    public bool Reached(Cell cell, Cell root) => map.NodeAt(cell.X - root.X, cell.Y - root.Y) != Map.None;

    /// <summary>
    /// On a grid whose world is known, the first side that the map has wrong, in words; or null. Of an unsettled side the
    /// planner claims nothing.
    /// </summary>
    public string? FindError()
    {
        if (world?.Grid is not { } grid)
        {
            return null;
        }

        Cell root = world.CellOf(World.Root);
        for (int node = 0; node < map.Count; node++)
        {
            var cell = new Cell(root.X + map.Cell(node).X, root.Y + map.Cell(node).Y);
            for (int side = 0; side < Ports.GridDegree && grid.Contains(cell); side++)
            {
                var read = new CellSide(map.Cell(node), side);
                bool claimed = !_unsettled.Contains(read) && !_unsettled.Contains(read.Reversed);
                if (claimed && grid.IsOpen(cell, side) == (map.Across(node, side).Neighbour == Map.Wall))
                {
                    string mapped = grid.IsOpen(cell, side) ? "wall" : "gap";
                    return $"the planner's map has {new CellSide(cell.X, cell.Y, side)} as a {mapped}, which is wrong";
                }
            }
        }

        return null;
    }

    /// <summary>A line that says why the map must not be relied on, or null.</summary>
    public string? Warning() => FindError() is { } error ? $"WRONG MAP: {error}." : _doubt is null ? null : $"DOUBTFUL MAP: {_doubt}.";

    /// <summary>A maze gets its <see cref="Warning"/> as a remark below it.</summary>
    public void Write(TextWriter to)
    {
        if (IsGrid)
        {
            (GridMaze maze, Cell root) = Maze();
            MazeTextWriter.Write(to, maze, root, GoalCells(root));
            to.Write(Warning() is { } warning ? $"# {warning}\n" : "");
            return;
        }

        Dictionary<int, int>? nodes = world is null ? null : Enumerable.Range(0, world.NodeCount).ToDictionary(world.JunctionId);
        string rootName = world?.Name(World.Root) ?? Name(Map.Root);
        EdgeListWriter.Write(to, rootName, map.Edges().Select(edge => (Name(edge.From), Name(edge.To))));

        string Name(int node) =>
            world?.Name(nodes![map.JunctionId(node)]) ?? map.JunctionId(node).ToString(CultureInfo.InvariantCulture);
    }

    private HashSet<Cell> Placed(IEnumerable<MazeCell> cells, Cell root) =>
        [.. cells.Select(cell => _goal!.FromRoot(cell)).Select(cell => new Cell(root.X + cell.X, root.Y + cell.Y))];

    /// <summary>It holds every cell of the map, also those that a miscount has put outside the true maze.</summary>
    private (GridMaze Maze, Cell Root) Frame()
    {
        List<(int X, int Y)> cells = [(0, 0), .. Enumerable.Range(0, map.Count).Select(map.Cell)];
        cells.AddRange(_goal?.Cells.Select(_goal.FromRoot) ?? []);
        if (world?.Grid is { } grid)
        {
            Cell root = world.CellOf(World.Root);
            cells.AddRange([(-root.X, -root.Y), (grid.Width - 1 - root.X, grid.Height - 1 - root.Y)]);
        }
        else if (_goal?.Size is { } size)
        {
            cells.AddRange([_goal.FromRoot(default), _goal.FromRoot(new MazeCell(size.Width - 1, size.Height - 1))]);
        }

        int west = cells.Min(cell => cell.X);
        int south = cells.Min(cell => cell.Y);
        return (new GridMaze(cells.Max(cell => cell.X) - west + 1, cells.Max(cell => cell.Y) - south + 1), new Cell(-west, -south));
    }
}
