using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// A body whose every move is driven by the firmware's own motion code, on a <see cref="Chassis"/> with noise. An ideal
/// body goes along with it and says what should have happened; any difference ends the mission.
/// </summary>
public sealed class PhysicalBody : IBody
{
    /// <summary>The estimate for an ESP32.</summary>
    public const int DefaultControlMs = 35;

    /// <summary>The board's loop never runs faster.</summary>
    public const int LeastControlMs = ControlLoop.PeriodMs;

    public const int MostControlMs = 1000;

    private readonly World _world;
    private readonly IBody _ideal;
    private readonly PhysicalRobot _robot;
    private readonly Surroundings _truth = new();
    private long _cellsDriven;

    internal PhysicalBody(World world, IBody ideal, PhysicalRobot robot)
    {
        _world = world;
        _ideal = ideal;
        _robot = robot;
    }

    public int Node => _ideal.Node;

    public string? Trouble { get; private set; }

    public DrivingSummary Driving => new(_cellsDriven, _robot.BusyMs, _robot.Chassis.LeastClearanceMm, _robot.Chassis.Floor.Geometry);

    /// <summary>Gives every robot of a mission on a grid a physical body, each with its own errors.</summary>
    public static MissionSetup Fit(
        MissionSetup setup, double noise, int controlMs = DefaultControlMs, RobotSettings? settings = null) => setup with
        {
            Capacity = setup.Capacity with { MaxDepth = settings?.MaxDepth ?? setup.Capacity.MaxDepth },
            MakeBody = (robot, tags) => new PhysicalBody(
                setup.World,
                new IdealBody(setup.World, tags),
                PhysicalRobot.Build(
                    setup.World.Grid!, setup.World.CellOf(World.Root), new Noise(noise, ((long)setup.Planner.Seed << 32) + robot),
                    controlMs, settings ?? RobotSettings.Reference)),
        };

    /// <summary>The walls that the sensors read have been found equal to these, or the mission is over.</summary>
    public void Sense(Surroundings here) => _ideal.Sense(here);

    /// <summary>False with no <see cref="Trouble"/> means that the robot met a wall, and stands and faces as it did before.</summary>
    public bool Move(int turn)
    {
        bool open = _ideal.Move(turn);
        _robot.Body.Move(turn);
        bool moved = Finish(expectWall: !open) && open;
        _cellsDriven += moved ? 1 : 0;
        return moved;
    }

    public void PlaceAtRoot()
    {
        _ideal.PlaceAtRoot();
        _robot.Chassis.PutDown(new Floor(_world.Grid!, _robot.Chassis.Floor.Geometry), _world.CellOf(World.Root));
        _robot.Body.Scan();
        Finish(expectWall: false);
    }

    private bool Finish(bool expectWall)
    {
        _robot.Finish();
        _ideal.Sense(_truth);
        Trouble ??= FindTrouble(expectWall);
        return Trouble is null;
    }

    private string? FindTrouble(bool expectWall)
    {
        Cell cell = _robot.Chassis.Cell;
        WheeledBody body = _robot.Body;
        if (_robot.Chassis.LeastClearanceMm == 0)
        {
            return $"touched a wall at {cell}";
        }

        if (body.Fault != Fault.None)
        {
            return $"stopped with the fault {body.Fault} ({Faults.Describe(body.Fault)}) at {cell}";
        }

        if (cell != _world.CellOf(Node))
        {
            return $"took {cell} for {_world.Name(Node)}";
        }

        return body.Here.Walls != _truth.Walls || body.WasBlocked != expectWall ? $"misread a wall at {cell}" : null;
    }
}
