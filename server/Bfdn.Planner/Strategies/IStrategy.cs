using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Strategies;

/// <summary>
/// Decides where robots go. It must be deterministic, for a restarted planner replays its journal through it. It is asked
/// again only after an input or a move of its own, so it cannot wait for time to pass.
/// </summary>
internal interface IStrategy
{
    /// <summary>Among tags, where there is no chart to tell: the strategy has proof that every node was visited.</summary>
    bool Explored => false;

    /// <summary>The depth at which anchors are being handed out, for a strategy that has one.</summary>
    int? WorkingDepth => null;

    /// <summary>
    /// The node of the chart that a robot is anchored at or heading for, or <see cref="Chart.None"/>. It changes nothing.
    /// </summary>
    int AnchorOf(Agent agent) => Chart.None;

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
internal sealed record StrategyContext(MissionOptions Options, Chart Chart, JunctionService Junctions, IReadOnlyList<Agent> Agents);
