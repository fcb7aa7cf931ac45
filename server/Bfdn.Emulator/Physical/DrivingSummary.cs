using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.Hil;

namespace Bfdn.Emulator.Physical;

/// <summary>What a fleet's physical bodies did, all together.</summary>
internal sealed record DrivingSummary(long Cells, double Seconds, double LeastClearanceMm)
{
    /// <summary>Null where no body is physical.</summary>
    public static DrivingSummary? Of(IEnumerable<EmulatedRobot> robots)
    {
        List<PhysicalBody> bodies =
            [.. robots.Select(robot => robot.Body is BoardSeat seat ? seat.Body : robot.Body).OfType<PhysicalBody>()];
        return bodies.Count == 0
            ? null
            : new(bodies.Sum(body => body.CellsDriven), bodies.Sum(body => body.DrivingMs) / 1000.0,
                bodies.Min(body => body.LeastClearanceMm));
    }
}
