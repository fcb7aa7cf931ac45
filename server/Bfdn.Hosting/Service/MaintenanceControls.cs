using Bfdn.Planner.Agents;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Service;

/// <summary>The orders that make a board test, calibrate or configure itself. Their outcomes come in its health reports.</summary>
internal static class MaintenanceControls
{
    /// <exception cref="RefusedException">Nothing was sent.</exception>
    public static void CarryOut(MissionPlanner planner, Session robot, OperatorOrder order)
    {
        bool configure = order.Control == Control.Configure;
        if ((Unreachable(robot) ?? (configure ? Unsendable(order.Settings) : Untestable(robot))) is { } problem)
        {
            throw new RefusedException(RefusalKind.Impossible, problem);
        }

        // A self-test stays in its cell. A calibration drives three more, where other robots may be.
        if (order.Control == Control.Calibrate && !robot.Presence.IsOffFloor && !order.Force)
        {
            throw new RefusedException(
                RefusalKind.NeedsForce,
                $"robot {robot.Name} may still be in the maze. Put it in the calibration layout, and use 'bfdn remove' first.");
        }

        RobotCommand command = order.Control switch
        {
            Control.SelfTest => RobotCommand.SelfTest,
            Control.Calibrate => RobotCommand.Calibrate,
            _ => RobotCommand.Configure,
        };
        planner.Command(robot.Name, command, configure ? order.Settings : null);
    }

    private static string? Unreachable(Session robot) => robot switch
    {
        _ when !robot.Has(RobotFeatures.Maintenance) => $"the firmware of robot {robot.Name} cannot test, calibrate or configure itself.",
        { Health: null } => $"robot {robot.Name} has not reported its health yet. Try again in five seconds.",
        { Health.Testing: true } => $"robot {robot.Name} is testing itself. Its button stops that.",
        _ => null,
    };

    private static string? Untestable(Session robot) => robot.Exchange == Exchange.None
        ? null
        : $"robot {robot.Name} is in the mission. Press its button, and stand it in the calibration layout.";

    /// <summary>The robot itself checks the keys and their ranges.</summary>
    private static string? Unsendable(string settings) =>
        settings.Contains('=') && settings.Length <= Reply.LongestArgument && settings.All(letter => letter is >= ' ' and <= '~')
            ? null
            : $"settings are KEY=VALUE, divided by semicolons, in at most {Reply.LongestArgument} ASCII characters.";
}
