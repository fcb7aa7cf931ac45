using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Scenarios;
using Bfdn.Robot;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// A body whose every move is driven by the firmware's own motion code, on a <see cref="Chassis"/> with noise. An ideal
/// body goes along with it and says what should have happened; any difference ends the mission.
/// </summary>
public sealed class PhysicalBody(World world, IBody ideal, Noise noise) : IBody
{
    private readonly Floor _floor = new(world.Grid!);
    private readonly Surroundings _truth = new();
    private Chassis _chassis = null!;
    private MotionController _motion = null!;

    public int Node => ideal.Node;

    public string? Trouble { get; private set; }

    public long CellsDriven { get; private set; }

    /// <summary>Emulated time spent turning, driving and looking.</summary>
    public long DrivingMs { get; private set; }

    public double LeastClearanceMm { get; private set; } = double.MaxValue;

    public DrivingSummary Driving => new(CellsDriven, DrivingMs, LeastClearanceMm);

    /// <summary>Gives every robot of a mission on a grid a physical body, each with its own errors.</summary>
    public static MissionSetup Fit(MissionSetup setup, double noise) => setup with
    {
        MakeBody = (robot, tags) =>
            new PhysicalBody(setup.World, new IdealBody(setup.World, tags), new Noise(noise, ((long)setup.Planner.Seed << 32) + robot)),
    };

    /// <summary>The walls that the sensors read have been found equal to these, or the mission is over.</summary>
    public void Sense(Surroundings here) => ideal.Sense(here);

    public bool Move(int turn)
    {
        if (!ideal.Move(turn))
        {
            return false;
        }

        _motion.Move(turn);
        CellsDriven += Finish() ? 1 : 0;
        return Trouble is null;
    }

    public void PlaceAtRoot()
    {
        ideal.PlaceAtRoot();
        _chassis = new Chassis(_floor, world.CellOf(World.Root), noise);
        _motion = new MotionController(_chassis, new Calibration());
        _motion.Scan();
        Finish();
    }

    private bool Finish()
    {
        while (_motion.IsBusy && _chassis.LeastClearanceMm > 0)
        {
            int ms = noise.StepMs();
            _chassis.Advance(ms);
            _motion.Step(ms, hold: false);
            DrivingMs += ms;
        }

        ideal.Sense(_truth);
        LeastClearanceMm = Math.Min(LeastClearanceMm, _chassis.LeastClearanceMm);
        Trouble ??= _chassis.LeastClearanceMm == 0 ? $"touched a wall at {_chassis.Cell}"
            : _motion.Fault != Fault.None ? $"stopped with the fault {_motion.Fault} at {_chassis.Cell}"
            : _chassis.Cell != world.CellOf(Node) ? $"took {_chassis.Cell} for {world.Name(Node)}"
            : _motion.Walls != _truth.Walls ? $"misread a wall at {_chassis.Cell}"
            : null;
        return Trouble is null;
    }
}
