using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>What every mode works with.</summary>
/// <param name="Robots">Every robot that has ever joined.</param>
/// <param name="IsRecalled">Whether robots are to come to the root and stay there.</param>
internal sealed record ModeContext(
    MissionOptions Options, Map Map, WallEvidence Evidence, JunctionService Junctions, IReadOnlyList<Robot> Robots,
    Func<StrategyContext, IStrategy> CreateStrategy, Func<bool> IsRecalled, Objective Objective);

/// <summary>
/// How a mission is run: with free passing, among tags, or in a single lane. A mode stands between the sessions and the
/// strategy. It ends the moves of robots that arrive, gets moves for those that wait, and encodes those moves.
/// </summary>
public abstract class MissionMode
{
    /// <summary>How the map stood when a strategy last left every robot idle with work to do, and when that happened twice.</summary>
    private (int, int, int)? _idleAt;
    private (int, int, int)? _idleAgainAt;

    private protected MissionMode(ModeContext context)
    {
        Context = context;
        Map = context.Map;
        Updater = new MapUpdater(context.Map);
    }

    /// <summary>The strategy as it was last started.</summary>
    public IStrategy Strategy { get; private set; } = null!;

    /// <summary>The planner learns the whole map. Among tags it knows the root alone.</summary>
    public virtual bool LearnsMap => true;

    /// <summary>The planner steers the robots itself, and not the strategy: round an obstacle, or to look at walls again.</summary>
    public abstract bool PlannerSteers { get; }

    /// <summary>Robots go out one at a time, for the world is not a grid and may have loops.</summary>
    public virtual bool OneAtATime => false;

    /// <summary>At the last decision no robot could do what is left, or one could not get home.</summary>
    public bool IsStuck { get; private protected set; }

    /// <summary>The rules that robots are told when they join.</summary>
    internal virtual MissionRules Rules => MissionRules.None;

    /// <summary>The objective has nothing left to visit or to read again.</summary>
    internal virtual bool IsExplored => Objective.IsDone;

    /// <summary>The last decision was cut short, and another is needed even if nothing happens.</summary>
    internal bool NeedsDecision { get; private protected set; }

    internal MapUpdater Updater { get; }

    private protected ModeContext Context { get; }

    private protected Map Map { get; }

    private protected Objective Objective => Context.Objective;

    /// <summary>There is work that the strategy does not do: robots are cut off from the root, or walls must be read again.</summary>
    private protected bool NeedsSteering => Map.IsSplit || OnlyLooksAreLeft || (_idleAgainAt == Progress && !Objective.IsMapped);

    private (int, int, int) Progress => (Map.Version, Map.Count, Map.UnexploredPorts);

    private bool OnlyLooksAreLeft => Context.Evidence.Unsettled.Count > 0 && !Objective.HasOpenings && Objective.Viewpoints.Any();

    /// <summary>Whether a robot is where it has no radio, so that its silence means nothing.</summary>
    public virtual bool IsOutOfRange(Session session) => false;

    /// <summary>What the strategy steers for a robot, or null while it does not.</summary>
    public virtual Agent? StrategyAgentOf(Robot robot) => PlannerSteers ? null : robot;

    /// <summary>The robots that cannot be moved and are in the way of others and what they cut off, or null with none.</summary>
    public virtual Blockage? FindBlockage() => null;

    /// <summary>Gives a move to any of these robots, which wait for one.</summary>
    /// <param name="order">If given, it steers in place of the strategy, which afterwards takes the robots over where they stand.</param>
    internal abstract void Decide(IReadOnlyList<Robot> ready, ISteering? order);

    /// <summary>Null if there is no room for one. The objective must be a goal with a proven path.</summary>
    internal TimedRun? PlanTimedRun() => TimedRun.Plan(Context, (GoalObjective)Objective);

    /// <summary>Changes a robot's presence. One that can no longer be given moves is taken off its work.</summary>
    internal void Apply(Robot robot, PresenceEvent what)
    {
        robot.Apply(what);
        if (!robot.Presence.IsActive)
        {
            Leave(robot);
        }

        if (robot.Presence.IsOffFloor)
        {
            robot.PlaceAtRoot();
        }
    }

    /// <summary>The reply that makes a robot carry out its move, or null if its memory cannot hold the move.</summary>
    internal abstract Reply? Encode(Session session);

