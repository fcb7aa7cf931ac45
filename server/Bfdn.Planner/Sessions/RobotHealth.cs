using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

/// <summary>What a robot last reported of its condition, since it booted. A figure is null where the robot does not measure it.</summary>
/// <param name="FaultNumber">What the robot's light flashes for <paramref name="LastFault"/>, or 0.</param>
/// <param name="Testing">A self-test or a calibration is running.</param>
/// <param name="Outcomes">Counts the self-tests, calibrations and changes of settings that have ended, so a new one can be told.</param>
/// <param name="Outcome">The last of those, in words.</param>
/// <param name="Failed">The last of those was no success.</param>
public sealed record RobotHealth(
    double? BatteryVolts, bool LowBattery, int? MeanStepMs, int? WorstStepMs, int? FreeHeapBytes, int FaultNumber, string? LastFault,
    bool Testing, int Outcomes, string? Outcome, bool Failed)
{
    internal static RobotHealth Of(HealthReport report) => new(
        Measured(report.BatteryMillivolts) / 1000.0, report.LowBattery, Measured(report.MeanStepMs), Measured(report.WorstStepMs),
        Measured(report.FreeHeapBytes), report.FaultNumber, report.LastFault, report.Testing, report.Outcomes, report.Outcome,
        report.Failed);

    private static int? Measured(int figure) => figure > 0 ? figure : null;
}
