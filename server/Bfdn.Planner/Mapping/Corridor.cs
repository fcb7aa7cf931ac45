using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>
/// A straight line of cells whose side walls never change, so that only its wheels tell a robot how far it has come. It includes
/// the cell beyond each open end, where the next landmark is.
/// </summary>
/// <param name="From">Its west or south end, counted from the root.</param>
internal readonly record struct Corridor((int X, int Y) From, (int X, int Y) To)
{
    public int Cells => To.X - From.X + To.Y - From.Y + 1;

    public (int X, int Y) Middle => ((From.X + To.X) / 2, (From.Y + To.Y) / 2);

    /// <summary>The <see cref="Compass"/> side towards <see cref="To"/>.</summary>
    public int Along => From.X == To.X ? Compass.North : Compass.East;

    /// <summary>What is wrong with a map that has these doubtful corridors, and what would help; or null with none.</summary>
    public static string? Doubt(IReadOnlyList<Corridor> doubtful) => doubtful is not [var first, ..] ? null
        : $"no robot is sure that the corridor from {first.From.X},{first.From.Y} to {first.To.X},{first.To.Y}, counting from the root, "
            + $"has {first.Cells:N0} cells{(doubtful.Count > 1 ? $", nor of {doubtful.Count - 1:N0} more" : "")}: "
            + $"a post or a gap in its wall near {first.Middle.X},{first.Middle.Y} would help";

    /// <summary>The corridor that a cell is in, as the walls are believed to stand.</summary>
    public static Corridor Through((int X, int Y) cell, int heading, WallEvidence walls)
    {
        int beside = (heading & 1) == 0 ? 0b1010 : 0b0101;
        int pattern = walls.Walls(cell) & beside;
        return new Corridor(End(Compass.Opposite(heading & 1)), End(heading & 1));

        (int X, int Y) End(int side)
        {
            (int X, int Y) at = cell;
            while (!walls.IsWall(new CellSide(at, side)) && (walls.Walls(at) & beside) == pattern)
            {
                at = new CellSide(at, side).Beyond;
            }

            return at;
        }
    }

    public bool Contains((int X, int Y) cell) => cell.X >= From.X && cell.X <= To.X && cell.Y >= From.Y && cell.Y <= To.Y;
}
