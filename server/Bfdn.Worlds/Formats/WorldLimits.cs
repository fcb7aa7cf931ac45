using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>The largest worlds that are read or generated. docs/worlds.md lists them.</summary>
public static class WorldLimits
{
    /// <summary>Nodes or cells. It is below <see cref="Ports.MaxDepth"/>, so a robot can be given memory for any world.</summary>
    public const int Nodes = 5_000_000;

    /// <summary>Edges of a graph. So many lines of two 7-digit names fit in the largest file.</summary>
    public const int Edges = 8_000_000;

    /// <summary>Cells along one side of a grid.</summary>
    public const int GridSide = 100_000;

    internal const int FileBytes = 128 << 20;

    /// <summary>For formats that are read line by line. A row of the widest maze fits, in box-drawing characters too.</summary>
    internal const int LineBytes = 2 << 20;

    internal const int EdgeLineBytes = 64 << 10;
    internal const int EdgeColumns = 100;
    internal const int NameBytes = 1000;
    internal const int XmlNesting = 100;

    /// <summary>Why a grid of this size is refused, or null if it is within the limits.</summary>
    public static string? WhyGridIsTooLarge(long width, long height)
    {
        if (Math.Max(width, height) > GridSide)
        {
            return $"a grid of {width} × {height} is over the limit of {GridSide:N0} cells on a side.";
        }

        return width * height > Nodes ? $"a grid of {width} × {height} is over the limit of {Nodes:N0} cells." : null;
    }
}
