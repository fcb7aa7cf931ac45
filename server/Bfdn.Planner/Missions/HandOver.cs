using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Modes;
using Bfdn.Planner.Sessions;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

/// <summary>
/// Passes parked robots from one mission to the next. That takes over their sessions, so no robot has to join again, and robots of
/// the first release can stay where they are.
/// </summary>
internal sealed class HandOver(ModeContext context, MissionMode mode, SessionTable sessions, RequestHandler requests)
{
    private readonly Map _map = context.Map;

    /// <summary>An entry for each robot. Those on the floor must be parked.</summary>
    public IEnumerable<JournalEntry> Write()
    {
        var unlisted = sessions.Sessions.Where(session => session.Presence.IsActive).ToDictionary(session => session.Robot.Node);
        List<(Session Session, HandOverRecord Record)> robots = [];
        if (unlisted.Remove(Map.Root, out Session? atRoot))
        {
            robots.Add((atRoot, Parked(atRoot, HandOverRecord.AtRoot, parentSide: 0, _map.Entry(Map.Root))));
        }

        // Breadth first, so that each node can be added beside one that is on the new map already.
        for (int parent = 0; parent < robots.Count; parent++)
        {
            int node = robots[parent].Session.Robot.Node;
            for (int side = 0; side < _map.Degree(node); side++)
            {
                if (unlisted.Remove(_map.Across(node, side).Neighbour, out Session? next))
                {
                    robots.Add((next, Parked(next, parent, side, _map.Across(node, side).Back)));
                }
            }
        }

        foreach (Session session in sessions.Sessions.Where(session => session is { HasJoined: true, Presence.IsOffFloor: true }))
        {
            int place = session.Presence == Presence.Removed ? HandOverRecord.Removed : HandOverRecord.Queued;
            robots.Add((session, new(requests.AnnouncedId, session.AsJoin(), place)));
        }

        return robots.Select(robot => new JournalEntry(EntryKind.HandedOver, robot.Session.Name, robot.Record.Write()))
            .Concat(robots.Where(robot => robot.Session.Presence.IsSilent)
                .Select(robot => new JournalEntry(EntryKind.Silent, robot.Session.Name, [])));
    }

    /// <summary>Returns false for an entry that cannot follow from the ones before it.</summary>
    public bool Read(JournalEntry entry)
    {
        if (mode is not SingleLaneMode { Depot: { } depot } || sessions.Find(entry.Robot) is not null
            || HandOverRecord.Read(entry.Payload) is not { } robot || robot.Parent >= _map.Count
            || (robot.Parent == HandOverRecord.AtRoot && _map.Count > 0))
        {
            return false;
        }

        requests.AnnouncedId = robot.AnnouncedId;
        Session session = sessions.Add(entry.Robot);
        session.Join(robot.Join, robot.Join.Features);
        if (robot.Parent < HandOverRecord.AtRoot)
        {
            mode.Apply(session.Robot, robot.Parent == HandOverRecord.Queued ? PresenceEvent.Lift : PresenceEvent.Remove);
            requests.HoldUnplaced(session);
            return true;
        }

        session.Exchange = Exchange.Asking;
        session.HasStarted = true;
        session.Distance = robot.Node.Distance;
        session.Memory.Cursors = robot.Memory;
        session.Robot.StandAt(AddParkedNode(robot), robot.WayIn);
        mode.Apply(session.Robot, PresenceEvent.Join);
        depot.Reserve(session.Robot);
        return true;
    }

    private HandOverRecord Parked(Session session, int parent, int parentSide, int entry)
    {
        int node = session.Robot.Node;
        int distance = context.Options.KnownDistance ? session.Distance : -1;
        return new HandOverRecord(requests.AnnouncedId, session.AsJoin(), parent)
        {
            ParentSide = parentSide,
            Node = new Observation(_map.Degree(node), entry, _map.Walls(node), _map.JunctionId(node), distance),
            WayIn = session.Robot.WayIn,
            Memory = session.Memory.Cursors,
        };
    }

    /// <summary>The last mission's walls are believed for now, and have to be read again. Only the way from the root is trusted.</summary>
    private int AddParkedNode(HandOverRecord robot)
    {
        bool onGrid = (robot.Join.Traits & RobotTraits.Grid) != 0;
        int node = Map.Root;
        if (robot.Parent == HandOverRecord.AtRoot)
        {
            _map.AddRoot(onGrid, robot.Node);
        }
        else
        {
            node = mode.Updater.Enter(robot.Parent, _map.PortOf(robot.Parent, robot.ParentSide), Map.Unexplored, robot.Node);
        }

        foreach (CellSide side in onGrid ? CellSide.Around(_map.Cell(node)) : [])
        {
            context.Evidence.Add(side, robot.Node.IsWall(side.Side) ? 1 : -1, cautious: true);
            context.Evidence.Forget(side);
            if (node != Map.Root && side.Side == robot.Node.Entry)
            {
                context.Evidence.Cross(side);
            }
        }

        return node;
    }
}
