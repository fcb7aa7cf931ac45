using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Robots that cannot pass each other. An <see cref="ISteering"/> gives each robot a route, and the <see cref="MovementAuthority"/>
/// grants the part of it that is safe. docs/traffic.md argues why robots neither collide nor wait for ever.
/// </summary>
internal sealed class SingleLaneMode : MissionMode
{
    private const int AllSides = 15;

    /// <summary>The moves of a route that a robot is told beyond its authority.</summary>
    private const int MostMovesShown = 8;

    private readonly ReservationTable _reservations;
    private readonly Obstacles _obstacles;
    private readonly SingleLaneMoveEncoder _encoder;
    private readonly MovementAuthority _authority;
    private readonly Func<bool> _robotIsUnlocated;

    // One of these two steers. While a journal is replayed, neither does.
    private JobSwapper? _swapper;
    private LaneSteering? _steering;
    private bool _restoring;

    /// <summary>What steered at the last decision, while its routes hold.</summary>
    [NotState]
    private ISteering? _routes;

    /// <summary>While robots go out one at a time, the one that works.</summary>
    private Robot? _onlyWorker;

    /// <param name="robotIsUnlocated">Whether some robot may be in the maze at a place that the planner does not know.</param>
    public SingleLaneMode(ModeContext context, Func<bool> robotIsUnlocated)
        : base(context)
    {
        _robotIsUnlocated = robotIsUnlocated;
        _reservations = new ReservationTable(Map, context.Options, context.Evidence);
        _obstacles = new Obstacles(Map, _reservations, context.Robots);
        _encoder = new SingleLaneMoveEncoder(Map, context.Evidence);
        _authority = new MovementAuthority(Map, context.Evidence, _reservations, _obstacles);
        Depot = context.Options.RootIsCell ? new CellDepot(Map, _reservations, context.Robots) : null;
        Restart();
    }

    public override bool PlannerSteers => _steering is not null && !(IsParking && !_obstacles.Robots.Any());

    public override bool OneAtATime => Map.Count > 0 && _reservations.EdgesEndAnywhere;

    internal override MissionRules Rules => MissionRules.SingleLane;

    /// <summary>Null unless the root holds one robot, like any cell.</summary>
    internal CellDepot? Depot { get; }

    /// <summary>
    /// Strategies bring every robot to the root, so where that holds one the planner takes them home. Robots that are walled in
    /// first look for a way out.
    /// </summary>
    private bool IsParking => Depot is not null && ((IsExplored && !Map.IsSplit) || Context.IsRecalled());

    /// <summary>Jobs change robots, so under the strategy no particular robot can be brought home.</summary>
    private bool RobotIsSentHome =>
        Depot?.AwaitsLift ?? Context.Robots.Any(robot => robot is { SentHome: true, Presence.IsActive: true, IsAtRoot: false });

    private bool StrategyCanSteer => Context.Robots.All(robot => robot.IsOnTree && robot.PassesOnlyTree);

    public override Blockage? FindBlockage() => Map.Count == 0
        ? null
        : _obstacles.FindBlockage(Context.Evidence.Unsettled.Count(side => Context.Evidence.Score(side) == 0));

    public override Agent? StrategyAgentOf(Robot robot) => _swapper?.FindJob(robot);

    internal override void Decide(IReadOnlyList<Robot> ready, ISteering? order)
    {
        // A robot whose memory is too narrow for the root's ports stays there, as does one that was sent home.
        List<Robot> able = [.. ready.Where(robot => robot.IsAvailable || robot.Node != Map.Root)];
        bool needsSteering = order is not null || NeedsSteering || RobotIsSentHome || IsParking;
        NeedsDecision = IsStuck = false;
        if (_steering is not null && !needsSteering && !_obstacles.Robots.Any() && StrategyCanSteer)
        {
            Restart();
        }

        if (_swapper is not null && !needsSteering && FollowStrategy(_swapper, able))
        {
            if (!NeedsDecision && !able.Exists(IsRunningOn))
            {
                RestartIfIdle(ready);
            }

            return;
        }

        _swapper = null;
        _steering ??= NewSteering();
        _steering.Prepare(able, IsParking, Context.IsRecalled());
        Grant(able, order ?? _steering);
        IsStuck = order is null && IsAtAStandstill(_steering);
    }

    private protected override void Leave(Robot robot)
    {
        _swapper?.Leave(robot);
        if (robot.Presence is { IsOffFloor: true } and not Presence.Invited)
        {
            _reservations.Vacate(robot);
            _reservations.ReleaseRunOn(robot);
        }

        Depot?.KeepRootClosed();
    }

    internal override void Restart()
    {
        if (_restoring)
        {
            return;
        }

        List<Job> jobs = JobSwapper.JobsFor(Map, Context.Robots, Depot is not null);
        StartStrategy(jobs);
        _routes = null;
        _steering = StrategyCanSteer ? null : NewSteering();
        _swapper = _steering is not null
            ? null
            : new JobSwapper(Map, _reservations, Context.Robots, new RecallFilter(Strategy, StrategyIsStopped), jobs);
        _onlyWorker = Context.Robots.FirstOrDefault(robot => robot is { Presence.IsActive: true, IsAtRoot: false });
    }

    internal override Reply Encode(Session session)
    {
        Robot robot = session.Robot;
        bool drivesOn = session.Has(RobotFeatures.DriveOn) && Map.OnGrid;
        int[] ahead = drivesOn && _routes is not null && robot.End >= 0 ? [.. _routes.RouteOf(robot).Take(MostMovesShown)] : [];
        Reply go = _encoder.For(session, ahead);
        go.RunOn = drivesOn ? _authority.ReserveRunOn(robot, ahead.Length > 0 ? ahead[0] : null) : RunOn.None;
        return go;
    }

