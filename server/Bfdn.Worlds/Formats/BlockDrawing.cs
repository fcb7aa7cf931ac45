using System.Text;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// A maze drawn in blocks of any character, such as '#'. This finds it in a text; <see cref="BlockDrawingReader"/> reads it.
/// </summary>
/// <param name="Walls">The characters of its outer wall. Every other character is floor.</param>
internal sealed partial record BlockDrawing(DrawingRow[] Rows, string Walls)
{
    /// <summary>So few lines below a drawing are a remark, even if they could be an edge list and the drawing its comment.</summary>
    private const int LongestRemark = 3;

    /// <summary>The evidence is a rectangle of at least three lines, whose outer wall is closed but for a few gaps.</summary>
    public static BlockDrawing? Find(SourceText text)
    {
        BlockDrawing? found = null;
        int searchedTo = 0;
        int tried = 0;
        foreach (Line top in text.Head().Where(line => line.Number > searchedTo).TakeWhile(_ => tried < SourceText.HeadLines))
        {
            if (BlockFrame.Of(text.LinesFrom(top).Select(line => Narrow(line).Text)) is not { } frame)
            {
                continue;
            }

            Line[] lines = [.. frame.Lines(text.LinesFrom(top).Select(Narrow))];
            searchedTo = lines[^1].Number;
            tried++;
            if (!IsMaze(text, lines, frame))
            {
                continue;
            }

            var drawing = new BlockDrawing(frame.Align(lines), frame.Walls);
            drawing.RefuseRowsOutside(text, frame);

            // An empty box above a maze is a decoration.
            if (found is not null && found.Rows[1..^1].Any(row => row.Text[1..^1].Any(found.Walls.Contains)))
            {
                throw InputErrors.At(top.Number, "a second maze starts here. Keep one in a file.");
            }

            found = drawing;
        }

        return found;
    }

    public bool IsWall(int row, int column) => Walls.Contains(Rows[row][column]);

    /// <summary>Tells a maze from the frames that people put around titles and comments.</summary>
    private static bool IsMaze(SourceText text, Line[] lines, BlockFrame frame)
    {
        string[] rows = [.. lines.Select(line => line.Text)];
        if (rows.Length < 3 || 2 * rows.Count(frame.HasBothSides) <= rows.Length || rows.All(frame.IsSolid))
        {
            return false;
        }

        string[] inner = [.. rows[1..^1].Where(row => row.Length > 2 && !frame.IsSolid(row)).Select(row => row[1..^1])];
        bool isWhole = frame.IsOuterWall(rows[^1]) && inner.Any(row => row.Any(frame.Walls.Contains));
        int withWords = inner.Count(frame.HasWord);
        if (withWords > 0 && (!isWhole || 2 * withWords > inner.Length))
        {
            return false;
        }

        // A box without inner walls or a south wall is weak evidence, and so is one whose lines are also comments.
        bool isComment = lines.All(line => line.IsComment);
        string[][] below = [.. text.Content().Where(line => line.Number > lines[^1].Number).Take(SourceText.HeadLines)
            .Select(line => line.Words())];
        if (!isWhole)
        {
            return below.Length == 0 && !(isComment && text.Content().Skip(LongestRemark).Any());
        }

        // An edge list is long, or its lines begin with names that come again. A legend's lines do not.
        HashSet<string> repeated = [.. below.SelectMany(words => words.Distinct()).CountBy(word => word)
            .Where(word => word.Value > 1).Select(word => word.Key)];
        bool isEdgeList = below.Length == SourceText.HeadLines || below.Any(words => words.Take(1).Any(repeated.Contains));
        return !(isComment && isEdgeList && below.Length > LongestRemark);
    }

    /// <summary>Gives each emoji a stand-in of one char, so that a column of the drawing is an index of the string.</summary>
    private static Line Narrow(Line line) => Ascii.IsValid(line.Bytes.Span) ? line : line with
    {
        Bytes = Encoding.UTF8.GetBytes(Emoji().Replace(
            Encoding.UTF8.GetString(line.Checked().Bytes.Span), emoji => emoji.Length == 1 ? "" : $"{(char)(emoji.Value[1] + 0x400)}")),
    };

    /// <summary>A line of the same characters right above or below shows that the frame holds only a part of the drawing.</summary>
    private void RefuseRowsOutside(SourceText text, BlockFrame frame)
    {
        int below = Rows[^1].Number + 1;
        foreach (Line line in text.Lines().TakeWhile(line => line.Number <= below).Select(Narrow))
        {
            if ((line.Number == Rows[0].Number - 1 || line.Number == below) && line.Text is { Length: > 2 } row
                && !frame.IsSolid(row) && row.Any(Walls.Contains) && HasSameCharacters(row))
            {
                throw InputErrors.At(line.Number, "the drawing is no rectangle, or lacks a part of its outer wall. Draw a wall round it.");
            }
        }

        // A row of the full width may also hold one mark.
        bool HasSameCharacters(string row)
        {
            char[] unused = [.. row.Where(letter => !Rows.Any(other => other.Text.Contains(letter))).Take(2)];
            return unused is [] || (unused is [not ' '] && row.Length == frame.Width);
        }
    }

    /// <summary>A surrogate pair, or the selector that asks for the coloured form of a symbol.</summary>
    [GeneratedRegex(@"[\uD800-\uDBFF].|\uFE0F")]
    private static partial Regex Emoji();
}
