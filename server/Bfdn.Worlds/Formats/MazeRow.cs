using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>The part of a line that belongs to the picture of a maze, and the blanks before it. Columns count from 0.</summary>
internal readonly record struct MazeRow(int Number, int Indent, string Text)
{
    public char this[int column] => Text[column];

    /// <summary>
    /// Gives a row as wide as the maze, or refuses the line. Pasted lines may differ in their indentation, and editors
    /// turn spaces into tabs of 8 or 4 columns.
    /// </summary>
    public static MazeRow Of(Line line, MazeOutline outline)
    {
        int width = outline.Top.Text.Length;
        MazeRow row = Expand(line, 8) is var wide && wide.Text.Length == width ? wide : Expand(line, 4);
        if (row.Text.Length == width)
        {
            return row;
        }

        int margin = Expand(outline.Top, 4).Indent;
        if (row.Indent > margin && row.Indent + row.Text.Length == margin + width)
        {
            throw InputErrors.At(line.Number, margin + 1, "a gap in the outer wall, on the west side.");
        }

        string cause = "";
        if (row.Text.Length < width)
        {
            bool last = line.Number == outline.LastLine;
            cause = last ? ": the file is cut off" : ": a gap in the outer wall on the east side, or characters are missing";
        }

        throw row.Error(
            Math.Min(row.Text.Length, width), $"the line has {row.Text.Length} characters, but the maze is {width} wide{cause}.");
    }

    public string Place(int column) => $"line {Number}, column {Indent + column + 1}";

    public InputException Error(int column, string cause) => new($"{Place(column)}: {cause}");

    private static MazeRow Expand(Line line, int tabStop)
    {
        var expanded = new StringBuilder();
        foreach (char letter in Encoding.UTF8.GetString(line.Checked().Bytes.Span.TrimEnd(Line.Blanks)))
        {
            expanded.Append(letter == '\t' ? ' ' : letter, letter == '\t' ? tabStop - (expanded.Length % tabStop) : 1);
        }

        string text = expanded.ToString().TrimStart(' ');
        return new MazeRow(line.Number, expanded.Length - text.Length, text);
    }
}