    internal override bool IsRunningOn(Robot robot) => _reservations.RunOnOf(robot) is not null;

    internal override bool EndRunOn(Robot robot) => _reservations.ReleaseRunOn(robot);

    internal override int Identify(Session session, Request visit, in Observation seen)
    {
        Robot robot = session.Robot;
        int node = Updater.Identify(robot.Node, robot.Exit, seen);
        bool closesLoop = node >= 0 && Map.Neighbour(robot.Node, robot.Exit) == Map.Unexplored;
        return closesLoop && (Context.Options.NoLoops || _reservations.Holder(_reservations.SlotOf(node)) is not null)
            ? MapUpdater.Impossible
            : node;
    }

    internal override void Arrive(Session session, Request visit, int node, in Observation seen)
    {
        Robot robot = session.Robot;
        Updater.Enter(robot.Node, robot.Exit, node, seen);
        Pass(robot);
        _authority.NoteRead(robot);
    }

    internal override void Pass(Robot robot)
    {
        robot.Arrive();
        if (robot.Onward.Count > 0)
        {
            robot.TakeNext();
            _reservations.Pass(robot);
        }
        else
        {
            _reservations.Settle(robot);
            _swapper?.Arrived(robot);
        }
    }

    internal override void CancelMove(Robot robot)
    {
        base.CancelMove(robot);
        robot.Onward.Clear();
        _reservations.Settle(robot);
    }

    internal override int BeginLook(Robot robot)
    {
        _reservations.BeginReading(robot, robot.Cell);
        return OccludedInMaze(robot, robot.Cell);
    }

    internal override int Occluded(Session session)
    {
        // Nobody has kept track of the robots round a cell where a route ends early.
        if (_robotIsUnlocated() || session.Robot.Onward.Count > 0)
        {
            return AllSides;
        }

        if (session.Exchange != Exchange.Welcomed)
        {
            return OccludedInMaze(session.Robot, session.Reading.Cell);
        }

        // Only a sure wall can have hidden no robot.
        return CellSide.Around((0, 0))
            .Where(side => Context.Evidence.Score(side) < WallEvidence.Sure)
            .Where(side => _reservations.Holder(side.Beyond) is not null
                || _reservations.RootSurroundings.HadOther(side.Side, session.Robot))
            .Sum(side => 1 << side.Side);
    }

    internal override void NoteNotPlaced(Robot robot) => _reservations.RootSurroundings.NoteNotPlaced(robot);

    internal override void BeginRestore()
    {
        _restoring = true;
        _swapper = null;
    }

    internal override void RestoreGrant(Session session, Reply go, int port)
    {
        Robot robot = session.Robot;
        int first = Map.SideOf(robot.Node, robot.IsMoving ? robot.Exit : port);
        _authority.Restore(robot, SingleLaneMoveEncoder.GrantedSides(session.Memory, first), go.RunOn != RunOn.None);
    }

    internal override void EndRestore()
    {
        _restoring = false;
        _authority.NoteResumed();
        Restart();
    }

    private int OccludedInMaze(Robot robot, (int X, int Y) cell) => _obstacles.MayJudgeRootWall
        ? _reservations.Occluded(robot) & ~CellSide.Around(cell).Where(side => side.Beyond == default).Sum(side => 1 << side.Side)
        : _reservations.Occluded(robot);

    private LaneSteering NewSteering() => new(Map, _reservations, _obstacles, Objective, Context.Robots, Depot);

    /// <summary>No robot has anywhere to go, even without a recall, and yet there is work left or a robot is not home.</summary>
    private bool IsAtAStandstill(LaneSteering steering)
    {
        List<Robot> working = [.. Context.Robots.Where(robot => robot is { Presence.IsActive: true, Overflow: Overflow.None })];
        return Depot?.Invited is null
            && working.TrueForAll(robot => robot.IsStill && !steering.HasWayToGo(robot))
            && (!IsExplored || working.Exists(robot => !robot.IsAtDepot));
    }

    /// <summary>Returns false, with no move granted, if an obstacle is in the way.</summary>
    private bool FollowStrategy(JobSwapper swapper, List<Robot> able)
    {
        if (OneAtATime)
        {
            if (_obstacles.Robots.Any() || Context.Robots.Any(robot => robot != _onlyWorker && _reservations.IsInMaze(robot)))
            {
                return false;
            }

            _onlyWorker = _onlyWorker is { Presence.IsActive: true, IsAvailable: true } ? _onlyWorker : able.FirstOrDefault();
            able = able.FindAll(robot => robot == _onlyWorker);
        }

        // With known distances a cell joins the tree only as a robot reports it, and a job ahead of its robot would not wait for that.
        bool settled = swapper.Decide(able, Map.KnownDistance ? 0 : Strategy.Lead);
        if (StrategyIsStopped())
        {
            // A job that waits to leave the root keeps its move for when work resumes.
            able = able.FindAll(robot => robot.Node != Map.Root);
        }

        if (able.Exists(swapper.IsObstructed))
        {
            return false;
        }

        // Idle robots clear the root for the queue. Meanwhile none catches up with its job, which could fill the gap again.
        if (Depot is { QueueWaits: true } && settled && !OneAtATime)
        {
            HashSet<Robot> idle = [.. able.Where(swapper.IsIdle)];
            swapper.WayMaker = Depot.FindWayMaker(idle);
            able = able.FindAll(robot => robot == swapper.WayMaker?.Robot || !idle.Contains(robot));
        }

        Grant(able, swapper);
        swapper.WayMaker = null;
        NeedsDecision = !settled;
        return true;
    }

    private void Grant(List<Robot> standing, ISteering steering)
    {
        _routes = steering;
        _authority.Start(standing, steering);
        _authority.Extend(Context.Robots, steering);
    }
}
