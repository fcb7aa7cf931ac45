using System.Security.Cryptography;
using Bfdn.Planner.Missions;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Service;

/// <summary>
/// Robots named emu-FLEET-NUMBER live in one process, and so do their tags. Robots that see different tags would
/// each be right about a different mission, so among tags only the fleet that joined first is let in.
/// </summary>
internal static class EmulatedFleets
{
    private const string Mark = "emu-";

    /// <summary>What the names of a new fleet start with.</summary>
    public static string NewPrefix() => $"{Mark}{RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 6)}-";

    public static bool Has(string robot) => robot.StartsWith(Mark, StringComparison.Ordinal);

    /// <summary>Refuses a request from a robot with other tags than the mission's. Returns whether it did.</summary>
    public static bool TurnAway(MissionPlanner planner, string robot, byte[] payload, IDownlink downlink)
    {
        if (planner.Mode.LearnsMap || planner.Sessions.Count == 0 || FleetOf(robot).SequenceEqual(FleetOf(planner.Sessions[0].Name)))
        {
            return false;
        }

        var request = new Request();
        if (!request.Read(payload, payload.Length) || request.Kind != RequestKind.Join)
        {
            return false;
        }

        var reply = new Reply { Kind = ReplyKind.Hold, Reason = HoldReason.Unsuited, BootId = request.BootId, Number = request.Number };
        byte[] bytes = new byte[Reply.MaxSize(0, 0)];
        downlink.Send(robot, bytes, reply.Write(bytes, 0));
        return true;
    }

    private static ReadOnlySpan<char> FleetOf(string robot) => Has(robot) ? robot.AsSpan(0, robot.LastIndexOf('-')) : default;
}
