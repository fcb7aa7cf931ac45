using System.Globalization;
using Bfdn.Worlds;

namespace Bfdn.Emulator;

/// <summary>The sizes of a floor, and of the robots on it.</summary>
/// <param name="CellMm">From the middle of one wall to the middle of the next.</param>
/// <param name="RadiusMm">The circle that a robot sweeps when it turns on the spot.</param>
public sealed record Geometry(double CellMm, double WallMm, double RadiusMm)
{
    /// <summary>The reference robot in a classic maze.</summary>
    public static Geometry Reference { get; } = new(180, 12, 50);

    /// <summary>A post stands at each corner of a cell, even where it holds no wall.</summary>
    internal bool HasLonePosts { get; init; } = true;

    /// <summary>The cell that holds a point, which is in millimetres from the centre of cell 0,0.</summary>
    public Cell CellAt(double x, double y) => new((int)Math.Round(x / CellMm), (int)Math.Round(y / CellMm));

    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture, $"cells of {CellMm:0.#} mm, walls of {WallMm:0.#} mm, robots of {RadiusMm:0.#} mm radius");
}
