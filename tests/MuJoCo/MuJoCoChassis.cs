using System.Numerics;
using Bfdn.Emulator;
using Bfdn.Emulator.Physical;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.MuJoCo;

/// <summary>
/// The reference robot as a free body on two tyres and two skids. Duties become torques, and MuJoCo works out what the tyres
/// make of them. The encoders count the wheels' turns, whether they grip or not.
/// </summary>
internal sealed class MuJoCoChassis : IFloorChassis, IDisposable
{
    /// <summary>Assumed, for printed plastic on paint.</summary>
    private const float SkidFriction = 0.35f;

    /// <summary>Below this speed a skid's friction fades to nothing, or it would change sign at every step.</summary>
    private const float CreepMetresPerS = 0.005f;

    /// <summary>It is let go with its tyres clear of the floor, however large they are.</summary>
    private const double DropMetres = 0.001;

    /// <summary>The sensors' clocks are advanced at least this often.</summary>
    private const int SliceMs = 5;

    // The free joint has seven positions and six velocities. The left wheel and the right one come after it.
    private const int WheelPositions = 7;
    private const int WheelVelocities = 6;

    private readonly Noise _noise;
    private readonly Engine _engine;
    private readonly ConeSensor[] _sensors;
    private readonly double[] _strengths;
    private readonly double[] _duties = new double[2];
    private readonly double _watchdogMs;
    private readonly int _hull;
    private readonly int _frontSkid;
    private readonly int _rearSkid;
    private double _sinceDutyMs;
    private double _owedS;

    public MuJoCoChassis(GridMaze maze, Noise noise, int others, bool lonePosts = true)
    {
        _noise = noise;
        _engine = new Engine(Scene.Write(maze, noise, others, lonePosts));
        _hull = _engine.FindGeom("hull");
        _frontSkid = _engine.FindGeom("front skid");
        _rearSkid = _engine.FindGeom("rear skid");
        _strengths = [noise.MotorStrength(), noise.MotorStrength()];
        _watchdogMs = MotorWatchdog.TimeoutMs * noise.Watchdog();
        _sensors =
        [
            new(noise, RobotBuild.Reference.SideAheadMm, RobotBuild.Reference.LeftOutMm, Math.PI / 2),
            new(noise, RobotBuild.Reference.FrontAheadMm, 0, 0),
            new(noise, RobotBuild.Reference.SideAheadMm, -RobotBuild.Reference.LeftOutMm, -Math.PI / 2),
        ];
    }

    public Pose? Pose { get; private set; }

    public bool HasTouched { get; private set; }

    /// <summary>Radians by which the nose is down.</summary>
    public double Pitch => -Math.Asin(Vector3.Transform(Vector3.UnitX, Attitude).Z);

    public int LeftTicks => Ticks(0);

    public int RightTicks => Ticks(1);

    private Vector3 Place => new((float)_engine.Position(0), (float)_engine.Position(1), (float)_engine.Position(2));

    private Quaternion Attitude =>
        new((float)_engine.Position(4), (float)_engine.Position(5), (float)_engine.Position(6), (float)_engine.Position(3));

    public int ReadRange(int sensor) => _sensors[sensor].Read();

    public void SetDuty(float left, float right)
    {
        _duties[0] = left;
        _duties[1] = right;
        _sinceDutyMs = 0;
    }

    public void PutDown(Cell cell)
    {
        _engine.Position(0) = ((cell.X * Geometry.Reference.CellMm) + _noise.PlacementMm()) / 1000;
        _engine.Position(1) = ((cell.Y * Geometry.Reference.CellMm) + _noise.PlacementMm()) / 1000;
        _engine.Position(2) = DropMetres;
        (double sin, double cos) = Math.SinCos(((Math.PI / 2) + _noise.PlacementRadians()) / 2);
        _engine.Position(3) = cos;
        _engine.Position(4) = _engine.Position(5) = 0;
        _engine.Position(6) = sin;
        for (int freedom = 0; freedom < WheelVelocities + 2; freedom++)
        {
            _engine.Velocity(freedom) = 0;
        }

        Pose = TakePose(Math.PI / 2);
    }

