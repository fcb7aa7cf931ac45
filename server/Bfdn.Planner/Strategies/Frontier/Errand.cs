namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>One robot's way to a frontier.</summary>
/// <param name="choices">All that it chose from.</param>
/// <param name="version">The <see cref="Roads.Version"/> that it was planned on.</param>
/// <param name="leastSteps">The moves that pay for the search, before which it is not planned again.</param>
internal sealed class Errand(int frontier, Step[] route, Choice[] choices, int version, int leastSteps)
{
    private int _made;

    public int Frontier => frontier;

    public Choice[] Choices => choices;

    public int StepsLeft => route.Length - _made;

    /// <summary>
    /// Whether a robot at this place should carry on. It does while nothing new is known, and so cannot be sent to and fro
    /// for ever: every errand ends in something new.
    /// </summary>
    public bool Holds(int place, Roads roads) => StepsLeft > 0
        ? route[_made].From == place && (roads.Version == version || _made < leastSteps)
        : place == frontier && roads.Version == version;

    /// <summary>The side to leave by.</summary>
    public int Advance() => route[_made++].Side;
}
