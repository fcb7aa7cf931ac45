using Bfdn.Protocol;

namespace Bfdn.Planner.Agents;

/// <summary>One robot's way from the root to an anchor and back. The cursors are those of the robot's own memory.</summary>
public sealed class Trip(Anchor anchor)
{
    /// <summary>The trip of a robot that is already at this depth, with no anchor but the root: it runs DN on its way home.</summary>
    public static Trip From(int depth) => new(new Anchor(null, Ports.None)) { Depth = depth, AnchorDepth = depth };

    public Anchor Anchor => anchor;

    public int[] Stack { get; } = anchor.Stack();

    /// <summary>The depth of <see cref="Anchor"/>, kept here because every move asks for it.</summary>
    public int Target { get; } = anchor.Depth;

    public int Depth { get; private set; }

    /// <summary>The anchor's depth, and on the way home the least depth since.</summary>
    public int AnchorDepth { get; private set; } = anchor.Depth;

    /// <summary>The move in hand is a BF move, which the robot reads off its own stack.</summary>
    public bool FollowsStack { get; private set; }

    /// <summary>The anchor's finished ports, once the robot has them.</summary>
    public byte[]? Report { get; set; }

    /// <summary>The robot leaves its anchor with the move in hand, and must be told <see cref="Report"/>.</summary>
    public bool LeavesAnchor => Report is not null && Depth == Target - 1;

    public int BreadthFirst()
    {
        FollowsStack = true;
        return Stack[Depth++];
    }

    public void Descend()
    {
        Depth = Depth + 1;
        FollowsStack = false;
    }

    /// <summary>Returns whether this robot claimed the port that it climbs out of.</summary>
    public bool Ascend()
    {
        bool own = Depth > AnchorDepth;
        Depth--;
        AnchorDepth = Math.Min(AnchorDepth, Depth);
        FollowsStack = false;
        return own;
    }
}
