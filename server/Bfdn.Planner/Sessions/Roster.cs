using Bfdn.Planner.Charting;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

/// <summary>The robots that have joined, and the rules for joining.</summary>
internal sealed class Roster(MissionOptions options, Chart chart)
{
    private readonly Dictionary<string, Session> _byName = [];
    private int _next;

    /// <summary>In the order of first joining.</summary>
    public List<Session> Sessions { get; } = [];

    public List<Agent> Agents { get; } = [];

    public Session? Find(string robot)
    {
        // In lock step robots speak in turn, so the next in line saves hashing a name at every move.
        Session? session = _next < Sessions.Count && Sessions[_next].Name == robot ? Sessions[_next] : _byName.GetValueOrDefault(robot);
        _next = (session?.Agent.Index ?? 0) + 1;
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
        if ((join.Traits & needed) != needed || (chart.Count > 0 && chart.OnGrid != ((join.Traits & RobotTraits.Grid) != 0)))
        {
            return HoldReason.Unsuited;
        }

        if (TrafficRules.WouldCollide(options, Sessions, session, join.Traits))
        {
            return HoldReason.CannotPass;
        }

        return session is null && Sessions.Count >= options.MaxRobots ? HoldReason.FleetFull : HoldReason.None;
    }

    public Session Add(string robot)
    {
        var session = new Session(robot, new Agent(Sessions.Count, chart));
        _byName.Add(robot, session);
        Sessions.Add(session);
        Agents.Add(session.Agent);
        return session;
    }
}
