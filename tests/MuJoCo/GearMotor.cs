namespace Bfdn.MuJoCo;

/// <summary>The N20 gear motor of hardware/README.md as a DC machine, seen from its output shaft.</summary>
internal static class GearMotor
{
    /// <summary>Seven pulses a motor turn, three counted edges a pulse, and a gear of 100:1.</summary>
    public const double TicksPerRadian = 7 * 3 * Gear / Math.Tau;

    /// <summary>In N·m: what the current of a free-running motor is spent on.</summary>
    public const double FrictionTorque = TorquePerAmpere * RunningAmperes;

    /// <summary>In kg·m². The rotor with its encoder's magnet is assumed to be a cylinder of 2.5 g and 7 mm.</summary>
    public const double RotorInertia = 0.5 * 0.0025 * 0.0035 * 0.0035 * Gear * Gear;

    private const double Gear = 100;
    private const double Volts = 6;
    private const double StallAmperes = 0.7;
    private const double RunningAmperes = 0.08;
    private const double FreeRadiansPerS = 300 * Math.Tau / 60;
    private const double Ohms = Volts / StallAmperes;
    private const double TorquePerAmpere = (Volts - (RunningAmperes * Ohms)) / FreeRadiansPerS;

    /// <summary>The bridge shorts the winding between pulses, so the back EMF brakes at any duty.</summary>
    public static double Torque(double duty, double radiansPerS) =>
        TorquePerAmpere * ((duty * Volts) - (TorquePerAmpere * radiansPerS)) / Ohms;
}
