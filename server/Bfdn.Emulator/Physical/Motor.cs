namespace Bfdn.Emulator.Physical;

/// <summary>A geared DC motor with its encoder: a dead band, then a speed in proportion to the duty, reached with a lag.</summary>
internal sealed class Motor(RobotBuild build, double ticksPerMm, Noise noise)
{
    private const double LagMs = 50;

    // With its driver asleep the motor is not braked, and only the gearbox's friction stops it.
    private const double CoastLagMs = 100;

    private readonly double _strength = noise.MotorStrength();
    private readonly double _wheelSize = noise.WheelSize();
    private double _speed;
    private double _rolledMm;

    public double Duty { get; set; }

    /// <summary>The share of its usual voltage that the motor gets.</summary>
    public double Supply { get; set; } = 1;

    /// <summary>The share of the rim's way that the wheel covers on the floor.</summary>
    public double Grip { get; set; } = 1;

    public int Ticks => unchecked((int)(long)Math.Floor(_rolledMm * ticksPerMm));

    public void Stop() => _speed = Duty = 0;

    /// <summary>Returns how far the wheel went.</summary>
    public double Roll(int ms, bool driverAwake)
    {
        double drive = driverAwake ? Math.Max(0, (Math.Abs(Duty) * _strength * Supply) - build.Deadband) / (1 - build.Deadband) : 0;
        _speed += ((Math.CopySign(drive, Duty) * build.TopSpeedMmPerS) - _speed) * ms / (driverAwake ? LagMs : CoastLagMs);
        _rolledMm += _speed * ms / 1000;
        return _speed * ms / 1000 * _wheelSize * Grip;
    }
}
