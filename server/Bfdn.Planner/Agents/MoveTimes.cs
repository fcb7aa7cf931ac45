using Bfdn.Protocol;

namespace Bfdn.Planner.Agents;

/// <summary>What the moves of a robot on a route take, in tenths of a straight cell at speed. They are the reference robot's.</summary>
internal static class MoveTimes
{
    public const int Cell = 10;

    /// <summary>What a quarter turn adds, as an arc.</summary>
    public const int Arc = 4;

    /// <summary>What it adds where the robot has had to slow down first, to read walls or to wait for its grant.</summary>
    public const int SlowTurn = 11;

    /// <summary>What braking, spinning round and gathering speed add.</summary>
    public const int Reversal = 14;

    /// <summary>The time of a move by a side, for a robot with this heading.</summary>
    public static int Of(int heading, int side, bool isSlow = false) =>
        Cell + (side == heading ? 0 : side == Compass.Opposite(heading) ? Reversal : isSlow ? SlowTurn : Arc);
}
