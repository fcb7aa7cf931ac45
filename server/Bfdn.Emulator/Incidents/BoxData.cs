using System.Buffers.Binary;
using Bfdn.Emulator.Physical;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.Incidents;

/// <summary>One control step of a black box.</summary>
/// <param name="TimeMs">Up to 0, which is the box's last step.</param>
/// <param name="Ranges">What each sensor returned, or <see cref="Trace.NotRead"/>.</param>
/// <param name="Ticks">Left and right, since the box's first step.</param>
/// <param name="Pose">The robot's estimate, from the centre of the root.</param>
/// <param name="AlongMm">How far it believes itself past the centre of the cell that it is bound for.</param>
/// <param name="Grant">As <see cref="Trace.Grant"/> has it.</param>
internal sealed record BoxStep(
    int TimeMs, int StepMs, int[] Ranges, int[] Ticks, double[] Duties, Pose Pose, int AlongMm, MotionPhase Phase, int Grant,
    int BatteryMillivolts)
{
    public bool IsDriven => Duties[0] != 0 || Duties[1] != 0;

    public bool HasRunOn => (RunOn)((Grant >> 3) & 3) != RunOn.None;

    public KnownGaps Gaps => (KnownGaps)(Grant >> 5);
}

/// <summary>The rows of a <see cref="FrozenBox"/>, decoded. Any values may be in them, for they come from a robot.</summary>
internal sealed class BoxData
{
    private readonly short[] _heading;

    private BoxData(short[][] rows)
    {
        _heading = rows[0];
        Geometry = new Geometry(Mm(FrozenBox.CellAt), Mm(FrozenBox.WallAt), Mm(FrozenBox.RadiusAt));
        int timeMs = -rows.Skip(1).Sum(row => (ushort)row[Trace.StepMs]);
        int[] ticks = [0, 0];
        for (int index = 1; index < rows.Length; index++)
        {
            (short[] row, short[] before) = (rows[index], rows[Math.Max(1, index - 1)]);
            ticks = [.. ticks.Select((sum, wheel) => sum + (short)(row[Trace.LeftTicks + wheel] - before[Trace.LeftTicks + wheel]))];
            timeMs += (ushort)row[Trace.StepMs];
            Steps.Add(new BoxStep(
                timeMs, (ushort)row[Trace.StepMs], [row[Sensor.Left], row[Sensor.Front], row[Sensor.Right]], ticks,
                [row[Trace.LeftDuty] / 1000.0, row[Trace.RightDuty] / 1000.0], PoseOf(row), row[Trace.Along],
                (MotionPhase)(row[Trace.State] >> 2), row[Trace.Grant], row[Trace.Battery]));
        }
    }

    /// <summary>At least one.</summary>
    public List<BoxStep> Steps { get; } = [];

    public Geometry Geometry { get; }

    /// <summary>When the motors last ran, or 0.</summary>
    public int LastDrivenMs => Steps.FindLast(step => step.IsDriven)?.TimeMs ?? 0;

    public Trigger Trigger => (Trigger)(_heading[FrozenBox.TriggerAt] & 255);

    public Fault Fault => (Fault)(_heading[FrozenBox.TriggerAt] >> 8);

    public double TrackMm => Mm(FrozenBox.TrackAt);

    public int LowMillivolts => _heading[FrozenBox.LowMillivoltsAt];

    /// <summary>Null for a box of another version, or with no steps, or with sizes that no robot has.</summary>
    public static BoxData? Read(byte[] bytes)
    {
        short[][] rows =
        [
            .. bytes.Chunk(2).Where(pair => pair.Length == 2).Select(pair => BinaryPrimitives.ReadInt16LittleEndian(pair))
                .Chunk(BoxPiece.RowValues).Where(row => row.Length == BoxPiece.RowValues),
        ];
        return rows is [[FrozenBox.Version, ..] heading, _, ..]
            && heading[FrozenBox.CellAt] > heading[FrozenBox.WallAt] && heading[FrozenBox.WallAt] > 0
            && heading[FrozenBox.RadiusAt] > 0 && heading[FrozenBox.TrackAt] > 0
            && heading[FrozenBox.TicksPerMmAt] != 0 && heading[FrozenBox.TicksPerMmAt + 1] != 0
            ? new BoxData(rows)
            : null;
    }

    /// <summary>What a wheel, 0 or 1, has rolled between two steps, by its encoder.</summary>
    public double RolledMm(int wheel, int from, int to) =>
        (Steps[to].Ticks[wheel] - Steps[from].Ticks[wheel]) * (double)FrozenBox.TicksScale / _heading[FrozenBox.TicksPerMmAt + wheel];

    /// <summary>Where a sensor's readings count from, ahead of the axle and to its left, and the way that it looks.</summary>
    public Pose Mount(int sensor)
    {
        double outMm = ((Geometry.CellMm - Geometry.WallMm) / 2) - Mm(FrozenBox.WallReadingsAt + sensor);
        int side = Sensor.Front - sensor;
        return new Pose(side == 0 ? outMm : Mm(FrozenBox.SideAheadAt), side * outMm, side * Math.PI / 2);
    }

    private double Mm(int at) => _heading[at] / 10.0;

    private Pose PoseOf(short[] row)
    {
        int facing = row[Trace.State] & 3;
        (int east, int north) = (Compass.StepX(facing), Compass.StepY(facing));
        return new Pose(
            (row[Trace.CellX] * Geometry.CellMm) + (east * row[Trace.Along]) - (north * row[Trace.Offset]),
            (row[Trace.CellY] * Geometry.CellMm) + (north * row[Trace.Along]) + (east * row[Trace.Offset]),
            Math.Atan2(north, east) + (row[Trace.Heading] / 1000.0));
    }
}
