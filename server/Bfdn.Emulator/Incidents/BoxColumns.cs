using Bfdn.Emulator.Physical;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Incidents;

/// <summary>The steps of a box as the columns of an <see cref="Incident"/>.</summary>
internal sealed class BoxColumns(BoxData box, TakenBox taken, Cell root)
{
    private static readonly string[] TurnNames = ["back", "left", "ahead", "right"];

    public double?[] Numbers(string name) =>
        [.. box.Steps.Select((step, index) => Rounded(name, Number(name, step, index)))];

    public string[] Words(string name) => [.. box.Steps.Select(step => name switch
    {
        "state" => Enum.IsDefined(step.Phase) ? step.Phase.ToString().ToLowerInvariant() : "unknown",
        "grant" => Describe(step),
        _ => step.Ranges[SensorOf(name)] switch
        {
            >= Sensor.NoTarget => "no-target",
            >= 0 => "ok",
            Sensor.NoSample => "no-sample",
            Sensor.BusError => "bus-error",
            _ => "not-read",
        },
    })];

    /// <summary>Adding 0 turns −0 into 0.</summary>
    private static double? Rounded(string name, double? value) =>
        value is null ? null : Math.Round(value.Value, name.Contains("_mm", StringComparison.Ordinal) ? 1 : 3) + 0;

    /// <summary>Of a column whose name starts with its sensor's.</summary>
    private static int SensorOf(string name) => Array.IndexOf(Diagnosis.SensorNames, name.Split('_')[0]);

    private static string Describe(BoxStep step) => (step.Grant & 1) == 0
        ? "none"
        : TurnNames[(step.Grant >> 1) & 3] + (step.HasRunOn ? " with run-on" : "");

    private double? Number(string name, BoxStep step, int index)
    {
        int wheel = name.StartsWith("left", StringComparison.Ordinal) ? 0 : 1;
        double cellMm = box.Geometry.CellMm;
        Pose believed = new Pose(step.Pose.X + (root.X * cellMm), step.Pose.Y + (root.Y * cellMm), step.Pose.Heading)
            .FromCorner(box.Geometry);
        Pose? truth = taken.Truth.ElementAtOrDefault(index)?.FromCorner(box.Geometry);
        return name switch
        {
            "t_ms" => taken.TimeMs + step.TimeMs,
            "step_ms" => step.StepMs,
            "left_mm" or "front_mm" or "right_mm" => step.Ranges[SensorOf(name)] is >= 0 and < Sensor.NoTarget and var mm ? mm : null,
            "left_ticks" or "right_ticks" => step.Ticks[wheel],
            "left_duty" or "right_duty" => step.Duties[wheel],
            "left_mm_per_s" or "right_mm_per_s" =>
                index == 0 || step.StepMs == 0 ? null : 1000 * box.RolledMm(wheel, index - 1, index) / step.StepMs,
            "battery_v" => step.BatteryMillivolts > 0 ? step.BatteryMillivolts / 1000.0 : null,
            "x_mm" => believed.X,
            "y_mm" => believed.Y,
            "heading" => believed.Heading,
            "true_x_mm" => truth?.X,
            "true_y_mm" => truth?.Y,
            _ => truth?.Heading,
        };
    }
}
