using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Projection;

/// <summary>What a planner knows, in the terms of a <see cref="Snapshot"/>. It only reads. Use it on the planner's thread.</summary>
internal sealed class PlannerView(MissionPlanner planner, World? world = null)
{
    private const int MostDisagreementsShown = 5;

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
        bool away = planner.Mode.IsOutOfRange(session);
        return new RobotView
        {
            Name = session.Name,
            Node = _projector.NodeOf(session.Robot),
            Anchor = job switch
            {
                null => RobotView.None,
                { Trip: { } trip } => _projector.NodeOf(trip.Anchor),
                _ => planner.Strategy.AnchorOf(job),
            },
            Link = session switch
            {
                { Presence.IsSilent: true } => Links.Silent,
                _ => away ? Links.OutOfRange : Links.Heard,
            },
            State = session switch
            {
                { Exchange: Exchange.Welcomed or Exchange.CarriedBack } => RobotStates.Joining,
                { Presence: Presence.Invited } => RobotStates.Invited,
                { Presence: Presence.Removed } => RobotStates.Removed,
                { Presence.IsSpare: true } when planner.Options.RootIsCell => RobotStates.Queued,
                { Exchange: Exchange.None } => RobotStates.Stranded,
                { Exchange: Exchange.Looking } => RobotStates.Looking,
                { Robot.Overflow: not Overflow.None } => RobotStates.Overflow,
                { Exchange: Exchange.Moving } => away ? RobotStates.Away : RobotStates.Moving,
                { Presence: Presence.Parked } => RobotStates.Parked,
                _ => session.Stalled ? RobotStates.Stalled : RobotStates.Waiting,
            },
            StopReason = session.WhyStopped ?? "",
            SentHome = session.Robot.SentHome,
            MaxDegree = session.MaxDegree,
            MaxDepth = session.MaxDepth,
        };
    }

    public Snapshot Mission(long time, RobotView[] robots)
    {
        GoalProgress? goal = planner.GoalProgress();
        WallNotice[] notices = [.. planner.RecentNotices.TakeLast(MostDisagreementsShown).Select(Placed)];
        bool detour = planner.Mode.PlannerSteers;
        IEnumerable<int> anchors = planner.Explored || detour
            ? []
            : planner.Strategy.EligibleAnchors?.Select(_projector.NodeOf) ?? robots.Select(robot => robot.Anchor);

        // Among tags an anchor adds to the map, so the map is taken last.
        return new Snapshot
        {
            Time = time,
            Phase = planner.Phase switch
            {
                MissionPhase.Complete => Phases.Complete,
                MissionPhase.Incomplete => Phases.Incomplete,
                MissionPhase.Paused => Phases.Paused,
                _ => planner.Recalled ? Phases.Recalled : Phases.Running,
            },
            Disagreements = string.Join('\n', notices.AsEnumerable()),
            Disputed = [.. notices.SelectMany(notice => new[] { notice.Side.X, notice.Side.Y, notice.Side.Side })],
            Visited = planner.Map.Count,
            Moves = planner.MovesGranted,
            WorkingDepth = detour ? null : planner.Strategy.WorkingDepth,
            Robots = robots,
            Path = [.. goal?.Nodes ?? []],
            Proven = goal?.State is GoalState.Proven or GoalState.WalledOff,
            TimedRun = planner.TimedRun?.State.ToString().ToLowerInvariant() ?? "",
            TimedRunMs = Milliseconds(planner.TimedRun?.Seconds),
            Anchors = [.. anchors.Where(node => node != RobotView.None).Distinct().Order()],
            Map = _projector.View() with { Drawing = _drawing },
        };
    }

    public static long? Milliseconds(double? seconds) => seconds is { } known ? (long)Math.Round(known * 1000) : null;

    private static MapProjector NewProjector(MissionPlanner planner, World? world) =>
        planner.Mode.LearnsMap ? new ServedMapProjector(planner, world) : new AnchorTreeProjector(planner);

    /// <summary>With its cell named as the map shows it.</summary>
    private WallNotice Placed(WallNotice notice) =>
        notice with { Side = notice.Side with { X = _root.X + notice.Side.X, Y = _root.Y + notice.Side.Y } };
}
