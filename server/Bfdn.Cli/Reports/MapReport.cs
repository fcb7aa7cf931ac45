using Bfdn.Emulator;
using Bfdn.Viewer.Pictures;
using Bfdn.Worlds;

namespace Bfdn.Cli.Reports;

/// <summary>Draws a learned maze where it fits.</summary>
internal static class MapReport
{
    public static void Show(Terminal terminal, LearnedMap? map)
    {
        TextWriter to = terminal.Out;
        if (map is null)
        {
            to.WriteLine("With tags the planner learns no map.");
        }
        else if (map.IsGrid)
        {
            (GridMaze maze, Cell root) = map.Maze();
            HashSet<Cell> goals = map.GoalCells(root);
            string key = goals.Count == 0 ? "S is the root" : $"S is the root, G the goal and {MazePicture.PathMark} the path";
            to.WriteLine(MazePicture.Columns(maze) <= terminal.RichOut().Profile.Width && maze.Height <= MazePicture.TallestMaze
                ? $"The map that the planner learned ({key}):\n"
                    + MazePicture.Draw(maze, root, cell => map.Reached(cell, root), goals, map.PathCells(root))
                : "The learned map is too large to draw here; --map FILE saves it.");
            if (map.Warning() is { } warning)
            {
                to.WriteLine(warning);
            }
        }
    }
}
