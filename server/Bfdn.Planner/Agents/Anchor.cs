namespace Bfdn.Planner.Agents;

/// <summary>A node known only by the ports that lead to it from the root.</summary>
public sealed class Anchor(Anchor? parent, int port)
{
    private readonly Anchor? _parent = parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The last port of its stack.</summary>
    public int Port => port;

    public int[] Stack()
    {
        int[] stack = new int[Depth];
        for (Anchor step = this; step._parent is not null; step = step._parent)
        {
            stack[step.Depth - 1] = step.Port;
        }

        return stack;
    }
}
