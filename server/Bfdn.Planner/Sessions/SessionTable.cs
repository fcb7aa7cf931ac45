using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

/// <summary>The robots that have joined, and the rules for joining.</summary>
internal sealed class SessionTable(MissionOptions options, Map map)
{
    private readonly Dictionary<string, Session> _byName = [];

    [NotState]
    private int _next;

    /// <summary>In the order of first joining.</summary>
    public List<Session> Sessions { get; } = [];

    public List<Robot> Robots { get; } = [];

    public bool HasRoom => Sessions.Count < options.MaxRobots;

    public Session? Find(string robot)
    {
        // In a mission in rounds, robots speak in their order and with the same strings, which saves hashing each name.
        Session? session = _next < Sessions.Count && ReferenceEquals(Sessions[_next].Name, robot)
            ? Sessions[_next]
            : _byName.GetValueOrDefault(robot);
        _next = (session?.Robot.Index ?? 0) + 1;
        return session;
    }

    /// <summary>
    /// What the next join under a name must quote. Boot ids have no order, so this is what keeps a late message of an
    /// earlier boot from unseating the present one. It is never 0, which a robot sends when it has none.
    /// </summary>
    public int Ticket(Session? session) => unchecked(options.MissionId + (session?.Joins ?? 0)) | 0x4000_0000;

    public HoldReason Refusal(Session? session, Request join)
    {
        RobotTraits needed = (options.UsesTags ? RobotTraits.TagReader : 0) | (options.KnownDistance ? RobotTraits.KnowsDistance : 0);
        needed |= options.Objective == ObjectiveKind.Explore ? 0 : RobotTraits.Grid;
        if ((join.Traits & needed) != needed || (map.Count > 0 && map.OnGrid != ((join.Traits & RobotTraits.Grid) != 0)))
        {
            return HoldReason.Unsuited;
        }

        if (WouldCollide(session, join.Traits))
        {
            return HoldReason.CannotPass;
        }

        return session is null && !HasRoom ? HoldReason.FleetFull : HoldReason.None;
    }

    public Session Add(string robot)
    {
        var session = new Session(robot, new Robot(Sessions.Count, map));
        _byName.Add(robot, session);
        Sessions.Add(session);
        Robots.Add(session.Robot);
        return session;
    }

    /// <summary>Whether a join would put a second physical robot under free passing. One that has been lifted out does not count.</summary>
    private bool WouldCollide(Session? joining, RobotTraits traits) =>
        (traits & RobotTraits.Physical) != 0 && !options.SingleLane && !options.RobotsCanPass
        && Sessions.Exists(other => other != joining && other.IsPhysical && !other.Presence.IsOffFloor);
}
