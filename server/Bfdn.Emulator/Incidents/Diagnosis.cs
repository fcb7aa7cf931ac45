using System.Globalization;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.Incidents;

public enum Cause
{
    None,
    Battery,
    Sensor,
    LateStep,
    Stall,
    Slip,
    Wall,
}

/// <summary>What a black box plainly shows. It is found from the box alone: neither the map nor the true path is used.</summary>
/// <param name="FromMs">When it begins to show, on the box's clock.</param>
internal sealed record Diagnosis(Cause Cause, string Sentence, int FromMs)
{
    public static readonly string[] SensorNames = ["left", "front", "right"];

    /// <summary>Causes are sought only in so much of the last driving, and after it.</summary>
    private const int RecentMs = 3000;

    /// <summary>A step this long lets the motor watchdog run out. A sound board's are up to 150 ms.</summary>
    private const int LateMs = MotorWatchdog.TimeoutMs;

    /// <summary>A sensor has a sample every 33 ms.</summary>
    private const int SilentMs = 200;
    private const int BlindSamples = 6;
    private const int NearMm = 600;

    /// <summary>Well above the dead band of a wheel that turns freely.</summary>
    private const double DrivenDuty = 0.2;
    private const int StalledMs = 200;
    private const double StalledMm = 2;

    private const double SagShare = 0.9;

    /// <summary>Beams that a slip must explain. By chance one explains up to about 5, or 8 if both wheels may slip.</summary>
    private const double OneWheelGain = 6, BothWheelsGain = 8.5, DoubtfulGain = 5;
    private const int WallSamples = 3;

    /// <summary>The first test that passes names the cause, for each cause can bring on the signs of those after it.</summary>
    public static Diagnosis Of(BoxData box) =>
        FindSag(box) ?? FindDropout(box) ?? FindLateStep(box) ?? FindStall(box) ?? FindSlipOrWall(box)
        ?? new Diagnosis(Cause.None, "No cause stands out.", 0);

    private static Diagnosis Found(Cause cause, BoxStep from, FormattableString sentence) =>
        new(cause, sentence.ToString(CultureInfo.InvariantCulture), from.TimeMs);

    private static int RecentFrom(BoxData box) => box.LastDrivenMs - RecentMs;

    private static string Wheels(bool left, bool right) => left && right ? "Both wheels" : left ? "The left wheel" : "The right wheel";

    private static Diagnosis? FindSag(BoxData box)
    {
        bool IsSagging(BoxStep step) => step.BatteryMillivolts > 0 && step.BatteryMillivolts < SagShare * box.LowMillivolts;

        List<BoxStep> low = box.Steps.FindAll(IsSagging);
        if (low.Count == 0 || low[^1].TimeMs < RecentFrom(box))
        {
            return null;
        }

        double volts = low.Min(step => step.BatteryMillivolts) / 1000.0;
        return Found(Cause.Battery, low[0], $"The battery sagged to {volts:0.0} V, and is low below {box.LowMillivolts / 1000.0:0.0} V.");
    }

    private static Diagnosis? FindDropout(BoxData box) =>
        Enumerable.Range(0, Sensor.Count).Select(sensor => FindSilence(box, sensor) ?? FindBlindness(box, sensor))
            .OfType<Diagnosis>().MinBy(found => found.FromMs);

    /// <summary>The sensor was asked again and again, up to the end, and gave nothing.</summary>
    private static Diagnosis? FindSilence(BoxData box, int sensor)
    {
        List<BoxStep> silent =
            [.. box.Steps.Where(step => step.Ranges[sensor] != Trace.NotRead).Reverse().TakeWhile(step => step.Ranges[sensor] < 0)];
        int ms = silent.Sum(step => step.StepMs);
        string how = silent.Exists(step => step.Ranges[sensor] == Sensor.BusError) ? "did not answer on its bus" : "gave no sample";
        return silent.Count < 2 || ms < SilentMs || silent[0].TimeMs < RecentFrom(box) ? null
            : Found(Cause.Sensor, silent[^1], $"The {SensorNames[sensor]} sensor dropped out: it {how} for {ms / 1000.0:0.0} s.");
    }

    /// <summary>A sensor may rightly see nothing down a long corridor, but not for long, and not where it has just seen a wall.</summary>
    private static Diagnosis? FindBlindness(BoxData box, int sensor)
    {
        int seen = box.Steps.FindLastIndex(step => step.Ranges[sensor] is >= 0 and < Sensor.NoTarget);
        List<BoxStep> blind = [.. box.Steps.Skip(seen + 1).Where(step => step.Ranges[sensor] >= Sensor.NoTarget)];
        if (blind.Count < BlindSamples || blind[^1].TimeMs < RecentFrom(box))
        {
            return null;
        }

        double Apart(BoxStep one, BoxStep other) => Math.Abs(Math.IEEERemainder(one.Pose.Heading - other.Pose.Heading, Math.Tau));

        double wentMm = double.Hypot(blind[^1].Pose.X - blind[0].Pose.X, blind[^1].Pose.Y - blind[0].Pose.Y);
        bool lostWall = sensor == Sensor.Front && seen >= 0 && box.Steps[seen].Ranges[sensor] - wentMm < NearMm
            && Apart(box.Steps[seen], blind[0]) < 0.3;
        bool lookedRound = blind.Exists(step => Apart(step, blind[0]) > 1);
        bool passedCells = sensor != Sensor.Front && wentMm > 1.5 * box.Geometry.CellMm;
        double seconds = (blind[^1].TimeMs - blind[0].TimeMs) / 1000.0;
        return lostWall || lookedRound || passedCells
            ? Found(Cause.Sensor, blind[0], $"The {SensorNames[sensor]} sensor dropped out: it saw nothing at all for {seconds:0.0} s.")
            : null;
    }

