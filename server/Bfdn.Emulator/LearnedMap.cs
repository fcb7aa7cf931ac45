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
/// lends only what the planner cannot know: the size of the frame, the root's place in it, and the nodes' names.
/// </summary>
public sealed class LearnedMap(Map map, World? world)
{
    private Goal? _goal;
    private IReadOnlyList<MazeCell> _path = [];

    public bool IsGrid => world is null ? map.OnGrid : world.Grid is not null;

    /// <summary>Null where the planner learns no map.</summary>
    public static LearnedMap? Of(MissionPlanner planner, World? world) => planner.Mode.LearnsMap
        ? new(planner.Map, world) { _goal = planner.Options.Goal, _path = planner.GoalProgress()?.Path ?? [] }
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
        (GridMaze maze, Cell root) = world?.Grid is { } grid ? (new GridMaze(grid.Width, grid.Height), world.CellOf(World.Root)) : Frame();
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

    /// <summary>On a grid whose world is known, the first side that the map has wrong, in words; or null.</summary>
    /// <param name="unsettled">Sides of which the planner claims nothing.</param>
    public string? FindError(HashSet<CellSide>? unsettled = null)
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
                bool claimed = unsettled is null || !(unsettled.Contains(read) || unsettled.Contains(read.Reversed));
                if (claimed && grid.IsOpen(cell, side) == (map.Across(node, side).Neighbour == Map.Wall))
                {
                    string mapped = grid.IsOpen(cell, side) ? "wall" : "gap";
                    return $"the planner's map has {new CellSide(cell.X, cell.Y, side)} as a {mapped}, and it is not";
                }
            }
        }

        return null;
    }

    public void Write(TextWriter to)
    {
        if (IsGrid)
        {
            (GridMaze maze, Cell root) = Maze();
            MazeTextWriter.Write(to, maze, root, GoalCells(root));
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

    private (GridMaze Maze, Cell Root) Frame()
    {
        int west = 0;
        int south = 0;
        int east = 0;
        int north = 0;
        List<MazeCell> given = [.. _goal?.Cells ?? []];
        if (_goal?.Size is { } size)
        {
            given.AddRange([default, new MazeCell(size.Width - 1, size.Height - 1)]);
        }

        foreach ((int x, int y) in Enumerable.Range(0, map.Count).Select(map.Cell).Concat(given.Select(cell => _goal!.FromRoot(cell))))
        {
            west = Math.Min(west, x);
            south = Math.Min(south, y);
            east = Math.Max(east, x);
            north = Math.Max(north, y);
        }

        return (new GridMaze(east - west + 1, north - south + 1), new Cell(-west, -south));
    }
}
