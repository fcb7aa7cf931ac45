using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>The largest worlds that are read or generated. docs/worlds.md lists them.</summary>
public static class Limits
{
    public const int FileBytes = 128 << 20;

    /// <summary>Of formats that are read line by line. A row of the widest maze fits, in box-drawing characters too.</summary>
    public const int LineBytes = 2 << 20;

    public const int EdgeLineBytes = 64 << 10;

    public const int EdgeColumns = 100;

    public const int NameBytes = 1000;

    /// <summary>Nodes or cells. Below <see cref="Ports.MaxDepth"/>, so a robot can be given memory for any world.</summary>
    public const int Nodes = 5_000_000;

    /// <summary>Of a graph. So many lines of two 7-digit names fit in <see cref="FileBytes"/>.</summary>
    public const int Edges = 8_000_000;

    public const int GridSide = 100_000;

    public const int XmlNesting = 100;

    /// <summary>Why a grid of this size is refused, or null.</summary>
    public static string? OfGrid(long width, long height) =>
        Math.Max(width, height) > GridSide ? $"a grid of {width} × {height} is over the limit of {GridSide:N0} cells on a side."
        : width * height > Nodes ? $"a grid of {width} × {height} is over the limit of {Nodes:N0} cells."
        : null;
}
