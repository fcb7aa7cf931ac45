namespace Bfdn.Worlds.Formats;

/// <summary>The binary format: a byte of <see cref="ParsedMaze.Walls"/> for each cell, column by column from the south-west.</summary>
internal static class BinaryMaze
{
    public const int AllWalls = 15;
    public const string Sizes = "256 (16 × 16) or 1024 (32 × 32)";

    /// <summary>
    /// The side of the maze that has so many cells, or 0. The format has no header, so only contest sizes are certain.
    /// </summary>
    public static int SideOf(int cells) => cells switch { 256 => 16, 1024 => 32, _ => 0 };

    public static ParsedMaze? TryRead(byte[] raw)
    {
        // Only values that no text holds are evidence. Tabs and line ends are wall values too, and UTF-16 is full of zeros.
        int evidence = raw.Length > 4096 ? 0 : raw.Count(value => value is (> 0 and < 9) or 11 or 14 or 15);
        bool wide = raw is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (evidence == 0 || wide || raw.Count(value => value <= AllWalls) < raw.Length * 3 / 4)
        {
            return null;
        }

        if (SideOf(raw.Length) == 0)
        {
            throw new InputException(
                $"a binary maze has {Sizes} bytes, but this has {raw.Length}: it is cut off or has bytes added.");
        }

        int odd = Array.FindIndex(raw, value => value > AllWalls);
        return odd < 0
            ? FromCells(raw, index => $"byte {index}")
            : throw new InputException($"byte {odd}: 0x{raw[odd]:X2} is not a set of walls, which is 0x00 to 0x0F.");
    }

    public static ParsedMaze FromCells(IReadOnlyList<byte> cells, Func<int, string> place)
    {
        int side = SideOf(cells.Count);
        return ParsedMaze.FromWalls(side, side, cell => cells[Index(cell)], cell => place(Index(cell)));

        int Index(Cell cell) => (side * cell.X) + cell.Y;
    }

    public static bool CanHold(GridMaze maze) => maze.Width == maze.Height && SideOf(maze.Width * maze.Height) != 0;

    /// <summary>Every value is below 16, so as UTF-8 each character is the one byte that the format wants.</summary>
    public static void Write(TextWriter to, GridMaze maze) =>
        to.Write([.. maze.CellsByColumn().Select(cell => (char)ParsedMaze.Walls(maze, cell))]);
}
