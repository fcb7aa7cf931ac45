using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// A robot as a disc on two driven wheels, with its wiring and its motor watchdog. Its sizes are those of
/// its build and not the firmware's calibration, so a wrong calibration shows. A wall or another robot stops
/// the disc, and the wheels then spin.
/// </summary>
internal sealed class Chassis : IFloorChassis
{
    private const int SliceMs = 5;

    private readonly Noise _noise;
    private readonly RobotBuild _build;
    private readonly Motor _left;
    private readonly Motor _right;

    // In the order of the firmware's channels. Null where none answers.
    private readonly RangeSensor?[] _sensors;
    private readonly double _trackMm;
    private readonly double _watchdogMs;
    private double _sinceDutyMs;

    /// <summary>While it stands in a layout: its own floor, and its least clearance there.</summary>
    private (Floor Floor, double LeastClearanceMm)? _away;

    /// <summary>Builds a robot and puts it down.</summary>
    public Chassis(Floor floor, Cell start, Noise noise, RobotBuild? build = null)
    {
        Floor = floor;
        _noise = noise;
        _build = build ?? RobotBuild.Reference;
        _left = new Motor(_build, _build.LeftTicksPerMm, noise);
        _right = new Motor(_build, _build.RightTicksPerMm, noise);
        _trackMm = _build.TrackMm * noise.Track();
        _watchdogMs = _build.Has(WiringFaults.NoWatchdog) ? double.PositiveInfinity : MotorWatchdog.TimeoutMs * noise.Watchdog();
        _sensors =
        [
            new(noise, _build.SensorOffsetsMm[Sensor.Left], _build.SideAheadMm, _build.LeftOutMm, Math.PI / 2),
            new(noise, _build.SensorOffsetsMm[Sensor.Front], _build.FrontAheadMm, 0, 0),
            new(noise, _build.SensorOffsetsMm[Sensor.Right], _build.SideAheadMm, -_build.RightOutMm, -Math.PI / 2),
        ];
        WireSensors();
        PutDown(floor, start);
    }

    /// <summary>Setting it moves walls round the robot.</summary>
    public Floor Floor { get; set; }

    /// <summary>The robots that share its floor, which may include itself.</summary>
    public List<Chassis> Fleet { get; init; } = [];

    public bool IsOnFloor { get; private set; }

    /// <summary>It is off its floor, and alone in a layout elsewhere.</summary>
    public bool IsInLayout => _away is not null;

    public Pose? Pose => IsOnFloor ? new Pose(X, Y, Heading) : null;

    public bool HasTouched => LeastClearanceMm == 0;

    public double X { get; private set; }

    public double Y { get; private set; }

    /// <summary>Radians anticlockwise from east.</summary>
    public double Heading { get; private set; }

    public Cell Cell => Floor.Geometry.CellAt(X, Y);

    /// <summary>The compass side that the robot faces most nearly.</summary>
    public int Facing => (1 - (int)Math.Round(Heading / (Math.PI / 2))) & 3;

    /// <summary>The least gap so far between the robot and a wall, a post or another robot. Zero means that it touched.</summary>
    public double LeastClearanceMm { get; private set; } = double.MaxValue;

    /// <summary>Something holds both wheels still.</summary>
    public bool WheelsJammed { get; set; }

    /// <summary>Left and right.</summary>
    public Motor[] Motors => [_left, _right];

    public bool IsPowered => IsDriverAwake && (_left.Duty != 0 || _right.Duty != 0);

    public int LeftTicks => _build.Has(WiringFaults.LeftEncoderDead) ? 0 : Encoder(_left, _right);

    public int RightTicks => _build.Has(WiringFaults.RightEncoderDead) ? 0 : Encoder(_right, _left);

    private double RadiusMm => Floor.Geometry.RadiusMm;

    private bool IsDriverAwake => _sinceDutyMs < _watchdogMs;

    /// <summary>A hand puts the robot near the centre of a cell, facing about north.</summary>
    public void PutDown(Floor floor, Cell cell)
    {
        Lift();
        Floor = floor;
        IsOnFloor = true;
        X = (cell.X * Floor.Geometry.CellMm) + _noise.PlacementMm();
        Y = (cell.Y * Floor.Geometry.CellMm) + _noise.PlacementMm();
        Heading = (Math.PI / 2) + _noise.PlacementRadians();
    }

    public void PutDown(Cell cell) => PutDown(_away?.Floor ?? Floor, cell);

    public void StandIn(Floor layout, Cell cell)
    {
        Lift();
        (Floor Floor, double LeastClearanceMm) own = (Floor, LeastClearanceMm);
        PutDown(layout, cell);
        IsOnFloor = false;
        _away = own;
    }

