using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>Millimetres from the centre of cell 0,0, and radians anticlockwise from east.</summary>
public readonly record struct Pose(double X, double Y, double Heading)
{
    /// <summary>The same pose from the maze's south-west corner, with a heading from −π to π.</summary>
    public Pose FromCorner(Geometry geometry) =>
        new(X + (geometry.CellMm / 2), Y + (geometry.CellMm / 2), Math.IEEERemainder(Heading, Math.Tau));
}

/// <summary>The mechanics of a floor with several robots: all that a floor mission asks of a physics engine.</summary>
internal interface IFloorPhysics
{
    /// <summary>Builds a robot, off the floor. Every robot is added before time first passes.</summary>
    IFloorChassis AddRobot(Noise noise);

    /// <summary>Lets time pass for every robot, with the duties as they are.</summary>
    void Advance(int ms);
}

/// <summary>One robot of an <see cref="IFloorPhysics"/>, as its firmware, a hand and the referee meet it.</summary>
internal interface IFloorChassis : IChassis
{
    /// <summary>Null while it is off the floor.</summary>
    Pose? Pose { get; }

    /// <summary>It has touched a wall, a post or another robot.</summary>
    bool HasTouched { get; }

    /// <summary>A hand puts it near the centre of a cell, facing about north.</summary>
    void PutDown(Cell cell);

    void Lift();
}
