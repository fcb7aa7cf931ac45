using Bfdn.Planner.Agents;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Robots that stand in one vertex, and so share one search and bid as one.</summary>
internal sealed class RobotGroup(int vertex)
{
    public int Vertex => vertex;

    public List<Agent> Robots { get; } = [];

    /// <summary>Other robots that are on their way out of this vertex's unexplored ports.</summary>
    public int GoneAhead { get; set; }

    public Candidate[] Candidates { get; set; } = [];

    /// <summary>The one candidate of a robot that keeps its assignment. It still bids, so that the others allow for it.</summary>
    public Candidate? Committed { get; init; }

    /// <summary>The moves that its robots make before they search again. A longer search means more.</summary>
    public int LeastSteps { get; set; }

    /// <summary>A frontier for each robot, in the same order.</summary>
    public List<int> Won { get; } = [];
}
