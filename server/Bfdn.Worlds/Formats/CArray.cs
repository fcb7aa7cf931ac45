using System.Buffers;
using System.Globalization;
using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>Reads and writes the values of a <see cref="BinaryMaze"/> as an array in source code, flat or in rows.</summary>
/// <param name="open">The bracket that opens an array: a brace in C, and a square one in JavaScript and Python.</param>
internal sealed class CArray(SourceText text, byte open)
{
    private const int MostCells = 1024;

    /// <summary>So many numbers in one array are evidence of a maze. Fewer may be a range, a pair or a list of directions.</summary>
    private const int FewestValues = 16;

    private const string NoTables = "A matrix or a table of cells cannot be read; draw the grid with '#' for walls.";

    // The array follows a comment and a declaration, so there is no need to search a large edge list to its end.
    private const int SearchedBytes = 1 << 16;

    private static readonly SearchValues<byte> ValueEnds = SearchValues.Create(" \t\n,{}[]/"u8);

    private readonly byte _close = (byte)(open == '{' ? '}' : ']');
    private int _next;

    private ReadOnlySpan<byte> Rest => text.Bytes.Span[_next..];

    public static ParsedMaze? TryRead(SourceText text, char bracket) => new CArray(text, (byte)bracket).Read();

    public static void Write(TextWriter to, GridMaze maze)
    {
        to.Write($"/* Index {maze.Height}x + y from the south-west. Walls: north 1, east 2, south 4, west 8. */\n");
        to.Write($"const unsigned char maze[{maze.Width * maze.Height}] = {{\n");
        foreach (Cell[] column in maze.CellsByColumn().Chunk(maze.Height))
        {
            to.Write($"  {string.Join(' ', column.Select(cell => $"0x{ParsedMaze.Walls(maze, cell):X2},"))}\n");
        }

        to.Write("};\n");
    }

    private ParsedMaze? Read()
    {
        if (FindArray() is not (int opening, List<Range> values))
        {
            return null;
        }

        byte[] cells = [.. values.Select(Walls)];
        if (cells.Max() <= 1)
        {
            throw text.ErrorAt(opening, $"this array holds only 0 and 1. {NoTables}");
        }

        if (BinaryMaze.SideOf(cells.Length) == 0)
        {
            throw text.ErrorAt(opening, $"a maze has {BinaryMaze.Sizes} values, but this array has {cells.Length}. {NoTables}");
        }

        return FindArray() is (int second, _)
            ? throw text.ErrorAt(second, "a second array starts here. Keep one maze in a file.")
            : BinaryMaze.FromCells(cells, index => $"line {text.LineAt(values[index].Start.Value)}");
    }

    /// <summary>Moves past the next array that starts with a long run of numbers, and gives the offset of its bracket.</summary>
    private (int Opening, List<Range> Values)? FindArray()
    {
        int end = _next + Rest[..Math.Min(Rest.Length, SearchedBytes)].LastIndexOf(open) + 1;
        for (SkipBlanksAndComments(); _next < end; _next++, SkipBlanksAndComments())
        {
            int opening = _next;
            if (Rest[0] == open && ReadValues() is { } values)
            {
                return (opening, values);
            }

            // A bracket between quotes belongs to a name.
            _next = opening;
            _next += Rest[0] is (byte)'"' or (byte)'\'' ? Rest[1..].IndexOfAny(Rest[0], (byte)'\n') + 1 : 0;
        }

        return null;
    }

    /// <summary>Reads up to the closing bracket. Null unless the array starts with enough whole numbers, flat or in rows.</summary>
    private List<Range>? ReadValues()
    {
        List<Range> values = [];
        for (int depth = 0; !Rest.IsEmpty; SkipBlanksAndComments())
        {
            bool isMaze = values.Count >= FewestValues;
            if (Rest[0] == open || Rest[0] == _close || Rest[0] == ',')
            {
                depth += (Rest[0] == open ? 1 : 0) - (Rest[0] == _close ? 1 : 0);
                _next++;
                if (depth == 0 || (depth > 2 && !isMaze))
                {
                    return isMaze ? values : null;
                }
            }
            else if (!isMaze && (!char.IsAsciiDigit((char)Rest[0]) || Token().Contains((byte)'.')))
            {
                return null;
            }
            else if (values.Count == MostCells)
            {
                throw text.ErrorAt(_next, $"a maze has {BinaryMaze.Sizes} values, but this array has more. {NoTables}");
            }
            else
            {
                values.Add(_next..(_next + Token().Length));
                _next += Token().Length;
            }
        }

        return values.Count < 2
            ? null
            : throw text.ErrorAt(_next, $"the file is cut off: the array ends after {values.Count} values, without its '{(char)_close}'.");
    }

    private ReadOnlySpan<byte> Token() => Rest[..(Rest[1..].IndexOfAny(ValueEnds) is >= 0 and int end ? end + 1 : Rest.Length)];

    private void SkipBlanksAndComments()
    {
        while (true)
        {
            _next = text.Bytes.Length - Rest.TrimStart(" \t\n"u8).Length;
            if (Rest is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..])
            {
                _next += Rest.IndexOf((byte)'\n') is >= 0 and int end ? end : Rest.Length;
            }
            else if (Rest.StartsWith("/*"u8) && Rest[2..].IndexOf("*/"u8) is var end)
            {
                // The comment usually pictures the maze, and half of that picture must not be read in its place.
                if (end < 0 && text.Bytes.Span[.._next].TrimEnd(" \t\n"u8).IsEmpty)
                {
                    throw text.ErrorAt(_next, "the file is cut off: this comment never ends.");
                }

                _next += end < 0 ? Rest.Length : end + 4;
            }
            else
            {
                return;
            }
        }
    }

    private byte Walls(Range value)
    {
        ReadOnlySpan<byte> token = text.Bytes.Span[value];
        string digits = Encoding.UTF8.GetString(token[..Math.Min(token.Length, 20)]).ToUpperInvariant().TrimEnd('U', 'L');
        (string number, NumberStyles style) = digits switch
        {
            ['0', 'X', ..] => (digits[2..], NumberStyles.AllowHexSpecifier),
            ['0', 'B', ..] => (digits[2..], NumberStyles.AllowBinarySpecifier),
            _ => (digits, NumberStyles.None),
        };
        if (token.Length > 20
            || !byte.TryParse(number, style, CultureInfo.InvariantCulture, out byte walls) || walls > BinaryMaze.AllWalls)
        {
            throw text.ErrorAt(value.Start.Value, $"{InputErrors.Quote(token)} is not a set of walls, which is 0 to 15.");
        }

        if (style == NumberStyles.None && number[0] == '0' && walls > 9)
        {
            throw text.ErrorAt(
                value.Start.Value,
                $"{InputErrors.Quote(token)} is octal to a compiler, but looks decimal. Write it without the 0, or in hex.");
        }

        return walls;
    }
}
