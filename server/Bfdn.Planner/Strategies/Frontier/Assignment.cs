namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>One robot's way to a frontier.</summary>
/// <param name="candidates">The frontiers that it chose from.</param>
/// <param name="version">The <see cref="NavigationGraph.Version"/> that it was planned on.</param>
/// <param name="leastSteps">The moves it makes before it is planned again, so that a long search is not repeated each move.</param>
internal sealed class Assignment(int frontier, Step[] route, Candidate[] candidates, int version, int leastSteps)
{
    private int _made;

    public int Frontier => frontier;

    public Candidate[] Candidates => candidates;

    public int StepsLeft => route.Length - _made;

    /// <summary>
    /// Whether a robot at this vertex should carry on. It does while nothing new is known, and so cannot be sent to and fro
    /// for ever: every assignment ends in something new.
    /// </summary>
    public bool Holds(int vertex, NavigationGraph graph) => StepsLeft > 0
        ? route[_made].From == vertex && (graph.Version == version || _made < leastSteps)
        : vertex == frontier && graph.Version == version;

    /// <summary>The side to leave by.</summary>
    public int Advance() => route[_made++].Side;
}
