using System.Globalization;
using System.Text.RegularExpressions;
using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>The grid maps of the MovingAI benchmarks: type, height, width, map, then rows from the top.</summary>
internal static partial class MovingAi
{
    // Here G is ground and S is swamp, not goal and start.
    private const string Free = ".GSgs";
    private const string Obstacles = "@OTWotw";

    public static ParsedMaze? TryRead(SourceText text, List<string> notes)
    {
        Dictionary<string, (int Line, string Value)> header = [];
        foreach (Line line in text.Content().Take(20).TakeWhile(_ => !header.ContainsKey("MAP")))
        {
            if (HeaderLine().Match(line.Text) is { Success: true } match)
            {
                header.TryAdd(match.Groups["key"].Value.ToUpperInvariant(), (line.Number, match.Groups["value"].Value));
            }
        }

        bool octile =
            header.TryGetValue("TYPE", out var type) && type.Value.StartsWith("oct", StringComparison.OrdinalIgnoreCase);
        if (!octile && !(header.ContainsKey("MAP") && header.Count > 1))
        {
            return null;
        }

        int last = header.Values.Max(entry => entry.Line);
        long height = Size("height");
        long width = Size("width");
        if (WorldLimits.WhyGridIsTooLarge(width, height) is { } tooLarge)
        {
            throw InputErrors.At(header[width > height ? "WIDTH" : "HEIGHT"].Line, tooLarge);
        }

        return header.ContainsKey("MAP")
            ? ReadRows(text, last, new GridMaze((int)width, (int)height), notes)
            : throw InputErrors.At(last, "the MovingAI header is cut off: the line 'map' is missing.");

        long Size(string key)
        {
            if (!header.TryGetValue(key.ToUpperInvariant(), out var entry))
            {
                throw InputErrors.At(last, $"the MovingAI header has no {key}.");
            }

            return long.TryParse(entry.Value, NumberStyles.None, CultureInfo.InvariantCulture, out long size) && size > 0
                ? size
                : throw InputErrors.At(entry.Line, $"the {key} must be a whole number from 1 to the limit of "
                    + $"{WorldLimits.GridSide:N0}, not {InputErrors.Quote(entry.Value)}.");
        }
    }

    /// <summary>Whether no wall stands between two reachable cells. The format has obstacles, but no walls.</summary>
    public static bool CanHold(World world)
    {
        Func<Cell, bool> reached = world.ReachableCells();
        return world.Grid!.CellsByColumn().Where(reached).All(cell =>
            Enumerable.Range(0, Ports.GridDegree).All(side => world.Grid.IsOpen(cell, side) == reached(cell.Step(side))));
    }

    public static void Write(TextWriter to, World world)
    {
        GridMaze maze = world.Grid!;
        Func<Cell, bool> reached = world.ReachableCells();
        to.Write($"type octile\nheight {maze.Height}\nwidth {maze.Width}\nmap\n");
        for (int y = maze.Height - 1; y >= 0; y--)
        {
            to.Write([.. Enumerable.Range(0, maze.Width).Select(x => reached(new Cell(x, y)) ? '.' : '@'), '\n']);
        }
    }

    private static ParsedMaze ReadRows(SourceText text, int mapLine, GridMaze maze, List<string> notes)
    {
        bool[] blocked = new bool[maze.Width * maze.Height];
        int y = maze.Height;
        int last = mapLine;
        bool noted = false;
        foreach (Line line in text.Content().Where(line => line.Number > mapLine))
        {
            string row = line.Text;
            if (--y < 0)
            {
                throw InputErrors.At(line.Number, $"the map has more rows than its height, {maze.Height}.");
            }

            if (row.Length != maze.Width)
            {
                string hint = row.Length < maze.Width ? " Is it cut off?" : "";
                throw InputErrors.At(line.Number, $"the row has {row.Length} cells, but the width is {maze.Width}.{hint}");
            }

            // Maps of warehouses mark stations and shelves' ends with letters of their own.
            for (int x = row.AsSpan().IndexOfAnyExcept(Free + Obstacles); x >= 0 && x < row.Length; x++)
            {
                int column = line.Bytes.Span.IndexOfAnyExcept(Line.Blanks) + x + 1;
                if (!char.IsAsciiLetterOrDigit(row[x]) && row[x] is not ('.' or '@'))
                {
                    throw InputErrors.At(
                        line.Number, column, $"{InputErrors.Quote($"{row[x]}")} is neither free (. G S) nor an obstacle (@ O T W).");
                }

                if (!noted)
                {
                    notes.Add($"line {line.Number}, column {column}: '{row[x]}' is read as free, like all letters but O, T and W.");
                    noted = true;
                }
            }

            for (int x = 0; x < maze.Width; x++)
            {
                blocked[maze.IndexOf(new Cell(x, y))] = Obstacles.Contains(row[x]);
            }

            last = line.Number;
        }

        if (y > 0)
        {
            throw InputErrors.At(last, $"the file is cut off after {maze.Height - y} of its {maze.Height} rows.");
        }

        return ParsedMaze.FromObstacles(maze, blocked) ?? throw InputErrors.At(mapLine, "the map has no free cell.");
    }

    [GeneratedRegex(@"^(?:(?<key>type|height|width)[ \t]+(?<value>\S+)|(?<key>map))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HeaderLine();
}
