namespace Bfdn.Emulator.Bodies;

/// <summary>What a physical body did, or a fleet's all together.</summary>
public sealed record DrivingSummary(long Cells, long Ms, double LeastClearanceMm, Geometry Geometry)
{
    public double Seconds => Ms / 1000.0;

    /// <summary>Null where no body is physical.</summary>
    public static DrivingSummary? Of(IEnumerable<EmulatedRobot> robots)
    {
        List<DrivingSummary> bodies = [.. robots.Select(robot => robot.Body.Driving).OfType<DrivingSummary>()];
        return bodies.Count == 0
            ? null
            : new(
                bodies.Sum(body => body.Cells), bodies.Sum(body => body.Ms), bodies.Min(body => body.LeastClearanceMm), bodies[0].Geometry);
    }
}
