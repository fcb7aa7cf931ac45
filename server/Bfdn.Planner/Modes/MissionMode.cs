using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Strategies;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>What every mode works with.</summary>
/// <param name="Agents">Every robot that has ever joined.</param>
/// <param name="IsRecalled">Whether robots are to come to the root and stay there.</param>
internal sealed record ModeContext(
    MissionOptions Options, Map Map, IReadOnlyList<Agent> Agents, Func<IReadOnlyList<Agent>, IStrategy> CreateStrategy,
    Func<bool> IsRecalled);

/// <summary>
/// How a mission is run: with free passing, among tags, or in a single lane. A mode stands between the sessions and the
/// strategy. It turns visits into arrivals and map entries, gets moves for the robots that wait, and encodes those moves.
/// </summary>
public abstract class MissionMode
{
    private protected MissionMode(ModeContext context)
    {
        Context = context;
        Updater = new MapUpdater(context.Map, context.Options.KnownDistance);
    }

    public abstract IStrategy Strategy { get; }

    /// <summary>The planner learns the whole map. Among tags it knows the root alone.</summary>
    public virtual bool LearnsMap => true;

    /// <summary>A lost robot has barred the strategy's way, and robots head for the nearest dangling edge instead.</summary>
    public virtual bool OnDetour => false;

    /// <summary>Robots go out one at a time, for the world is not a grid and may have loops.</summary>
    public virtual bool OneAtATime => false;

    /// <summary>At the last decision, lost robots kept the others from what is left to do, or from getting home.</summary>
    public virtual bool IsStuck => false;

    /// <summary>The rules that robots are told when they join.</summary>
    internal virtual MissionRules Rules => MissionRules.None;

    /// <summary>Every node has been visited.</summary>
    internal virtual bool IsExplored => Map.IsComplete;

    /// <summary>The last decision was cut short, and another is needed even if nothing happens.</summary>
    internal virtual bool NeedsDecision => false;

    /// <summary>A robot keeps its place until the planner knows that it has stopped, for no other can enter it.</summary>
    internal virtual bool ReservesNodes => false;

    private protected ModeContext Context { get; }

    private protected MapUpdater Updater { get; }

    private protected Map Map => Context.Map;

    /// <summary>Whether a robot is where it has no radio, so that its silence means nothing.</summary>
    public virtual bool IsOutOfRange(Session session) => false;

    /// <summary>The strategy's agent for a robot, or null while the strategy does not steer it.</summary>
    public virtual Agent? StrategyAgentOf(Agent robot) => robot;

    /// <summary>The lost robots that are in the way of others and what they cut off, or null with none.</summary>
    public virtual Blockage? FindBlockage() => null;

    /// <summary>Gives a move to any of these robots, which wait for one.</summary>
    internal abstract void Decide(IReadOnlyList<Agent> ready);

    /// <summary>A robot is lost or has been lifted out.</summary>
    internal abstract void Leave(Agent agent);

    /// <summary>The reply that makes a robot carry out its agent's move.</summary>
    internal abstract Reply Encode(Session session);

    /// <summary>Returns false, with nothing changed, for a visit that cannot be true.</summary>
    internal bool Accept(Session session, Request visit)
    {
        if (visit.OnGrid != session.Traits.HasFlag(RobotTraits.Grid) || (visit.Distance >= 0) != Context.Options.KnownDistance
            || (visit.Overflow != Overflow.None && !IsOutOfRange(session)))
        {
            return false;
        }

        return session.State == SessionState.Welcomed ? Start(session, visit) : Arrive(session, visit);
    }

    /// <summary>Puts a visit in terms of the node's own sides.</summary>
    /// <param name="wayIn">On a grid, the compass side by which the robot came in.</param>
    /// <param name="portOne">On a grid, the compass side that the robot takes for port 1.</param>
    private protected static Observation Observe(Request visit, int wayIn, int portOne) => new(
        visit.Degree, visit.OnGrid ? wayIn : visit.Entry, Compass.Rotate(Ports.SwapWallOrder(visit.Walls), 4 - portOne), visit.JunctionId,
        visit.Distance);

    /// <summary>What a robot says of the node at the end of its move.</summary>
    private protected Observation ObserveAhead(Session session, Request visit)
    {
        int wayIn = Compass.Opposite(Map.SideOf(session.Agent.Node, session.Agent.Exit));
        return Observe(visit, wayIn, session.Memory.SideOfPortOne(wayIn));
    }

    /// <summary>Whether a visit describes the node that a robot left, entered again by the side that it left by.</summary>
    private protected bool IsBackAgain(Agent agent, Request visit)
    {
        int side = Map.SideOf(agent.Node, agent.Exit);
        Observation seen = Observe(visit, side, Map.Entry(agent.Node));
        return seen.Entry == side && Updater.Matches(agent.Node, seen);
    }

    /// <summary>Takes the visit that ends a robot's move.</summary>
    private protected abstract bool Arrive(Session session, Request visit);

    /// <summary>What to believe of a robot's first look at the root.</summary>
    private protected virtual Observation FilterFirstLook(in Observation seen) => seen;

    private bool Start(Session session, Request visit)
    {
        Observation seen = FilterFirstLook(Observe(visit, Compass.South, Compass.South));
        if (Map.Count == 0 && visit.Distance <= 0)
        {
            Map.AddRoot(visit.OnGrid, seen);
        }
        else if (Map.Count == 0 || visit.OnGrid != Map.OnGrid || !Updater.Matches(Map.Root, seen))
        {
            return false;
        }

        session.Agent.Overflow = seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.None;
        return true;
    }
}
