using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Viewer.Snapshots;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Projection;

/// <summary>What a planner knows, in the terms of a <see cref="Snapshot"/>. It only reads. Use it on the planner's thread.</summary>
internal sealed class PlannerView(MissionPlanner planner, World? world = null)
{
    private const int MostDisagreementsShown = 5;

    /// <summary>Each line has a letter of its own.</summary>
    private const int MostCorrectionsShown = 20;

    private readonly Cell _root = world?.Grid is null ? default : world.CellOf(World.Root);
    private MapProjector _projector = NewProjector(planner, world);
    private int _drawing;

    public RecordingHeader Header(string title) => new()
    {
        Format = RecordingHeader.FormatName,
        Version = RecordingHeader.FirstVersion,
        MissionId = planner.Options.MissionId,
        Title = title,
        Strategy = planner.Options.Strategy,
        Tags = planner.Options.UsesTags,
        SingleLane = planner.Options.SingleLane,
        Goal = planner.Options.Goal is { } goal
            ? [.. goal.Cells.Select(goal.FromRoot).SelectMany(cell => new[] { _root.X + cell.X, _root.Y + cell.Y })]
            : null,
    };

    /// <summary>Starts the map again if it was corrected. Call it before each look, for nodes may have new numbers.</summary>
    public void Refresh()
    {
        if (_projector.IsOutdated)
        {
            _projector.Detach();
            _projector = NewProjector(planner, world);
            _drawing++;
        }
    }

    /// <summary>A robot without its memory.</summary>
    public RobotView Robot(Session session)
    {
        Agent? job = planner.Mode.StrategyAgentOf(session.Robot);
        int node = _projector.NodeOf(session.Robot);
        string granted = string.Concat(session.GrantedRoute.Select(side => RobotView.Sides[side]));
        return RobotStanding.Of(planner, session) with
        {
            Node = node,
            Granted = granted,
            GrantedFrom = granted == "" ? 0 : node,
            Anchor = job switch
            {
                null => RobotView.None,
                { Trip: { } trip } => _projector.NodeOf(trip.Anchor),
                _ => planner.Strategy.AnchorOf(job),
            },
            StopReason = session.WhyStopped ?? "",
            SentHome = session.Robot.SentHome,
            MaxDegree = session.MaxDegree,
            MaxDepth = session.MaxDepth,
        };
    }

    public Snapshot Mission(long time, RobotView[] robots, MissionSummary summary)
    {
        WallNotice[] notices =
        [
            .. planner.Notices.Recent.Where(notice => notice.What != WallEvent.Corrected).TakeLast(MostDisagreementsShown).Select(Placed),
            .. planner.Notices.Corrections.TakeLast(MostCorrectionsShown).Select(Placed),
        ];
        int[] route = [.. planner.TimedRun?.Route.Select(cell => planner.Map.NodeAt(planner.Options.Goal!.FromRoot(cell))) ?? []];
        bool detour = planner.Mode.PlannerSteers;
        IEnumerable<int> anchors = planner.Explored || detour
            ? []
            : planner.Strategy.EligibleAnchors?.Select(_projector.NodeOf) ?? robots.Select(robot => robot.Anchor);

        // Among tags an anchor adds to the map, so the map is taken last.
        return new Snapshot
        {
            Time = time,
            Disagreements = string.Join('\n', notices.AsEnumerable()),
            Disputed = [.. notices.SelectMany(notice => new[] { notice.Side.X, notice.Side.Y, notice.Side.Side })],
            WallCounts = $"{planner.Notices}",
            Visited = planner.Map.Count,
            Moves = planner.MovesGranted,
            WorkingDepth = detour ? null : planner.Strategy.WorkingDepth,
            Robots = robots,
            Path = [.. planner.GoalProgress()?.Nodes ?? []],

            // A correction can take cells of an earlier run's route off the map.
            Route = route.Contains(Map.None) ? [] : route,
            Anchors = [.. anchors.Where(node => node != RobotView.None).Distinct().Order()],
            Map = _projector.View() with { Drawing = _drawing },
        }.With(summary);
    }

    private static MapProjector NewProjector(MissionPlanner planner, World? world) =>
        planner.Mode.LearnsMap ? new ServedMapProjector(planner, world) : new AnchorTreeProjector(planner);

    /// <summary>With its cell named as the map shows it.</summary>
    private WallNotice Placed(WallNotice notice) =>
        notice with { Side = notice.Side with { X = _root.X + notice.Side.X, Y = _root.Y + notice.Side.Y } };
}
