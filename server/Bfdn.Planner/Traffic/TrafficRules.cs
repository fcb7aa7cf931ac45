using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>The missions and the robots that are refused, because robots would collide.</summary>
internal static class TrafficRules
{
    public static void Check(MissionOptions options)
    {
        if (options.SingleLane && options.UsesTags)
        {
            throw new InputException(
                "--traffic single-lane grants every move by radio, "
                    + "and with --junctions tags there is no radio in the maze to coordinate by.");
        }

        if (options.SingleLane && options.RobotsCanPass)
        {
            throw new InputException("--robots-can-pass contradicts --traffic single-lane. Leave one out.");
        }
    }

    /// <summary>Whether a join would put a second physical robot under free passing. One that has been lifted out does not count.</summary>
    public static bool WouldCollide(MissionOptions options, IEnumerable<Session> fleet, Session? joining, RobotTraits traits) =>
        IsPhysical(traits) && !options.SingleLane && !options.RobotsCanPass
        && fleet.Any(other => other != joining && IsPhysical(other.Traits) && other.Agent.State != AgentState.Absent);

    private static bool IsPhysical(RobotTraits traits) => (traits & RobotTraits.Physical) != 0;
}