    public void Lift() => Pose = null;

    /// <summary>Moves the solid that stands for another robot. One that is off the floor goes under it.</summary>
    public void PlaceOther(int index, Pose? pose) => _engine.MoveMocapBody(
        index, pose is { } at ? new Vector3((float)at.X, (float)at.Y, (float)Scene.HullCentreMm) / 1000 : -Vector3.UnitZ);

    public void Advance(int ms)
    {
        for (; ms > 0 && Pose is { } before; ms -= SliceMs)
        {
            int slice = Math.Min(ms, SliceMs);
            for (_owedS += slice / 1000.0; _owedS > Scene.StepS / 2; _owedS -= Scene.StepS)
            {
                DriveWheels();
                _engine.Step();
                FollowContacts();
                _sinceDutyMs += 1000 * Scene.StepS;
            }

            Pose = TakePose(before.Heading);
            foreach (ConeSensor sensor in _sensors)
            {
                sensor.Advance(slice, _engine, Place, Attitude);
            }
        }
    }

    public void Dispose() => _engine.Dispose();

    private int Ticks(int wheel) => (int)Math.Floor(_engine.Position(WheelPositions + wheel) * GearMotor.TicksPerRadian);

    /// <summary>The heading does not wrap: it is the one nearest to the last.</summary>
    private Pose TakePose(double lastHeading)
    {
        var nose = Vector3.Transform(Vector3.UnitX, Attitude);
        double turned = Math.IEEERemainder(Math.Atan2(nose.Y, nose.X) - lastHeading, Math.Tau);
        return new Pose(1000 * _engine.Position(0), 1000 * _engine.Position(1), lastHeading + turned);
    }

    /// <summary>Once the watchdog has put the bridge to sleep no current flows, and the motors coast.</summary>
    private void DriveWheels()
    {
        for (int wheel = 0; wheel < 2; wheel++)
        {
            double torque = GearMotor.Torque(_duties[wheel] * _strengths[wheel], _engine.Velocity(WheelVelocities + wheel));
            _engine.AppliedForce(WheelVelocities + wheel) = _sinceDutyMs < _watchdogMs ? torque : 0;
        }
    }

    /// <summary>
    /// Notes a touch, and sets the skids' drag for the next step from the load on them. MuJoCo's own friction lifts a contact
    /// that slides, at these speeds by more than the half millimetre between the skids and the floor.
    /// </summary>
    private void FollowContacts()
    {
        Vector3 force = Vector3.Zero;
        Vector3 torque = Vector3.Zero;
        ReadOnlySpan<Engine.Contact> contacts = _engine.Contacts;
        for (int index = 0; index < contacts.Length; index++)
        {
            HasTouched |= contacts[index].Involves(_hull);
            if (contacts[index].Involves(_frontSkid) || contacts[index].Involves(_rearSkid))
            {
                Vector3 arm = contacts[index].Point.ToVector() - Place;
                Vector3 slide = (Velocities(0) + Vector3.Cross(Vector3.Transform(Velocities(3), Attitude), arm)) with { Z = 0 };
                Vector3 drag = -SkidFriction * (float)_engine.NormalForce(index) * slide / Math.Max(slide.Length(), CreepMetresPerS);
                force += drag;
                torque += Vector3.Cross(arm, drag);
            }
        }

        // A free joint moves in the world's frame and turns in the body's.
        torque = Vector3.Transform(torque, Quaternion.Conjugate(Attitude));
        for (int axis = 0; axis < 3; axis++)
        {
            _engine.AppliedForce(axis) = force[axis];
            _engine.AppliedForce(3 + axis) = torque[axis];
        }
    }

    private Vector3 Velocities(int first) =>
        new((float)_engine.Velocity(first), (float)_engine.Velocity(first + 1), (float)_engine.Velocity(first + 2));
}
