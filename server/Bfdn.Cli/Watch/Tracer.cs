using Bfdn.Cli.Recording;
using Bfdn.Planner;
using Bfdn.Planner.Strategies;

namespace Bfdn.Cli.Watch;

/// <summary>Copies what a planner knows of the world into a map for viewers, at a cost in proportion to what is new.</summary>
internal abstract class Tracer
{
    private readonly HashSet<int> _finished = [];

    protected MapLog Map { get; } = new();

    public MapView Trace()
    {
        Update();
        return Map.View();
    }

    /// <summary>The node of the map for an anchor, or <see cref="RobotView.None"/>.</summary>
    public abstract int NodeOf(Anchor anchor);

    /// <summary>The node of the map where the planner takes a robot to be.</summary>
    public abstract int NodeOf(Agent agent);

    protected abstract void Update();

    protected void Finish(int node)
    {
        if (_finished.Add(node))
        {
            Map.Finished.Add(node);
        }
    }
}
