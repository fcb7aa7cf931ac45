using Bfdn.Viewer.Summaries;

namespace Bfdn.Viewer.Snapshots;

/// <summary>Recordings from before frames carried their summary.</summary>
internal static class OldSnapshots
{
    /// <summary>The snapshot with as much of a summary as its figures give, if it has none.</summary>
    public static Snapshot Summarised(this Snapshot old, RecordingHeader header)
    {
        if (old.Headline.Length > 0)
        {
            return old;
        }

        Snapshot summarised = old.With(new MissionSummary
        {
            Phase = old.Phase,
            Headline = MissionSummary.HeadlineOf(old.Phase, old.Robots.Length > 0, old.Proven || old.Visited == header.Nodes, old.TimedRun),
            Problem = old.Problem,
            Robots = RobotCounts.Of(old.Robots.Select(robot => robot.Counted(isAtRoot: robot is { Node: 0, Beyond: RobotView.None }))),
            Moves = old.Moves,
            Rounds = header.CountsRounds ? old.Time : null,
            Seconds = header.CountsRounds ? null : old.Time / 1000.0,
            Refereed = header.Emulated,
            LowerBound = old.LowerBound,
            Bound = old.Bound,
            Path = header.Goal is null ? null : new PathSummary(old.Path.Length > 0 ? old.Path.Length - 1 : null, old.Proven),
            TimedRun = old.TimedRun.Length == 0 ? null : new TimedRunSummary(old.TimedRun, null, null, old.TimedRunMs / 1000.0),
        });

        // Their time ran on after the last robot had come to rest, so it is not given as the mission's.
        summarised = summarised with { TimeMs = null, Rows = [.. summarised.Rows.Where(row => row.Label != "Seconds")] };
        return old.End ? summarised.AsLast() : summarised;
    }
}
