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
        return draw < 0.01 * level ? nothing
            : draw < 0.02 * level ? _random.NextDouble() * 400
            : mm + Gaussian(Math.Max(3, 0.03 * mm));
    }

    /// <summary>The time to the next control step: 20 ms, and one time in 20 a pause of up to 100 ms more, at any level.</summary>
    public int StepMs() => 20 + (_random.Next(20) == 0 ? _random.Next(101) : 0);

    private double Within(double limit) => level * limit * ((2 * _random.NextDouble()) - 1);

    private double Gaussian(double deviation) =>
        level * deviation * Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());
}
