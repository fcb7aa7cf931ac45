using Bfdn.Emulator.Scenarios;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Physical;

/// <summary>Mistakes that can be made in wiring a robot.</summary>
[Flags]
internal enum WiringFaults
{
    None = 0,
    LeftLeadsSwapped = 1 << 0,
    RightLeadsSwapped = 1 << 1,
    LeftMotorOpen = 1 << 2,
    RightMotorOpen = 1 << 3,
    LeftEncoderDead = 1 << 4,
    RightEncoderDead = 1 << 5,
    MotorsExchanged = 1 << 6,
    EncodersExchanged = 1 << 7,
    LeftSensorMissing = 1 << 8,
    FrontSensorMissing = 1 << 9,
    RightSensorMissing = 1 << 10,
    SideSensorsExchanged = 1 << 11,
    LeftAndFrontSensorsExchanged = 1 << 12,
    RightAndFrontSensorsExchanged = 1 << 13,

    /// <summary>The motor driver's sleep pin is tied high.</summary>
    NoWatchdog = 1 << 14,
}

/// <summary>The parts and the wiring of one robot. The defaults are the reference robot's, and <see cref="Noise"/> comes on top.</summary>
internal sealed record RobotBuild
{
    public static RobotBuild Reference { get; } = new();

    /// <summary>Negative where the encoder counts down as its wheel rolls forward.</summary>
    public double LeftTicksPerMm { get; init; } = 20.9;

    public double RightTicksPerMm { get; init; } = 20.9;

    public double TrackMm { get; init; } = 84;

    public double TopSpeedMmPerS { get; init; } = 500;

    /// <summary>The duty at which a wheel starts to turn.</summary>
    public double Deadband { get; init; } = 0.1;

    /// <summary>Where the side sensors are: ahead of the axle, and out from the middle.</summary>
    public double SideAheadMm { get; init; } = 25;

    public double LeftOutMm { get; init; } = 30;

    public double RightOutMm { get; init; } = 30;

    public double FrontAheadMm { get; init; } = 38;

    /// <summary>What the left, front and right sensors add to every reading.</summary>
    public IReadOnlyList<double> SensorOffsetsMm { get; init; } = [0, 0, 0];

    public WiringFaults Wiring { get; init; }

    /// <summary>The robot for which these settings are exactly right.</summary>
    public static RobotBuild For(RobotSettings settings)
    {
        Calibration sizes = settings.Sizes;
        (double cellMm, double wallMm, double radiusMm) = settings.Geometry;

        // A reading that no place on the robot explains is the sensor's own offset.
        double Implied(int sensor) => ((cellMm - wallMm) / 2) - RobotSettings.Exact(sizes.WallReading(sensor));
        double Place(int sensor) => Math.Clamp(Implied(sensor), 0, radiusMm);
        return new RobotBuild
        {
            LeftTicksPerMm = RobotSettings.Exact(sizes.LeftTicksPerMm),
            RightTicksPerMm = RobotSettings.Exact(sizes.RightTicksPerMm),
            TrackMm = RobotSettings.Exact(sizes.TrackMm),
            TopSpeedMmPerS = RobotSettings.Exact(sizes.TopSpeedMmPerS),
            Deadband = RobotSettings.Exact(sizes.DeadbandPercent) / 100,
            SideAheadMm = RobotSettings.Exact(sizes.SideAheadMm),
            LeftOutMm = Place(Sensor.Left),
            FrontAheadMm = Place(Sensor.Front),
            RightOutMm = Place(Sensor.Right),
            SensorOffsetsMm = [.. Enumerable.Range(0, Sensor.Count).Select(sensor => Place(sensor) - Implied(sensor))],
        };
    }

    /// <summary>A robot from whatever parts were to hand, wired rightly. No one set of settings fits two of them.</summary>
    public static RobotBuild Assorted(SeededRandom random)
    {
        double Between(double least, double most) => least + ((most - least) * random.NextDouble());
        int Sign() => random.Next(2) == 0 ? 1 : -1;

        double ticksPerMm = Between(6, 60);
        return new RobotBuild
        {
            LeftTicksPerMm = Sign() * ticksPerMm * Between(0.99, 1.01),
            RightTicksPerMm = Sign() * ticksPerMm * Between(0.99, 1.01),
            TrackMm = Between(74, 92),
            TopSpeedMmPerS = Between(350, 800),
            Deadband = Between(0.03, 0.3),
            SensorOffsetsMm = [Between(-15, 15), Between(-15, 15), Between(-15, 15)],
        };
    }

    public bool Has(WiringFaults fault) => (Wiring & fault) != 0;
}
