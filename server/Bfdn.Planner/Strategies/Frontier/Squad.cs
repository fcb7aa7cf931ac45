namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Robots that stand in one place, and so share one search and bid as one.</summary>
internal sealed class Squad(int place)
{
    public int Place => place;

    public List<Agent> Robots { get; } = [];

    /// <summary>Other robots that are on their way out of this place's unexplored ports.</summary>
    public int GoneAhead { get; set; }

    public Choice[] Choices { get; set; } = [];

    /// <summary>The one choice of a robot that keeps its errand. It still bids, so that the others allow for it.</summary>
    public Choice? Bound { get; init; }

    /// <summary>The moves that pay for its search.</summary>
    public int LeastSteps { get; set; }

    /// <summary>A frontier for each robot, in the same order.</summary>
    public List<int> Won { get; } = [];
}
