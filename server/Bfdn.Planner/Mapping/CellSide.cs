using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>One <see cref="Compass"/> side of a cell, which is counted east and north of the root.</summary>
public readonly record struct CellSide(int X, int Y, int Side)
{
    private static readonly string[] CompassPoints = ["north", "east", "south", "west"];

    public CellSide((int X, int Y) cell, int side)
        : this(cell.X, cell.Y, side)
    {
    }

    public (int X, int Y) Cell => (X, Y);

    public (int X, int Y) Beyond => (X + Compass.StepX(Side), Y + Compass.StepY(Side));

    /// <summary>The same wall or gap, seen from the cell beyond it.</summary>
    public CellSide Reversed => new(Beyond, Compass.Opposite(Side));

    public string CellName => $"{X},{Y}";

    public string SideName => CompassPoints[Side];

    /// <summary>The four sides of a cell.</summary>
    public static IEnumerable<CellSide> Around((int X, int Y) cell) =>
        Enumerable.Range(0, Ports.GridDegree).Select(side => new CellSide(cell, side));

    public override string ToString() => $"the {SideName} side of {CellName}";
}
