using System.Text;
using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Pictures;

/// <summary>Draws a maze for the terminal, three columns and two lines to a cell, with north at the top.</summary>
public static class MazePicture
{
    // Indexed by the walls that meet at a post: 1 up, 2 right, 4 down, 8 left.
    private const string Posts = " ╵╶└╷│┌├╴┘─┴┐┤┬┼";
    private const char Shade = '░';

    /// <summary>The most rows of cells worth scrolling through.</summary>
    public const int TallestMaze = 64;

    /// <summary>Stands in each cell of the path to the goal.</summary>
    public const char PathMark = '•';

    /// <summary>The width of the picture, in characters.</summary>
    public static int Columns(GridMaze maze) => (3 * maze.Width) + 1;

    /// <summary>Cells that were not reached are one shaded area without walls. Every line ends with a line feed.</summary>
    public static string Draw(
        GridMaze maze, Cell root, Func<Cell, bool> reached, IReadOnlySet<Cell>? goals = null, IReadOnlySet<Cell>? path = null)
    {
        var picture = new StringBuilder();
        for (int y = maze.Height; y >= 0; y--)
        {
            // The cells of row y, then the posts and walls below them.
            for (int x = 0; y < maze.Height && x <= maze.Width; x++)
            {
                var cell = new Cell(x, y);
                picture.Append(Wall(cell, Compass.West) ? '│' : Floor(cell));
                picture.Append(x == maze.Width ? "\n" : $"{Mark(cell)}{(cell == root ? ' ' : Floor(cell))}");
            }

            for (int x = 0; x <= maze.Width; x++)
            {
                var cell = new Cell(x, y);
                int walls = (Wall(cell, Compass.West) ? 1 : 0) | (Wall(cell, Compass.South) ? 2 : 0)
                    | (Wall(new Cell(x, y - 1), Compass.West) ? 4 : 0) | (Wall(new Cell(x - 1, y), Compass.South) ? 8 : 0);
                picture.Append(walls == 0 ? Floor(cell) : Posts[walls]);
                picture.Append(x == maze.Width ? "\n" : new string((walls & 2) != 0 ? '─' : Floor(cell), 2));
            }
        }

        return picture.ToString();

        char Floor(Cell cell) => reached(cell) ? ' ' : Shade;

        char Mark(Cell cell) => cell switch
        {
            _ when cell == root => 'S',
            _ when goals?.Contains(cell) == true => 'G',
            _ when path?.Contains(cell) == true => PathMark,
            _ => Floor(cell),
        };

        bool Wall(Cell cell, int side)
        {
            Cell next = cell.Step(side);
            return maze.Contains(cell) && maze.Contains(next)
                ? (reached(cell) || reached(next)) && !maze.IsOpen(cell, side)
                : maze.Contains(cell) || maze.Contains(next);
        }
    }
}
