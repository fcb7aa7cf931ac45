using System.Numerics;
using Bfdn.Emulator.Physical;
using Bfdn.Robot.Motion;

namespace Bfdn.MuJoCo;

/// <summary>
/// A VL53L0X as a round cone of MuJoCo's rays, which tilts with the robot. Far rays meet the floor or pass over the walls.
/// A sample is the mean distance at the middle of its exposure, weighted by the light that comes back.
/// </summary>
internal sealed class ConeSensor
{
    private const int ExposureMs = 33;
    private const float HeightMm = 28;
    private const double HalfConeDegrees = 12.5;
    private const double RangeMm = 1200;

    // Assumed, for matt white and for matt dark paint.
    private const double WallReflectance = 0.88;
    private const double FloorReflectance = 0.1;

    private readonly Noise _noise;
    private readonly double _offsetMm;
    private readonly Vector3 _mount;
    private readonly Vector3[] _rays;
    private int _clockMs;
    private int _exposed = Sensor.NoSample;
    private int _ready = Sensor.NoSample;

    public ConeSensor(Noise noise, double aheadMm, double leftMm, double bearing)
    {
        _noise = noise;
        _offsetMm = noise.SensorOffsetMm();
        _mount = new Vector3((float)aheadMm, (float)leftMm, HeightMm) / 1000;
        var aim = Quaternion.CreateFromAxisAngle(Vector3.UnitZ, (float)(bearing + noise.SensorAimRadians()));

        // Thirteen rays, each for an equal share of the cone's cross-section.
        Vector3[] rays = [Vector3.UnitX, .. Ring(4, Math.Sqrt(3 / 13.0)), .. Ring(8, Math.Sqrt(9 / 13.0))];
        _rays = Array.ConvertAll(rays, ray => Vector3.Transform(ray, aim));
    }

    public int Read()
    {
        int mm = _ready;
        _ready = Sensor.NoSample;
        return mm;
    }

    public void Advance(int ms, Engine engine, Vector3 place, Quaternion attitude)
    {
        _clockMs += ms;
        if (_exposed == Sensor.NoSample && _clockMs >= ExposureMs / 2)
        {
            double mm = Measure(engine, place + Vector3.Transform(_mount, attitude), attitude);
            _exposed = mm > RangeMm ? Sensor.NoTarget : (int)Math.Max(0, Math.Round(_noise.Range(mm + _offsetMm, Sensor.NoTarget)));
        }

        if (_clockMs >= ExposureMs)
        {
            _ready = _exposed;
            _exposed = Sensor.NoSample;
            _clockMs -= ExposureMs;
        }
    }

    private static IEnumerable<Vector3> Ring(int count, double radius)
    {
        (double off, double along) = Math.SinCos(double.DegreesToRadians(HalfConeDegrees * radius));
        return Enumerable.Range(0, count)
            .Select(index => Math.SinCos(Math.Tau * (index + 0.5) / count))
            .Select(round => new Vector3((float)along, (float)(off * round.Cos), (float)(off * round.Sin)));
    }

    private double Measure(Engine engine, Vector3 from, Quaternion attitude)
    {
        double sum = 0;
        double light = 0;
        foreach (Vector3 ray in _rays)
        {
            var direction = Vector3.Transform(ray, attitude);
            double mm = 1000 * engine.Cast(from, direction, out int geom);
            if (mm > 0)
            {
                // The floor is lit at a grazing angle, which dims it further.
                double returned = (geom == Scene.FloorGeom ? FloorReflectance * -direction.Z : WallReflectance) / (mm * mm);
                sum += returned * mm;
                light += returned;
            }
        }

        return light > 0 ? sum / light : double.PositiveInfinity;
    }
}
