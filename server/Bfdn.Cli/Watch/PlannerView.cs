using Bfdn.Cli.Recording;
using Bfdn.Emulator.Worlds;
using Bfdn.Planner;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Cli.Watch;

/// <summary>What a planner knows, in the terms of a <see cref="Moment"/>. It only reads. Use it on the planner's thread.</summary>
internal sealed class PlannerView(MissionPlanner planner, World? world = null)
{
    private readonly Tracer _tracer = planner.Options.UsesTags ? new AnchorTracer(planner) : new ChartTracer(planner, world);

    public Header Header(string title) => new()
    {
        Format = Recording.Header.FormatName,
        Version = Recording.Header.CurrentVersion,
        MissionId = planner.Options.MissionId,
        Title = title,
        Strategy = planner.Options.Strategy,
        Tags = planner.Options.UsesTags,
        SingleLane = planner.Options.SingleLane,
    };

    /// <summary>A robot without its memory.</summary>
    public RobotView Robot(Session session)
    {
        Agent agent = session.Agent;
        Agent? job = planner.Lane is { } lane ? lane.StandInOf(agent) : agent;
        bool away = planner.Options.UsesTags && session.Standing == Standing.Moving;
        return new RobotView
        {
            Name = session.Name,
            Node = _tracer.NodeOf(agent),
            Anchor = job is null ? RobotView.None : job.Trip is { } trip ? _tracer.NodeOf(trip.Anchor) : planner.Strategy.AnchorOf(job),
            Link = session.Silent ? Links.Silent : away ? Links.OutOfRange : Links.Heard,
            State = session.Standing switch
            {
                Standing.Stranded => RobotStates.Stranded,
                Standing.Welcomed or Standing.CarriedBack => RobotStates.Joining,
                _ when agent.Overflow != Overflow.None => RobotStates.Overflow,
                Standing.Moving => away ? RobotStates.Away : RobotStates.Moving,
                _ => session.Stalled ? RobotStates.Stalled : RobotStates.Waiting,
            },
            MaxDegree = session.MaxDegree,
            MaxDepth = session.MaxDepth,
        };
    }

    public Moment Mission(long time, RobotView[] robots)
    {
        bool detour = planner.Lane is { OnDetour: true };
        IEnumerable<int> anchors =
            planner.Explored || detour ? []
            : planner.Strategy is BfdnStrategy bfdn ? bfdn.Planner.Eligible.Select(_tracer.NodeOf)
            : robots.Select(robot => robot.Anchor);

        // Among tags an anchor adds to the map, so the map is taken last.
        return new Moment
        {
            Time = time,
            Phase = planner.Phase switch
            {
                MissionPhase.Complete => Phases.Complete,
                MissionPhase.Incomplete => Phases.Incomplete,
                MissionPhase.Paused => Phases.Paused,
                _ => planner.Recalled ? Phases.Recalled : Phases.Running,
            },
            Visited = planner.Chart.Count,
            Moves = planner.MovesGranted,
            WorkingDepth = detour ? null : planner.Strategy.WorkingDepth,
            Robots = robots,
            Anchors = [.. anchors.Where(node => node != RobotView.None).Distinct().Order()],
            Map = _tracer.Trace(),
        };
    }
}