    /// <summary>Starts the strategy again, from the map and the robots' places as they are.</summary>
    internal abstract void Restart();

    /// <summary>The node that a move has led to, <see cref="Map.Unexplored"/>, or <see cref="MapUpdater.Impossible"/>.</summary>
    internal abstract int Identify(Session session, Request visit, in Observation seen);

    /// <summary>Ends a robot's move at a node from <see cref="Identify"/>.</summary>
    internal abstract void Arrive(Session session, Request visit, int node, in Observation seen);

    /// <summary>Ends a robot's move in a mapped cell that it drives through.</summary>
    internal virtual void Pass(Robot robot)
    {
    }

    /// <summary>Whether a robot's move ends in the node that it left, which it enters by the side that it left by.</summary>
    internal virtual bool ComesBack(Session session) => false;

    /// <summary>Takes a move out of a robot's hand, for there is a wall in its way.</summary>
    internal virtual void CancelMove(Robot robot) => robot.Take(Ports.None);

    /// <summary>Whether a robot may still be reaching into the cell beyond its own.</summary>
    internal virtual bool IsRunningOn(Robot robot) => false;

    /// <summary>A robot has said that it is inside its own cell, and slow. Returns whether that frees another cell.</summary>
    internal virtual bool EndRunOn(Robot robot) => false;

    /// <summary>A robot that stands still is about to read its walls. Returns <see cref="Occluded"/> as it is now.</summary>
    internal virtual int BeginLook(Robot robot) => 0;

    /// <summary>One bit for each side where another robot may have been taken for a wall in this robot's reading.</summary>
    internal virtual int Occluded(Session session) => 0;

    /// <summary>Whatever the robot reports of the root when it next joins, it has yet to read it.</summary>
    internal virtual void NoteNotPlaced(Robot robot)
    {
    }

    /// <summary>A journal is about to be replayed. No strategy is asked until <see cref="EndRestore"/>.</summary>
    internal virtual void BeginRestore()
    {
    }

    /// <summary>The journal says that a robot was granted this move. Its memory has followed the grant already.</summary>
    internal virtual void RestoreGrant(Session session, Reply go, int port) => session.Robot.Take(port);

    internal virtual void EndRestore() => Restart();

    private protected abstract void Leave(Robot robot);

    /// <summary>Makes a new strategy for these agents, with fresh marks.</summary>
    private protected void StartStrategy(IReadOnlyList<Agent> agents)
    {
        Map.AdoptReachable();
        foreach (Agent agent in agents)
        {
            agent.ForgetPast();
        }

        Context.Junctions.Reset(agents);
        Strategy?.Retire();
        Strategy = Context.CreateStrategy(new StrategyContext(Context.Options, Map, Context.Junctions, agents) { Objective = Objective });
    }

    /// <summary>Whether robots are taken from the strategy and brought home: on a recall, or to stop it from exploring on.</summary>
    private protected bool StrategyIsStopped() =>
        Context.IsRecalled() || (!Map.IsComplete && Objective.IsMapped && Strategy is not IObjectiveStrategy);

    /// <summary>Whether every robot that could work is among these, and none has a move or a look in hand.</summary>
    private protected bool AllStandStill(IReadOnlyList<Robot> ready) =>
        ready.All(robot => !robot.IsMoving) && Context.Robots.Count(robot => robot.Presence.IsActive) == ready.Count;

    /// <summary>
    /// Starts the strategy again if it has left every robot idle with work to do, which would otherwise last for ever. A robot
    /// that comes back with a cell that another had claimed can cause that. If it happens again, the planner takes the next step:
    /// with known distances, a false wall can leave a cell with no way into the tree.
    /// </summary>
    private protected void RestartIfIdle(IReadOnlyList<Robot> ready)
    {
        if (StrategyIsStopped() || !AllStandStill(ready) || !ready.Any(robot => robot.IsAvailable))
        {
            return;
        }

        Strategy.NoteStandstill();

        // With no work left, robots may still wait for the job of one that was sent home, which is asked no more.
        if (Objective.IsMapped && (ready.All(robot => robot.IsAtRoot) || ready.All(robot => robot.IsAvailable)))
        {
            return;
        }

        _idleAgainAt = _idleAt == Progress ? Progress : null;
        _idleAt = Progress;
        Restart();
        NeedsDecision = true;
    }
}
