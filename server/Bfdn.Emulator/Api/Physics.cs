using Bfdn.Emulator.Physical;
using Bfdn.Emulator.Scenarios;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.Api;

/// <summary>
/// Gives the robots of a <see cref="Mission"/> wheels that slip and sensors that err, driven by the firmware's motion code. The
/// world must be a maze of cells.
/// </summary>
public sealed record Physics : ISetupPart
{
    /// <summary>
    /// The robots share one floor and see each other, as with <c>--floor</c>: the root holds one robot, and time is in seconds.
    /// That is the default. Otherwise each has the maze to itself and they move in rounds, as with <c>--body physical</c>.
    /// </summary>
    public bool OneFloor { get; init; } = true;

    /// <summary>The text of a robot's bfdn.ini, which sizes the floor and the bodies. By default they are the reference robot's.</summary>
    public string? Settings { get; init; }

    /// <summary>Scales every error of the bodies, from 0 to 10. The default, 1, is the reference robot.</summary>
    public double Noise { get; init; } = 1;

    /// <summary>The usual time between control steps, from 20 to 1,000. The default, 35, is the estimate for an ESP32.</summary>
    public int ControlMs { get; init; } = PhysicalBody.DefaultControlMs;

    /// <summary>On one floor: robots stop in every cell, and do not drive on.</summary>
    public bool StopInCells { get; init; }

    /// <summary>
    /// On one floor: makes a chassis of your own for the robot with this number, from 1. It is given the emulated wheels and sensors,
    /// to use as its hardware. An exception in its members strands the robot, as on a board.
    /// </summary>
    public Func<int, IChassis, IChassis>? Chassis { get; init; }

    MissionSetup ISetupPart.ApplyTo(MissionSetup setup)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Noise, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Noise, Physical.Noise.MaxLevel);
        ArgumentOutOfRangeException.ThrowIfLessThan(ControlMs, PhysicalBody.LeastControlMs);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(ControlMs, PhysicalBody.MostControlMs);
        string? conflict = setup switch
        {
            { World.Grid: null } => "Physics needs a maze of square cells.",
            { MakeBody: not null } => "Set Body or Physics, and not both.",
            _ when !OneFloor && (StopInCells || Chassis is not null) => "StopInCells and Chassis need OneFloor.",
            _ => null,
        };
        if (conflict is not null)
        {
            throw new ArgumentException(conflict);
        }

        RobotSettings robot = Settings is null ? RobotSettings.Reference : RobotSettings.Parse(Settings);
        var floor = new FloorSettings(Noise, ControlMs, StopInCells)
        {
            Robot = robot,
            WrapChassis = Chassis is null ? null : (index, hardware) => Chassis(index + 1, hardware),
        };
        return OneFloor ? (setup with { Floor = floor }).OnItsFloor() : PhysicalBody.Fit(setup, Noise, ControlMs, robot);
    }
}
