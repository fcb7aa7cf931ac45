using System.Text;
using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>Writes micromouse text.</summary>
public static class MazeTextWriter
{
    /// <summary>Marks the root S and the goals G. There is no title or blank line, because mms would take it for a row.</summary>
    public static void Write(TextWriter to, GridMaze maze, Cell root, IEnumerable<Cell>? goals = null, char post = 'o')
    {
        var marks = (goals ?? []).ToDictionary(cell => cell, _ => 'G');
        marks[root] = 'S';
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
                line.Append(' ').Append(marks.GetValueOrDefault(cell, ' ')).Append(' ');
            }

            to.Write(line.Append(y >= 0 ? "|\n" : ""));
            line.Clear();
        }
    }
}
