using Bfdn.Emulator.Physical;
using Bfdn.Worlds;

namespace Bfdn.Emulator.OnFloor;

/// <summary>Follows the true poses for the <see cref="Referee"/>: a robot is in the cell that holds its centre.</summary>
internal sealed class PoseReferee(World world, Geometry geometry, Referee referee, IReadOnlyList<FloorRobot> robots)
{
    /// <summary>A robot whose centre or rim has gone less far than this since it was last judged is at rest.</summary>
    private const double MovedMm = 0.2;

    private readonly Floor _floor = new(world.Grid!, geometry);
    private readonly Dictionary<Cell, int> _nodes = Enumerable.Range(0, world.NodeCount).ToDictionary(world.CellOf);
    private readonly Pose[] _judged = new Pose[robots.Count];
    private readonly long[] _cells = new long[robots.Count];

    /// <summary>The least gap so far between a robot and a wall, a post or another robot.</summary>
    public double LeastClearanceMm { get; private set; } = geometry.CellMm;

    public long LastMotionMs { get; private set; }

    /// <summary>When a robot last entered a cell, or was put down.</summary>
    public long LastProgressMs => referee.Rounds;

    /// <summary>The most cells that one robot has driven.</summary>
    public long MostCells => _cells.Max();

    /// <summary>The time for which robots have had something to do, added up.</summary>
    public long BusyMs { get; private set; }

    public void Judge(long nowMs, int elapsedMs)
    {
        for (int index = 0; index < robots.Count; index++)
        {
            FloorRobot robot = robots[index];
            BusyMs += robot.IsBusy ? elapsedMs : 0;
            if (robot.Pose is { } pose && (HasMoved(_judged[index], pose) || robot.Chassis.HasTouched))
            {
                _judged[index] = pose;
                LastMotionMs = nowMs;
                JudgeClearance(index, pose, nowMs);
                JudgeCell(index, pose, nowMs);
            }

            referee.SetLive(index, !robot.IsDead && !robot.IsStranded);
        }
    }

    private bool HasMoved(Pose from, Pose to) =>
        Math.Abs(to.X - from.X) + Math.Abs(to.Y - from.Y) + (Math.Abs(to.Heading - from.Heading) * geometry.RadiusMm) > MovedMm;

    private void JudgeClearance(int index, Pose pose, long nowMs)
    {
        double least = _floor.Clearance(pose.X, pose.Y) - geometry.RadiusMm;
        int? nearest = null;
        for (int other = 0; other < robots.Count; other++)
        {
            if (other != index && robots[other].Pose is { } there
                && Math.Sqrt(Square(there.X - pose.X) + Square(there.Y - pose.Y)) - (2 * geometry.RadiusMm) is var gap && gap < least)
            {
                least = gap;
                nearest = other;
            }
        }

        LeastClearanceMm = Math.Min(LeastClearanceMm, least);
        if (least <= 0 || robots[index].Chassis.HasTouched)
        {
            LeastClearanceMm = 0;
            robots[index].NoteTouch();
            if (nearest is { } touched)
            {
                robots[touched].NoteTouch();
            }

            string what = nearest is null ? "a wall" : $"robot {nearest + 1}";
            Cell cell = geometry.CellAt(pose.X, pose.Y);
            referee.RecordViolation($"robot {index + 1} touched {what} at {cell} after {nowMs / 1000.0:0.0} s");
        }

        static double Square(double mm) => mm * mm;
    }

    private void JudgeCell(int index, Pose pose, long nowMs)
    {
        if (_nodes.TryGetValue(geometry.CellAt(pose.X, pose.Y), out int node) && node != referee.Positions[index])
        {
            // A robot that has died or stopped can still roll over a boundary.
            referee.SetLive(index, true);
            referee.Move(nowMs, index, node);
            _cells[index]++;
        }
    }
}
