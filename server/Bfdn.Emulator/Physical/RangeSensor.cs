using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// A time-of-flight sensor that runs freely. It reports the mean distance over a 25° cone, weighted by the light that
/// comes back, so it reads between two surfaces at an edge. A sample describes the middle of its exposure.
/// </summary>
internal sealed class RangeSensor(Noise noise, double offsetMm, double aheadMm, double leftMm, double bearing)
{
    private const int ExposureMs = 33;
    private const int Rays = 7;
    private const double Cone = 25 * Math.PI / 180;

    private readonly double _offsetMm = offsetMm + noise.SensorOffsetMm();
    private readonly double _bearing = bearing + noise.SensorAimRadians();
    private int _clockMs;
    private int _exposed = Sensor.NoSample;
    private int _ready = Sensor.NoSample;

    public int Read()
    {
        int mm = _ready;
        _ready = Sensor.NoSample;
        return mm;
    }

    public void Advance(int ms, Chassis chassis)
    {
        _clockMs += ms;
        if (_exposed == Sensor.NoSample && _clockMs >= ExposureMs / 2)
        {
            _exposed = (int)Math.Max(0, Math.Round(noise.Range(Measure(chassis) + _offsetMm, Sensor.NoTarget)));
        }

        if (_clockMs >= ExposureMs)
        {
            _ready = _exposed;
            _exposed = Sensor.NoSample;
            _clockMs -= ExposureMs;
        }
    }

    private double Measure(Chassis chassis)
    {
        double heading = chassis.Heading;
        (double sin, double cos) = Math.SinCos(heading);
        double x = chassis.X + ((aheadMm * cos) - (leftMm * sin));
        double y = chassis.Y + ((aheadMm * sin) + (leftMm * cos));
        double sum = 0;
        double light = 0;
        for (int ray = 0; ray < Rays; ray++)
        {
            double mm = Math.Max(1, chassis.Cast(x, y, heading + _bearing + (Cone * (((ray + 0.5) / Rays) - 0.5))));
            sum += 1 / mm;
            light += 1 / (mm * mm);
        }

        return sum / light;
    }
}
