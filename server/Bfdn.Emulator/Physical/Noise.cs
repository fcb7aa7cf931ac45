using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>
/// How far an emulated robot is from its calibration. Every error is proportional to the level, and level 1 is what the
/// reference robot is assumed to have. A limit is the edge of a uniform draw, made once for each robot.
/// </summary>
public sealed class Noise(double level, long seed)
{
    public const double MaxLevel = 10;

    private readonly SeededRandom _random = new(seed);

    public double WheelSize() => 1 + Within(0.01);

    public double Track() => 1 + Within(0.015);

    public double MotorStrength() => 1 + Math.Max(-0.9, Within(0.1));

    public double PlacementMm() => Within(5);

    public double PlacementRadians() => Within(double.DegreesToRadians(3));

    public double SensorOffsetMm() => Within(3);

    public double SensorAimRadians() => Within(double.DegreesToRadians(2));

    /// <summary>The ground covered while a tyre rolls: 0.5% less, and a random walk of 0.5 mm in each 100 mm.</summary>
    public double Slip(double mm) => (mm * (1 - (0.005 * level))) + Gaussian(0.05 * Math.Sqrt(Math.Abs(mm)));

    /// <summary>A reading with 3 mm of noise, or 3% beyond 100 mm. One in 100 sees nothing, and one in 100 is anything.</summary>
    public double Range(double mm, double nothing)
    {
        double draw = _random.NextDouble();
        if (draw < 0.02 * level)
        {
            return draw < 0.01 * level ? nothing : _random.NextDouble() * 400;
        }

        return mm + Gaussian(Math.Max(3, 0.03 * mm));
    }

    /// <summary>The tolerance of the watchdog's resistor and capacitor, at any level.</summary>
    public double Watchdog() => 0.85 + (0.3 * _random.NextDouble());

    /// <summary>Other threads make one step in 20 late by up to 100 ms, at any level.</summary>
    public int LateMs() => _random.Next(20) == 0 ? _random.Next(101) : 0;

    /// <summary>The time that the runtime takes to collect a heap in PSRAM, at any level.</summary>
    public int CollectionMs() => 200 + _random.Next(201);

    /// <summary>One I2C transfer in 100,000 sticks until it times out, which is about one in each contest maze.</summary>
    public bool BusSticks() => _random.NextDouble() < 1e-5 * level;

    private double Within(double limit) => level * limit * ((2 * _random.NextDouble()) - 1);

    private double Gaussian(double deviation) =>
        level * deviation * Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());
}
