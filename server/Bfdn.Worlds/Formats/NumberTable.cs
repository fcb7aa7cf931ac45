using System.Globalization;

namespace Bfdn.Worlds.Formats;

/// <summary>Tells a table of numbers from an edge list. Both have lines that begin with two numbers.</summary>
internal static class NumberTable
{
    /// <summary>No published edge list without a header has more columns.</summary>
    private const int MostEdgeColumns = 10;

    /// <summary>Throws if the first lines are a matrix, perhaps below a title or its size.</summary>
    /// <param name="rows">The fields of those lines.</param>
    public static void RefuseMatrix(string[][] rows, Line[] head)
    {
        // A wide matrix may have a start and a goal among its numbers.
        rows = [.. rows.Select(row => row.Select(field => row.Length > 3 && field is "S" or "G" or "E" ? "0" : field).ToArray())];
        int top = Array.FindIndex(rows, row => row.Length == rows[^1].Length && row.All(Field.IsWeight));
        if (top is >= 0 and <= EdgeSample.LongestPreamble && IsMatrix(rows[top..]))
        {
            throw Error(head[top].Number);
        }
    }

    /// <summary>Throws if the edges pair every x with every y, as a grid's cells do. Its diagonal looks like self-loops.</summary>
    public static void RefuseCells(ParsedGraph graph, int line)
    {
        if (graph.SelfLoops < 2)
        {
            return;
        }

        HashSet<int>[] columns = [[], []];
        for (int end = 0; end < graph.Ends.Length; end++)
        {
            columns[end % 2].Add(graph.Ends[end]);
        }

        if (graph.EdgeCount == (long)columns[0].Count * columns[1].Count && graph.SelfLoops == columns.Min(column => column.Count))
        {
            throw Error(line);
        }
    }

    private static InputException Error(int line) => UnsupportedFormats.Error(
        line,
        "a matrix or a table of cells",
        "Draw the grid with '#' for walls, or write each cell as 'X Y N E S W'. "
            + "If its lines are edges, put a header that starts with 'source target' above them.");

    private static bool IsMatrix(string[][] rows)
    {
        int columns = rows[0].Length;
        if (columns < 3 || rows.Length < 2 || !rows.All(row => row.Length == columns && row.All(Field.IsWeight)))
        {
            return false;
        }

        bool square = rows.Length == columns;
        bool repeats = rows.Any(row => row[0] == row[1]) || rows.DistinctBy(row => (row[0], row[1])).Count() < rows.Length;
        bool zeroDiagonal = square && rows.Select((row, index) => row[index]).All(value => value.Trim('0', '.') == "");
        if (columns == 3)
        {
            return rows.Length >= 3 && (AllAtMost(1) || (zeroDiagonal && rows[0][1] == rows[1][0] && rows[0][2] == rows[2][0]));
        }

        // Small numbers are the kinds of cells or the bits of their walls.
        return columns > MostEdgeColumns || zeroDiagonal || (AllAtMost(BinaryMaze.AllWalls) && (repeats || square || columns > 4));

        bool AllAtMost(int most) =>
            rows.All(row => row.All(value => int.TryParse(value, CultureInfo.InvariantCulture, out int number) && number <= most));
    }
}
