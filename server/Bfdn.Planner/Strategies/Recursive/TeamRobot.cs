using Bfdn.Planner.Agents;
using Bfdn.Planner.Strategies.Algorithm1;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>A robot of an anchor-based algorithm.</summary>
internal sealed class TeamRobot(Agent agent, PartialTree tree) : Algorithm1Robot(agent, tree.Map, tree.Dangling)
{
    /// <summary>A side and not a port, for the ports of its node are renumbered if that joins the tree while the robot waits.</summary>
    private int? _selectedSide;

    /// <summary>An inactive robot waits where it is.</summary>
    public bool Active { get; set; } = true;

    /// <summary>The port selected for it in this round, until it is able to take it.</summary>
    public int Selected
    {
        get => _selectedSide is { } side ? tree.Map.PortOf(Agent.Node, side) : Ports.None;
        set => _selectedSide = value == Ports.None ? null : tree.Map.SideOf(Agent.Node, value);
    }

    public int Depth => tree.Map.Depth(Position);

    /// <summary>
    /// Makes it active in T(root) with no work of its own. If it is in there already, others may have climbed the edges
    /// above it, so only the node it stands in can be its anchor (Partial Exploration).
    /// </summary>
    public void Activate(int root)
    {
        Active = true;
        Anchor = tree.Ancestry.IsUnder(Position, root) ? Position : root;
    }
}
