namespace Bfdn.Planner.Mapping;

/// <summary>
/// How often readings of walls have disagreed, and so by how many those of one side must agree. That is Wald's sequential test:
/// if a reading errs with chance p, a side that is read until one answer leads by m is wrong with a chance below (p / (1 − p))^m.
/// </summary>
internal sealed class ErrorRate
{
    /// <summary>Enough for readings of which one in seven is wrong.</summary>
    public const int MostMargin = 8;

    /// <summary>The most that the chance of any wrong side in a map may be.</summary>
    private const double Risk = 0.001;

    /// <summary>Nearly twice those of a contest maze, so that the margin does not rise as such a map grows.</summary>
    private const int LeastSides = 1000;

    [NotState]
    private long _readings;
    private long _disagreements;

    /// <summary>The lead that settles a side. It is <see cref="WallEvidence.Sure"/> until readings disagree.</summary>
    public int Needed { get; private set; } = WallEvidence.Sure;

    /// <summary>
    /// The lead for which a robot goes on looking while it is there. It allows for a rate two standard deviations higher, so that
    /// <see cref="Needed"/> seldom rises above it later, which would send robots back to every cell.
    /// </summary>
    public int Wanted { get; private set; } = WallEvidence.Sure;

    /// <param name="readings">Each of one side.</param>
    /// <param name="disagreements">Those of them that went against the earlier ones. A wrong reading causes about one.</param>
    /// <param name="sides">The sides that the map has now.</param>
    public void Add(int readings, int disagreements, int sides)
    {
        _readings += readings;
        _disagreements += disagreements;
        if (_disagreements > 0)
        {
            Needed = MarginFor(_disagreements, sides);
            Wanted = MarginFor(_disagreements + (2 * Math.Sqrt(_disagreements)), sides);
        }
    }

    /// <summary>Asks for no margin until the next <see cref="Add"/>.</summary>
    public void Suspend() => Needed = Wanted = WallEvidence.Sure;

    private int MarginFor(double errors, int sides)
    {
        double odds = errors / Math.Max(_readings - errors, 1);
        double chance = odds * odds;
        int margin = WallEvidence.Sure;
        for (; margin < MostMargin && chance * Math.Max(sides, LeastSides) > Risk; margin++)
        {
            chance *= odds;
        }

        return margin;
    }
}
