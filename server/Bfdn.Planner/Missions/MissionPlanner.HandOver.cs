using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Missions;

// A new mission that starts from the parked robots of the last. It takes over their sessions, so no robot has to join again, and
// robots of the first release can stay where they are.
public sealed partial class MissionPlanner
{
    /// <summary>The id that robots are told. A mission that took over parked robots goes on using the one that they know.</summary>
    public int AnnouncedId => _requests.AnnouncedId;

    /// <summary>The root is a cell, and every robot on the floor is parked and waits.</summary>
    public bool CanHandOver => Options.RootIsCell && Invited is null && !IsHalted && Sessions.All(session =>
        session.Agent.State == AgentState.Absent
        || session is { State: SessionState.Asking, Unconfirmed: false, Agent: { State: AgentState.Active, IsAtDepot: true } });

    /// <summary>
    /// The first entries of the next mission, for its <see cref="TakeOver"/>. There are none unless it
    /// <see cref="CanHandOver"/>.
    /// </summary>
    public List<JournalEntry> HandOver()
    {
        if (!CanHandOver)
        {
            return [];
        }

        var unlisted = Sessions.Where(session => session.Agent.State == AgentState.Active).ToDictionary(session => session.Agent.Node);
        List<(Session Session, HandOverRecord Record)> robots = [];
        if (unlisted.Remove(Map.Root, out Session? atRoot))
        {
            robots.Add((atRoot, Parked(atRoot, HandOverRecord.AtRoot, parentSide: 0, Map.Entry(Map.Root))));
        }

        // Breadth first, so that each node can be added beside one that is on the new map already.
        for (int parent = 0; parent < robots.Count; parent++)
        {
            int node = robots[parent].Session.Agent.Node;
            for (int side = 0; side < Map.Degree(node); side++)
            {
                if (unlisted.Remove(Map.Across(node, side).Neighbour, out Session? next))
                {
                    robots.Add((next, Parked(next, parent, side, Map.Across(node, side).Back)));
                }
            }
        }

        foreach (Session session in Sessions.Where(session => session is { HasJoined: true, Agent.State: AgentState.Absent }))
        {
            robots.Add((session, new(AnnouncedId, session.AsJoin(), session.IsSpare ? HandOverRecord.Queued : HandOverRecord.Removed)));
        }

        return robots.ConvertAll(robot => new JournalEntry(EntryKind.HandedOver, robot.Session.Name, robot.Record.Write()));
    }

    /// <summary>Starts a mission, which has heard of no robot yet, from the last one's <see cref="HandOver"/>.</summary>
    /// <exception cref="InvalidDataException">An entry cannot follow from the ones before it.</exception>
    public void TakeOver(IEnumerable<JournalEntry> entries)
    {
        if (!entries.All(TakeOver))
        {
            throw new InvalidDataException("the robots that were handed over do not fit this mission");
        }
    }

    private HandOverRecord Parked(Session session, int parent, int parentSide, int entry)
    {
        int node = session.Agent.Node;
        int walls = Map.OnGrid ? Map.Walls(node) : 0;
        return new HandOverRecord(AnnouncedId, session.AsJoin(), parent)
        {
            ParentSide = parentSide,
            Node = new Observation(Map.Degree(node), entry, walls, Map.JunctionId(node), Options.KnownDistance ? session.Distance : -1),
            WayIn = session.Agent.WayIn,
            Memory = session.Memory.Cursors,
        };
    }

    private bool TakeOver(JournalEntry entry)
    {
        if (Mode.Depot is not { } depot || Find(entry.Robot) is not null || HandOverRecord.Read(entry.Payload) is not { } robot
            || robot.Parent >= Map.Count || (robot.Parent == HandOverRecord.AtRoot && Map.Count > 0))
        {
            return false;
        }

        _requests.AnnouncedId = robot.AnnouncedId;
        Session session = _sessions.Add(entry.Robot);
        session.Join(robot.Join, robot.Join.Features);
        if (robot.Parent < HandOverRecord.AtRoot)
        {
            session.State = robot.Parent == HandOverRecord.Queued ? SessionState.Stranded : SessionState.Removed;
            _requests.HoldOutOfAction(session);
        }
        else
        {
            session.State = SessionState.Asking;
            session.HasStarted = true;
            session.Distance = robot.Node.Distance;
            session.Memory.Cursors = robot.Memory;
            session.Agent.StandAt(AddParkedNode(robot), robot.WayIn);
            depot.Admit(session.Agent);
            Mode.Restart();
        }

        Note(EntryKind.HandedOver, entry.Robot, entry.Payload);
        return true;
    }

    /// <summary>The last mission's walls are believed for now, and have to be read again. Only the way from the root is trusted.</summary>
    private int AddParkedNode(HandOverRecord robot)
    {
        bool onGrid = (robot.Join.Traits & RobotTraits.Grid) != 0;
        int node = Map.Root;
        if (robot.Parent == HandOverRecord.AtRoot)
        {
            Map.AddRoot(onGrid, robot.Node);
        }
        else
        {
            node = Mode.Updater.Enter(robot.Parent, Map.PortOf(robot.Parent, robot.ParentSide), Map.Unexplored, robot.Node);
        }

        foreach (CellSide side in onGrid ? CellSide.Around(Map.Cell(node)) : [])
        {
            _evidence.Add(side, robot.Node.IsWall(side.Side) ? 1 : -1, cautious: true);
            _evidence.Forget(side);
            if (node != Map.Root && side.Side == robot.Node.Entry)
            {
                _evidence.Cross(side);
            }
        }

        return node;
    }
}
