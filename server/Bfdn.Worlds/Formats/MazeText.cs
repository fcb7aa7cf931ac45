using System.Text;
using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>Writes micromouse text.</summary>
public static class MazeText
{
    /// <summary>The mms simulator takes every line for a part of the maze, so there is no title and no blank line.</summary>
    public static void Write(TextWriter to, GridMaze maze, Cell root) => Write(to, maze, root, 'o', []);

    public static void Write(TextWriter to, GridMaze maze, Cell root, char post, IReadOnlyCollection<Cell> goals)
    {
        var marked = goals.ToHashSet();
        var line = new StringBuilder();
        for (int y = maze.Height - 1; y >= -1; y--)
        {
            for (int x = 0; x < maze.Width; x++)
            {
                line.Append(post).Append(y >= 0 && maze.IsOpen(new Cell(x, y), Compass.North) ? "   " : "---");
            }

            line.Append(post).Append('\n');
            for (int x = 0; y >= 0 && x < maze.Width; x++)
            {
                var cell = new Cell(x, y);
                line.Append(maze.IsOpen(cell, Compass.West) ? ' ' : '|');
                line.Append(cell == root ? " S " : marked.Contains(cell) ? " G " : "   ");
            }

            to.Write(line.Append(y >= 0 ? "|\n" : ""));
            line.Clear();
        }
    }
}
