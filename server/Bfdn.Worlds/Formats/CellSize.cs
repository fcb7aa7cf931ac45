using System.Globalization;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// The size of a cell in a drawing of a maze: the characters and the lines from the start of one wall to the start of the next.
/// A drawing in blocks whose cells are one line high has no walls between cells, only blocked cells.
/// </summary>
public readonly record struct CellSize(int Width, int Height)
{
    /// <summary>Reads a text such as "4x2". Returns null for anything else.</summary>
    public static CellSize? Parse(string text) =>
        text.Split('x', 'X', '×') is [var width, var height] && Positive(width) is { } across && Positive(height) is { } down
            ? new CellSize(across, down)
            : null;

    /// <summary>The form that --cell-size takes.</summary>
    public override string ToString() => FormattableString.Invariant($"{Width}x{Height}");

    private static int? Positive(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0 ? number : null;
}
