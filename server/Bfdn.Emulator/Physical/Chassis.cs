using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// The reference robot as a disc on two driven wheels. Its sizes are those of hardware/chassis.scad and not the
/// firmware's calibration, so a wrong calibration shows. A wall stops the disc, and the wheels then spin.
/// </summary>
internal sealed class Chassis : IChassis
{
    public const double RadiusMm = 50;
    public const double TrackMm = 84;
    public const double SideAheadMm = 25;
    public const double SideOutMm = 30;
    public const double FrontAheadMm = 38;

    private const int SliceMs = 5;

    private readonly Floor _floor;
    private readonly Noise _noise;
    private readonly Motor _left;
    private readonly Motor _right;
    private readonly RangeSensor[] _sensors;
    private readonly double _trackMm;

    /// <summary>Puts the robot down near the centre of a cell, facing about north.</summary>
    public Chassis(Floor floor, Cell start, Noise noise)
    {
        (_floor, _noise) = (floor, noise);
        (_left, _right, _trackMm) = (new Motor(noise), new Motor(noise), TrackMm * noise.Track());
        _sensors =
        [
            new(floor, noise, SideAheadMm, SideOutMm, Math.PI / 2),
            new(floor, noise, FrontAheadMm, 0, 0),
            new(floor, noise, SideAheadMm, -SideOutMm, -Math.PI / 2),
        ];
        (X, Y) = ((start.X * Floor.CellMm) + noise.PlacementMm(), (start.Y * Floor.CellMm) + noise.PlacementMm());
        Heading = (Math.PI / 2) + noise.PlacementRadians();
    }

    public double X { get; private set; }

    public double Y { get; private set; }

    /// <summary>Radians anticlockwise from east.</summary>
    public double Heading { get; private set; }

    public Cell Cell => Floor.CellAt(X, Y);

    /// <summary>The compass side that the robot faces most nearly.</summary>
    public int Facing => (1 - (int)Math.Round(Heading / (Math.PI / 2))) & 3;

    /// <summary>The least gap so far between the robot and a wall or post. Zero means that it touched.</summary>
    public double LeastClearanceMm { get; private set; } = double.MaxValue;

    public bool IsPowered => _left.Duty != 0 || _right.Duty != 0;

    public int LeftTicks => _left.Ticks;

    public int RightTicks => _right.Ticks;

    public int ReadRange(int sensor) => _sensors[sensor].Read();

    public void SetDuty(float left, float right) => (_left.Duty, _right.Duty) = (left, right);

    /// <summary>Lets time pass with the duties as they are.</summary>
    public void Advance(int ms)
    {
        for (; ms > 0; ms -= SliceMs)
        {
            int slice = Math.Min(ms, SliceMs);
            (double left, double right) = (_noise.Slip(_left.Roll(slice)), _noise.Slip(_right.Roll(slice)));
            Heading += (right - left) / _trackMm;
            (double sin, double cos) = Math.SinCos(Heading);
            (double x, double y) = (X + (cos * (left + right) / 2), Y + (sin * (left + right) / 2));
            double clearance = Math.Max(0, _floor.Clearance(x, y) - RadiusMm);
            LeastClearanceMm = Math.Min(LeastClearanceMm, clearance);
            if (clearance > 0)
            {
                (X, Y) = (x, y);
            }

            foreach (RangeSensor sensor in _sensors)
            {
                sensor.Advance(slice, X, Y, Heading);
            }
        }
    }

    /// <summary>A geared DC motor: a dead band, then a speed in proportion to the duty, reached with a lag.</summary>
    private sealed class Motor(Noise noise)
    {
        private const double TopSpeedMmPerS = 500;
        private const double Deadband = 0.1;
        private const double LagMs = 50;
        private const double TicksPerMm = 20.9;

        private readonly double _strength = noise.MotorStrength();
        private readonly double _wheelSize = noise.WheelSize();
        private double _speed;
        private double _rolledMm;

        public double Duty { get; set; }

        public int Ticks => unchecked((int)(long)Math.Floor(_rolledMm * TicksPerMm));

        /// <summary>Returns how far the tyre's rim went.</summary>
        public double Roll(int ms)
        {
            double drive = Math.Max(0, (Math.Abs(Duty) * _strength) - Deadband) / (1 - Deadband);
            _speed += ((Math.CopySign(drive, Duty) * TopSpeedMmPerS) - _speed) * ms / LagMs;
            _rolledMm += _speed * ms / 1000;
            return _speed * ms / 1000 * _wheelSize;
        }
    }
}
