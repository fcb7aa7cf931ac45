using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies;

/// <summary>
/// Decides where robots go. It must be deterministic, for a restarted planner replays its journal through it. It is asked
/// again only after an input or a move of its own, so it cannot wait for time to pass.
/// </summary>
public interface IStrategy
{
    /// <summary>Among tags, where there is no map to tell: the strategy has proof that every node was visited.</summary>
    bool Explored => false;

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
    /// Gives a move to any of the robots that stand waiting and can move now; in lock step, that is the whole fleet once a
    /// round. A robot may turn up here anywhere: it can be new, or back after <see cref="Leave"/>.
    /// </summary>
    void Decide(IReadOnlyList<Agent> ready);

    /// <summary>A robot has stopped <see cref="Agent.Working"/>. Its move in hand may never end, and its work must not be lost.</summary>
    void Leave(Agent agent)
    {
    }
}

/// <summary>All that a strategy may know.</summary>
/// <param name="Agents">Every robot that has ever joined, by <see cref="Agent.Index"/>.</param>
public sealed record StrategyContext(MissionOptions Options, Map Map, JunctionService Junctions, IReadOnlyList<Agent> Agents);