    /// <summary>A step that follows one with the brake on does no harm, and the robot collects its garbage in such steps.</summary>
    private static Diagnosis? FindLateStep(BoxData box)
    {
        int recentMs = RecentFrom(box);
        List<BoxStep> driven = [.. box.Steps.Skip(1).Where((step, before) => box.Steps[before].IsDriven && step.TimeMs > recentMs)];
        List<BoxStep> late = driven.FindAll(step => step.StepMs >= LateMs);
        if (driven.Count > 1 && driven.Average(step => step.StepMs) is var mean && (box.Fault == Fault.SlowSteps || late.Count > 2))
        {
            int worst = driven.Max(step => step.StepMs);
            return Found(Cause.LateStep, driven[0], $"The control steps came late: {mean:0} ms apart on average, and up to {worst} ms.");
        }

        return late.MaxBy(step => step.StepMs) is { } step
            ? Found(Cause.LateStep, step, $"A control step came late: the motors ran unwatched, in a step of {step.StepMs} ms.")
            : null;
    }

    private static Diagnosis? FindStall(BoxData box)
    {
        int?[] from = [StalledFrom(box, 0), StalledFrom(box, 1)];
        string wheels = Wheels(from[0] is not null, from[1] is not null);
        return from.Min() is { } first
            ? Found(Cause.Stall, box.Steps[first], $"{wheels} stalled: the motor was driven, and its encoder stood still.")
            : null;
    }

    /// <summary>The first step of a recent stretch in which a wheel was driven one way and stood still.</summary>
    private static int? StalledFrom(BoxData box, int wheel)
    {
        List<BoxStep> steps = box.Steps;
        for (int first = 0, last = 1; last < steps.Count; last++)
        {
            while (first < last && (Math.Abs(box.RolledMm(wheel, first, last)) > StalledMm
                || steps[last - 1].Duties[wheel] * Math.Sign(steps[first].Duties[wheel]) < DrivenDuty))
            {
                first++;
            }

            if (steps[last].TimeMs - steps[first].TimeMs >= StalledMs && last - first >= 3 && steps[last].TimeMs > RecentFrom(box))
            {
                return first;
            }
        }

        return null;
    }

    private static Diagnosis? FindSlipOrWall(BoxData box)
    {
        SlipFit.Slip? slip = SlipFit.Find(box);

        // Less will do where the robot has noticed a slip itself, but its word alone will not.
        if (slip is not null && (box.Fault == Fault.Slip || slip.Gain > (slip.Left && slip.Right ? BothWheelsGain : OneWheelGain)))
        {
            return Found(
                Cause.Slip, box.Steps[slip.From],
                $"{Wheels(slip.Left, slip.Right)} slipped: the walls show that the robot did not go where the encoders say.");
        }

        // To a robot that has slipped, a wall of the map seems to be in the wrong place.
        return slip is { Gain: > DoubtfulGain } ? null : FindWall(box);
    }

    /// <summary>The front sensor's beam ended, again and again, on the line between the two cells of a granted move.</summary>
    private static Diagnosis? FindWall(BoxData box)
    {
        (double cellMm, double wallMm, _) = box.Geometry;

        // A robot with a run-on drives on past the centre of the cell that it is bound for.
        double MissMm(BoxStep step) => step.AlongMm + box.Mount(Sensor.Front).X + step.Ranges[Sensor.Front] + (wallMm / 2)
            + (step.AlongMm > -cellMm / 4 && step.HasRunOn ? -cellMm / 2 : cellMm / 2);

        List<BoxStep> lastDrive =
        [
            .. Enumerable.Reverse(box.Steps).SkipWhile(step => step.Phase != MotionPhase.Drive)
                .TakeWhile(step => step.Phase == MotionPhase.Drive).Where(step => step.Ranges[Sensor.Front] >= 0).Take(WallSamples),
        ];
        List<BoxStep> hits = lastDrive.FindAll(step => Math.Abs(MissMm(step)) < cellMm / 9);
        bool wasStopped = box.Trigger is Trigger.Blocked or Trigger.HeldUp or Trigger.Touch
            || box.Fault is Fault.Obstacle or Fault.StopButton;
        return wasStopped && hits.Count >= WallSamples - 1
            ? Found(Cause.Wall, hits[^1], $"The front sensor saw a wall that was not on the map, or something like one, across its move.")
            : null;
    }
}
