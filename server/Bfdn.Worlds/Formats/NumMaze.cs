using System.Globalization;
using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>The num format of the mms simulator: a line "X Y N E S W" for each cell, with 1 for a wall.</summary>
internal static class NumMaze
{
    private const int Fields = 6;

    /// <summary>A bit above the four walls, which tells a cell without walls from one that the file leaves out.</summary>
    private const byte Given = 16;

    public static ParsedMaze? TryRead(SourceText text)
    {
        // The evidence is lines of two numbers and four bits, with no header of an edge list above them.
        Line[] head = [.. text.Content().Take(20)];
        int title = Array.FindIndex(head, line => Numbers(line).Length >= 3 || line.Words().Count(Field.IsNumber) > 3);
        int records = head.Count(line => Numbers(line) is [_, _, <= 1, <= 1, <= 1, <= 1]);
        if (records == 0 || 2 * records < head.Length - title
            || head.Take(title).Any(line => EdgeHeader.Of(line.Words()) is not null)
            || head.Take(title).Count(line => Numbers(line).Length == 2) > 1)
        {
            return null;
        }

        IEnumerable<(int Line, Cell Cell, int Walls)> cells =
            text.Content().Skip(title).Where(line => line.Words().Length > 0).Select(Parse);
        int width = 0;
        int height = 0;
        int last = 0;
        foreach ((int line, Cell cell, _) in cells)
        {
            if (WorldLimits.WhyGridIsTooLarge(Math.Max(width, cell.X + 1L), Math.Max(height, cell.Y + 1L)) is { } tooLarge)
            {
                throw InputErrors.At(line, tooLarge);
            }

            width = Math.Max(width, cell.X + 1);
            height = Math.Max(height, cell.Y + 1);
            last = line;
        }

        byte[] table = new byte[width * height];
        foreach ((int line, Cell cell, int walls) in cells)
        {
            table[Index(cell)] = table[Index(cell)] == 0
                ? (byte)(walls | Given)
                : throw InputErrors.At(line, $"cell {cell} is repeated from {Place(cell)}.");
        }

        int missing = Array.IndexOf(table, (byte)0);
        return missing < 0
            ? ParsedMaze.FromWalls(width, height, cell => table[Index(cell)], Place)
            : throw InputErrors.At(last, $"the file ends, but cell {new Cell(missing / height, missing % height)} "
                + $"of its {width} × {height} is missing. Is it cut off?");

        int Index(Cell cell) => (cell.X * height) + cell.Y;

        string Place(Cell cell) => $"line {cells.First(entry => entry.Cell == cell).Line}";
    }

    public static void Write(TextWriter to, GridMaze maze)
    {
        foreach (Cell cell in maze.CellsByColumn())
        {
            int walls = ParsedMaze.Walls(maze, cell);
            to.Write($"{cell.X} {cell.Y} {walls & 1} {(walls >> 1) & 1} {(walls >> 2) & 1} {walls >> 3}\n");
        }
    }

    private static (int Line, Cell Cell, int Walls) Parse(Line line)
    {
        int[] numbers = Numbers(line);
        if (numbers.Length != Fields)
        {
            throw InputErrors.At(line.Number, $"expected six whole numbers, X Y N E S W, but found {InputErrors.Quote(line.Text)}.");
        }

        int walls = 0;
        for (int side = 0; side < Ports.GridDegree; side++)
        {
            walls |= numbers[2 + side] <= 1
                ? numbers[2 + side] << side
                : throw InputErrors.At(line.Number, $"a wall is 1 and an opening is 0, but found {numbers[2 + side]}.");
        }

        return (line.Number, new Cell(numbers[0], numbers[1]), walls);
    }

    /// <summary>The numbers of a line, or none if it holds anything else. One too large for an int is over every limit.</summary>
    private static int[] Numbers(Line line) => line.Words() is var words && words.All(Field.IsNumber)
        ? [.. words.Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int number) ? number : int.MaxValue)]
        : [];
}
