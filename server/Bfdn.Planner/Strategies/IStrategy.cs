using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;

namespace Bfdn.Planner.Strategies;

/// <summary>
/// Decides where robots go. It can be made at any time, on any map and with the robots anywhere: the planner makes a new one
/// when it resumes a journal, corrects its map, or has steered the robots itself. It is asked again only after an input or a move of its
/// own, so it cannot wait for time to pass.
/// </summary>
public interface IStrategy
{
    /// <summary>The depth at which anchors are being handed out, for a strategy that has one.</summary>
    int? WorkingDepth => null;

    /// <summary>It marks a port finished when its branch is. For other strategies a view works that out from the map.</summary>
    bool MarksFinishedPorts => false;

    /// <summary>For a strategy that hands out port stacks: all the anchors at the working depth.</summary>
    IEnumerable<Anchor>? Anchors => null;

    /// <summary>Those of the <see cref="Anchors"/> that robots are still being sent to.</summary>
    IEnumerable<Anchor>? EligibleAnchors => null;

    /// <summary>
    /// The node of the map that a robot is anchored at or heading for, or <see cref="Map.None"/>. It changes nothing.
    /// </summary>
    int AnchorOf(Agent agent) => Map.None;

    /// <summary>
    /// How many moves a job may be ahead of a robot that drives on, over visited cells. That gives the robot a route to keep its
    /// speed on. More let it skip more of what a job retraces, but make the strategy choose sooner.
    /// </summary>
    int Lead => 16;

    /// <summary>
    /// Gives a move to any of the robots that stand waiting and can move now; in lock step, that is the whole fleet once a
    /// round. A robot may turn up here anywhere: it can be new, or back after <see cref="Leave"/>.
    /// </summary>
    void Decide(IReadOnlyList<Agent> ready);

    /// <summary>A robot has stopped <see cref="Agent.Working"/>. Its move in hand may never end, and its work must not be lost.</summary>
    void Leave(Agent agent)
    {
    }

    /// <summary>After its last decision every robot stands waiting, so it will not be asked again unless something happens.</summary>
    void NoteStandstill()
    {
    }

    /// <summary>Another strategy replaces it.</summary>
    void Retire()
    {
    }
}

/// <summary>
/// A strategy that also works among tags. There the tags remember what a new strategy could not know, so it is never made
/// anew in mid-mission. Instead it is told again of the grants and the returns that a journal holds.
/// </summary>
internal interface ITagStrategy : IStrategy
{
    /// <summary>The reports prove that every node was visited.</summary>
    bool Explored { get; }

    /// <summary>The robot was sent out of the root by its <see cref="Agent.Exit"/>, with this port stack or none.</summary>
    void RestoreGrant(Agent agent, int[]? stack);

    /// <summary>The robot has come back to the root.</summary>
    void RestoreReturn(Agent agent);
}

/// <summary>A strategy that goes only where its objective says, and brings the robots home by itself when that is done.</summary>
internal interface IObjectiveStrategy : IStrategy;

/// <summary>All that a strategy may know.</summary>
/// <param name="Agents">Every robot that has ever joined, by <see cref="Agent.Index"/>.</param>
public sealed record StrategyContext(MissionOptions Options, Map Map, JunctionService Junctions, IReadOnlyList<Agent> Agents)
{
    internal Objective? Objective { get; init; }
}
