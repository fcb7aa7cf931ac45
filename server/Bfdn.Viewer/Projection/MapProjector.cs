using Bfdn.Planner.Agents;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Projection;

/// <summary>Copies what a planner knows of the world into a map for viewers, at a cost in proportion to what is new.</summary>
internal abstract class MapProjector
{
    private readonly HashSet<int> _finished = [];

    protected MapLog Log { get; } = new();

    /// <summary>What it has copied no longer holds, and only a new projector can follow the planner.</summary>
    public virtual bool IsOutdated => false;

    /// <summary>Stops listening to the planner.</summary>
    public virtual void Detach()
    {
    }

    public MapView View()
    {
        Update();
        return Log.View();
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
            Log.Finished.Add(node);
        }
    }
}
