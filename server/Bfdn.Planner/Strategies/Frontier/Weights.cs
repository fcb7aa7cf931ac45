namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>
/// The terms of the cost of sending a robot to a frontier. Only their ratios matter. On a grid they slide from what suits a
/// few robots, which lose most by walking back, to what suits many, which lose most by reaching the far end late.
/// </summary>
/// <param name="robotsPerFrontier">On a grid, robots for each frontier, up to 1. Null elsewhere.</param>
internal readonly struct Weights(float? robotsPerFrontier)
{
    /// <summary>Cost of each move to the frontier.</summary>
    public float Distance { get; } = Mix(robotsPerFrontier, few: 0.14f, many: 0.15f, offGrid: 0.1f);

    /// <summary>Cost of each doubling of those moves.</summary>
    public float LogDistance { get; } = Mix(robotsPerFrontier, few: 4.97f, many: 1.76f, offGrid: 1.4f);

    /// <summary>Cost of each doubling of the time to the frontier, as turns and queues lengthen it.</summary>
    public float LogDelay { get; } = Mix(robotsPerFrontier, few: 1.5f, many: 4);

    /// <summary>Cost of each doubling of the moves that lead no further from home.</summary>
    public float Backtrack { get; } = Mix(robotsPerFrontier, few: 1.58f, many: 1.19f);

    /// <summary>Gain for each move between the frontier and home: near ones can wait for the way back.</summary>
    public float Depth { get; } = Mix(robotsPerFrontier, few: 0.07f, many: -0.04f);

    /// <summary>Gain for each doubling of the distance from the frontier to the nearest other robot.</summary>
    public float Rival { get; } = Mix(robotsPerFrontier, few: 3.41f, many: 2.11f);

    /// <summary>Gain for each doubling of <see cref="FrontierGain.Share"/>.</summary>
    public float LogShare { get; } = Mix(robotsPerFrontier, few: 0.95f, many: 3.56f);

    /// <summary>Gain on the square root of <see cref="FrontierGain.Share"/>, which is about how far the way goes on.</summary>
    public float RootShare { get; } = Mix(robotsPerFrontier, few: -0.34f, many: 2.57f);

    /// <summary>Gain for each doubling of <see cref="FrontierGain.RegionSize"/>.</summary>
    public float Region { get; } = Mix(robotsPerFrontier, few: -0.19f, many: 1.11f);

    /// <summary>Gain where it <see cref="FrontierGain.IsOnlyWayIn"/>: nobody will pass through on the way to somewhere else.</summary>
    public float OnlyWayIn { get; } = Mix(robotsPerFrontier, few: 2.62f, many: 0.63f);

    /// <summary>Gain where it is <see cref="FrontierGain.OnOuterWall"/>.</summary>
    public float OuterWall { get; } = Mix(robotsPerFrontier, few: 2.69f, many: 2.95f);

    /// <summary>Cost of each of its <see cref="FrontierGain.WaysOn"/>: keeping to the edge of the unknown leaves no scraps.</summary>
    public float WaysOn { get; } = Mix(robotsPerFrontier, few: 0.42f, many: 1.59f);

    /// <summary>Cost of each known way into it. With two it is a short cut, but seldom leads on.</summary>
    public float WaysIn { get; } = Mix(robotsPerFrontier, few: -1.17f, many: 0.57f);

    /// <summary>Cost once each of its openings has a robot.</summary>
    public float Taken { get; } = Mix(robotsPerFrontier, few: 12.45f, many: 8.17f, offGrid: 10);

    /// <summary>Cost of each doubling of the robots for each opening.</summary>
    public float Crowd { get; } = Mix(robotsPerFrontier, few: 3.51f, many: 3.01f, offGrid: 1.5f);

    /// <summary>Cost of each doubling of the robots sent into its region.</summary>
    public float RegionCrowd { get; } = Mix(robotsPerFrontier, few: 2.17f, many: 1.87f);

    /// <summary>Cost of each robot near it that has been sent anywhere.</summary>
    public float Neighbours { get; } = Mix(robotsPerFrontier, few: 0.86f, many: 1.94f);

    /// <summary>log₂ to within 0.01, from the number's bits: <see cref="Math.Log2"/> may differ between machines.</summary>
    public static float Log2(float value)
    {
        int bits = BitConverter.SingleToInt32Bits(value);
        float fraction = (bits & 0x7F_FFFF) / (float)(1 << 23);
        return (bits >> 23) - 127 + fraction + (0.345f * fraction * (1 - fraction));
    }

    private static float Mix(float? robotsPerFrontier, float few, float many, float offGrid = 0) =>
        robotsPerFrontier is { } share ? few + (share * (many - few)) : offGrid;
}
