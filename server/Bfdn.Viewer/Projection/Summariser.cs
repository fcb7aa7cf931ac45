using Bfdn.Emulator;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.OnFloor;
using Bfdn.Emulator.Scenarios;
using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;
using Bfdn.Viewer.Summaries;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Projection;

/// <summary>Makes the <see cref="MissionSummary"/> of a mission. It only reads, and needs no map for viewers.</summary>
public static class Summariser
{
    /// <summary>The referee's account, which overrules the planner's.</summary>
    public static MissionSummary Of(IEmulatedMission mission)
    {
        (MissionSetup setup, Referee referee, MissionResult? result) = (mission.Setup, mission.Referee, mission.Result);
        var floor = mission as FloorMission;
        string phase = result switch
        {
            null => mission.Planner.Recalled ? Phases.Recalled : Phases.Running,
            _ => result.Complete ? Phases.Complete : Phases.Incomplete,
        };

        // The emulator stops the clock when the robot is in the goal, and not when the planner hears of that.
        TimedRunSummary? run = TimedRunOf(mission.Planner) is { } planned ? planned with { Seconds = result?.TimedRun?.Seconds } : null;
        run = result is { Complete: true, TimedRunProblem: { } problem } ? new("abandoned", null, null, null) { Problem = problem } : run;
        PathSummary? path = (result?.Goal ?? mission.Goal?.Result(mission.Planner)) is { } goal
            ? PathOf(goal.Progress, holds: goal.ProvenAt is not null)
            : null;
        return new MissionSummary
        {
            Phase = phase,
            Headline = MissionSummary.HeadlineOf(phase, hasBegun: true, path?.Proven ?? referee.AllVisited, run?.State),
            Problem = result?.Shortfall,
            Robots = RobotCounts.Of(Enumerable.Range(0, setup.Robots)
                .Select(index => RobotStanding.Of(mission, index).Counted(isAtRoot: referee.Positions[index] == World.Root))),
            Moves = referee.Moves,

            // As in the result, a round in which no one moved counts only once a later round has a move.
            Rounds = floor is null ? referee.Rounds : null,
            Seconds = result?.Seconds ?? floor?.NowMs / 1000.0,
            Refereed = true,
            LowerBound = floor is null ? setup.LowerBound : null,
            Bound = Whole(setup.Bound),
            WhyNoBound = setup.Bound is null ? WhyNoBound(setup.Planner, setup.HasFaults, setup.World.Loops > 0) : null,
            Path = path,
            TimedRun = run,
        };
    }

    /// <summary>A planner's own account, to which its host adds the problem and the next step.</summary>
    /// <param name="map">The figures of its map so far. Null where it has none.</param>
    public static MissionSummary Of(MissionPlanner planner, BoundInputs? map)
    {
        MissionOptions options = planner.Options;
        string phase = planner.Phase switch
        {
            MissionPhase.Complete => Phases.Complete,
            MissionPhase.Incomplete => Phases.Incomplete,
            MissionPhase.Paused => Phases.Paused,
            _ => planner.Recalled ? Phases.Recalled : Phases.Running,
        };
        TimedRunSummary? run = TimedRunOf(planner);
        bool hasBegun = planner.Map.Count > 0 || planner.Sessions.Any(session => session.Presence.IsActive);
        BoundInputs? figures =
            options.Goal is null && map is { } soFar ? soFar with { Robots = Math.Max(1, planner.Sessions.Count) } : null;
        double? bound = figures is null || options.SingleLane ? null : StrategyCatalog.For(options).Bound(options, figures.Value);
        return new MissionSummary
        {
            Phase = phase,
            Headline = MissionSummary.HeadlineOf(phase, hasBegun, planner.Explored, run?.State),
            Robots = RobotCounts.Of(planner.Sessions.Select(session => RobotStanding.Of(planner, session).Counted(session.Robot.IsAtRoot))),
            Moves = planner.Mode.LearnsMap ? planner.MovesGranted : null,
            Seconds = planner.ElapsedMs / 1000.0,
            LowerBound = figures is null ? null : Bounds.Lower(figures.Value),
            Bound = Whole(bound),
            WhyNoBound = figures is null || bound is not null ? null : WhyNoBound(options, hasFaults: false, !figures.Value.IsTree),
            Path = planner.GoalProgress() is { } goal ? PathOf(goal, holds: true) : null,
            TimedRun = run,
        };
    }

    private static long? Whole(double? rounds) => rounds is null ? null : (long)Math.Floor(rounds.Value);

    private static PathSummary PathOf(GoalProgress claim, bool holds) =>
        new(claim.Path.Count > 0 ? claim.Path.Count - 1 : null, holds && claim.State is GoalState.Proven or GoalState.WalledOff);

    private static TimedRunSummary? TimedRunOf(MissionPlanner planner) => planner.TimedRun is { } run
        ? new(run.State.ToString().ToLowerInvariant(), run.Route.Count - 1,
            run.Runner is { } runner ? planner.Sessions[runner.Index].Name : null, run.Seconds)
        : null;

    private static string WhyNoBound(MissionOptions options, bool hasFaults, bool hasLoops) => options switch
    {
        { Goal: not null } => "its theorems are for exploring",
        _ when hasFaults => "its theorems on rounds assume no faults",
        { SingleLane: true } => "its theorems let robots pass each other",
        _ when hasLoops => "its theorems are for trees, and this world has loops",
        _ => "it has no theorem for this way of running",
    };
}