    /// <summary>Its wheels have come to rest by the time that it is put down again.</summary>
    public void Lift()
    {
        (Floor, LeastClearanceMm) = _away ?? (Floor, LeastClearanceMm);
        _away = null;
        IsOnFloor = false;
        _left.Stop();
        _right.Stop();
    }

    /// <summary>The distance to the first wall, post or other robot along a ray.</summary>
    public double Cast(double x, double y, double angle)
    {
        (double dy, double dx) = Math.SinCos(angle);
        double distance = Floor.Cast(x, y, dx, dy);
        foreach (Chassis other in Fleet)
        {
            double along = ((other.X - x) * dx) + ((other.Y - y) * dy);
            double across = ((other.X - x) * dy) - ((other.Y - y) * dx);
            if (along > 0 && Math.Abs(across) < RadiusMm && SharesFloorWith(other))
            {
                distance = Math.Min(distance, along - Math.Sqrt((RadiusMm * RadiusMm) - (across * across)));
            }
        }

        return distance;
    }

    public int ReadRange(int sensor) => _sensors[sensor]?.Read() ?? Sensor.BusError;

    public void SetDuty(float left, float right)
    {
        bool exchanged = _build.Has(WiringFaults.MotorsExchanged);
        _left.Duty = Wired(exchanged ? right : left, WiringFaults.LeftMotorOpen, WiringFaults.LeftLeadsSwapped);
        _right.Duty = Wired(exchanged ? left : right, WiringFaults.RightMotorOpen, WiringFaults.RightLeadsSwapped);
        _sinceDutyMs = 0;
    }

    /// <summary>Lets time pass with the duties as they are.</summary>
    public void Advance(int ms)
    {
        for (; ms > 0; ms -= SliceMs)
        {
            int slice = Math.Min(ms, SliceMs);
            double left = WheelsJammed ? 0 : _noise.Slip(_left.Roll(slice, IsDriverAwake));
            double right = WheelsJammed ? 0 : _noise.Slip(_right.Roll(slice, IsDriverAwake));
            _sinceDutyMs += slice;
            Heading += (right - left) / _trackMm;
            (double sin, double cos) = Math.SinCos(Heading);
            double x = X + (cos * (left + right) / 2);
            double y = Y + (sin * (left + right) / 2);
            double clearance = Math.Max(0, Math.Min(Floor.Clearance(x, y), ToNearestRobot(x, y)) - RadiusMm);
            LeastClearanceMm = Math.Min(LeastClearanceMm, clearance);
            if (clearance > 0)
            {
                X = x;
                Y = y;
            }

            foreach (RangeSensor? sensor in _sensors)
            {
                sensor?.Advance(slice, this);
            }
        }
    }

    /// <summary>The distance from a point to the nearest rim of another robot.</summary>
    private double ToNearestRobot(double x, double y)
    {
        double nearest = double.MaxValue;
        foreach (Chassis other in Fleet)
        {
            if (SharesFloorWith(other))
            {
                nearest = Math.Min(nearest, ((other.X - x) * (other.X - x)) + ((other.Y - y) * (other.Y - y)));
            }
        }

        return Math.Sqrt(nearest) - RadiusMm;
    }

    private bool SharesFloorWith(Chassis other) => IsOnFloor && other.IsOnFloor && other != this;

    private int Encoder(Motor own, Motor other) => _build.Has(WiringFaults.EncodersExchanged) ? other.Ticks : own.Ticks;

    private double Wired(double duty, WiringFaults open, WiringFaults swapped)
    {
        if (_build.Has(open))
        {
            return 0;
        }

        return _build.Has(swapped) ? -duty : duty;
    }

    private void WireSensors()
    {
        void Exchange(WiringFaults fault, int one, int other)
        {
            if (_build.Has(fault))
            {
                (_sensors[one], _sensors[other]) = (_sensors[other], _sensors[one]);
            }
        }

        Exchange(WiringFaults.SideSensorsExchanged, Sensor.Left, Sensor.Right);
        Exchange(WiringFaults.LeftAndFrontSensorsExchanged, Sensor.Left, Sensor.Front);
        Exchange(WiringFaults.RightAndFrontSensorsExchanged, Sensor.Right, Sensor.Front);
        WiringFaults[] missing = [WiringFaults.LeftSensorMissing, WiringFaults.FrontSensorMissing, WiringFaults.RightSensorMissing];
        for (int sensor = 0; sensor < Sensor.Count; sensor++)
        {
            _sensors[sensor] = _build.Has(missing[sensor]) ? null : _sensors[sensor];
        }
    }
}
