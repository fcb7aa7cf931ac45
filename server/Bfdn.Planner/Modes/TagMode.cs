using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>
/// Free passing with the marks on tags, and radio only at the root. One grant is a whole trip, and the next that is heard
/// of the robot is its return through the port that it left by.
/// </summary>
internal sealed class TagMode(ModeContext context) : FreePassingMode(context)
{
    private bool _restoring;

    public override bool LearnsMap => false;

    internal override MissionRules Rules => MissionRules.Tags;

    internal override bool IsExplored => Map.Count > 0 && TagStrategy.Explored && !RootIsInDoubt;

    private ITagStrategy TagStrategy => (ITagStrategy)Strategy;

    /// <summary>A wall of the root may hide a branch. The root's ports are written on the tags, so its map cannot be corrected.</summary>
    private bool RootIsInDoubt => Map.OnGrid && CellSide.Around((0, 0)).Any(side =>
        (Map.Walls(Map.Root) & (1 << side.Side)) != 0 && !(Context.Evidence.IsWall(side) && Context.Evidence.IsSettled(side)));

    public override bool IsOutOfRange(Session session) => session.Exchange == Exchange.Moving;

    internal override void Decide(IReadOnlyList<Robot> ready, ISteering? order)
    {
        Recall.Decide(ready);
        IsStuck = AllStandStill(ready) && TagStrategy.Explored && RootIsInDoubt;
    }

    internal override bool ComesBack(Session session) => true;

    internal override int Identify(Session session, Request visit, in Observation seen)
    {
        bool owesReport = visit.Overflow == Overflow.None && session.Robot.Trip is { Anchor.Depth: > 0 };
        return owesReport && (visit.Report is null || !IsPossible(ReportOf(visit), session.MaxDegree))
            ? MapUpdater.Impossible
            : base.Identify(session, visit, seen);
    }

    internal override void Arrive(Session session, Request visit, int node, in Observation seen)
    {
        Robot robot = session.Robot;
        if (visit.Overflow != Overflow.None)
        {
            robot.Overflow = visit.Overflow;
            robot.Abandon();
        }
        else if (robot.Trip is { Anchor.Depth: > 0 } trip && visit.Report is not null)
        {
            trip.Report = ReportOf(visit).ToArray();
        }

        session.Memory.Clear();
        robot.ComeBack();
        if (_restoring)
        {
            TagStrategy.RestoreReturn(robot);
        }
    }

    internal override void BeginRestore() => _restoring = true;

    internal override void RestoreGrant(Session session, Reply go, int port)
    {
        session.Robot.Take(port);
        int[]? stack = go.Stack is null ? null : [.. Enumerable.Range(0, go.StackCount).Select(session.Memory.PortAt)];
        TagStrategy.RestoreGrant(session.Robot, stack);
    }

    internal override void EndRestore() => _restoring = false;

    /// <summary>The tags hold marks that a new strategy would not know of, so this one goes on.</summary>
    internal override void Restart()
    {
    }

    /// <summary>Port 1 of an anchor is its parent and so always finished, and a robot has no bits beyond its Δ.</summary>
    private static bool IsPossible(ReadOnlySpan<byte> report, int maxDegree) =>
        report.IsEmpty || ((report[0] & 1) != 0 && report.Length <= FinishedPorts.Size(maxDegree)
            && (report.Length * 8 <= maxDegree || (byte)(report[^1] | ((1 << (maxDegree & 7)) - 1)) == 0xFF));
}
