using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>One line of a drawing of a maze, without its indentation. Columns count from 0.</summary>
/// <param name="Stride">The columns of the file that each character of <paramref name="Text"/> stands for.</param>
internal readonly record struct DrawingRow(int Number, int Indent, string Text, int Stride = 1)
{
    public char this[int column] => Text[column];

    /// <summary>
    /// Makes rows of one width, which is the width of most lines. Pasted lines may differ in their indentation, so that counts
    /// only for a shorter line, where it tells an opening on the west side from one on the east side.
    /// </summary>
    /// <param name="lines">The lines of a drawing.</param>
    /// <param name="strict">Refuse a line that does not fit. Otherwise it is cut to size.</param>
    public static DrawingRow[] Align(IReadOnlyList<Line> lines, bool strict = true)
    {
        // Editors turn spaces into tabs of 8 or 4 columns.
        DrawingRow[][] readings = [.. lines.Select(line => line.Bytes.Span.Contains((byte)'\t')
            ? new[] { Expand(line, 8), Expand(line, 4) }
            : [Expand(line, 4)])];
        int width = readings.SelectMany(ways => ways.Select(row => row.Text.Length).Distinct())
            .CountBy(length => length).MaxBy(count => (count.Value, count.Key)).Key;
        DrawingRow[] rows = [.. readings.Select(ways => ways[0].Text.Length == width ? ways[0] : ways[^1])];
        int margin = rows.Last(row => row.Text.Length == width).Indent;

        // A north wall of underscores leaves out both corners, and pasting often loses the blank before it.
        if (rows[0].Text.Length == width - 2 && rows[0][0] == '_')
        {
            rows[0] = rows[0] with { Indent = rows[0].Indent - 1, Text = $" {rows[0].Text} " };
        }

        return [.. rows.Select(row => row.Text.Length == width ? row : row.Pad(margin, width, strict))];
    }

    public string Place(int column) => $"line {Number}, column {Indent + (column * Stride) + 1}";

    public InputException Error(int column, string cause) => new($"{Place(column)}: {cause}");

    private static DrawingRow Expand(Line line, int tabStop)
    {
        var expanded = new StringBuilder();
        foreach (string piece in Encoding.UTF8.GetString(line.Checked().Bytes.Span.TrimEnd(Line.Blanks)).Split('\t'))
        {
            expanded.Append(piece).Append(' ', tabStop - (expanded.Length % tabStop));
        }

        string indented = expanded.ToString().TrimEnd(' ');
        string text = indented.TrimStart(' ');
        return new DrawingRow(line.Number, indented.Length - text.Length, text);
    }

    private DrawingRow Pad(int margin, int width, bool strict) => !strict || (Indent >= margin && Indent + Text.Length <= margin + width)
        ? new DrawingRow(Number, margin, (new string(' ', Math.Max(0, Indent - margin)) + Text).PadRight(width)[..width])
        : throw Error(Math.Min(Text.Length, width), $"the line has {Text.Length} characters, but the maze is {width} wide.");
}
