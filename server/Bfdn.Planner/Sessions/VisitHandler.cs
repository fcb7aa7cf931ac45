using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Traffic;
using Bfdn.Protocol;

namespace Bfdn.Planner.Sessions;

/// <summary>Turns a robot's visit into its agent's arrival and, where the node is new, into more of the map.</summary>
internal sealed class VisitHandler(MissionOptions options, Map map, SingleLane? lane)
{
    private readonly MapUpdater _mapUpdater = new(map, options.KnownDistance);

    /// <summary>Returns false, with nothing changed, for a visit that cannot be true.</summary>
    public bool Accept(Session session, Request visit)
    {
        bool awayAmongTags = options.UsesTags && session.State == SessionState.Moving;
        if (visit.OnGrid != ((session.Traits & RobotTraits.Grid) != 0) || (visit.Distance >= 0) != options.KnownDistance
            || (visit.Overflow != Overflow.None && !awayAmongTags))
        {
            return false;
        }

        if (session.State == SessionState.Welcomed)
        {
            return AtStart(session, visit);
        }

        if (lane is not null)
        {
            return lane.Arrive(session.Agent, SightInLane(session.Agent, visit));
        }

        return awayAmongTags || session.BackingOut ? BackAgain(session, visit) : AtNextNode(session, visit);
    }

    /// <param name="portOne">The side that the robot takes for port 1.</param>
    private static Observation Sight(Request visit, int gridEntry, int portOne) => new(
        visit.Degree,
        visit.OnGrid ? gridEntry : visit.Entry,
        Compass.Rotate(Ports.SwapWallOrder(visit.Walls), 4 - portOne),
        visit.JunctionId,
        visit.Distance);

    private static ReadOnlySpan<byte> ReportOf(Request visit) => visit.Report.AsSpan(visit.ReportOffset, visit.ReportPorts / 8);

    /// <summary>As <see cref="SingleLaneMoveEncoder"/> words a move, the robot takes its way in for port 1 everywhere but at the root.</summary>
    private Observation SightInLane(Agent agent, Request visit)
    {
        int entry = Compass.Opposite(map.SideOf(agent.Node, agent.Exit));
        return Sight(visit, entry, map.Neighbour(agent.Node, agent.Exit) == Map.Root ? Compass.South : entry);
    }

    private bool AtStart(Session session, Request visit)
    {
        Observation seen = Sight(visit, Compass.South, Compass.South);
        seen = lane?.AtStart(seen) ?? seen;
        if (map.Count == 0 && visit.Distance <= 0)
        {
            map.AddRoot(visit.OnGrid, seen);
        }
        else if (map.Count == 0 || visit.OnGrid != map.OnGrid || !_mapUpdater.Matches(Map.Root, seen))
        {
            return false;
        }

        session.Agent.Overflow = seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.None;
        return true;
    }

    private bool BackAgain(Session session, Request visit)
    {
        Agent agent = session.Agent;
        int side = map.SideOf(agent.Node, agent.Exit);
        Observation seen = Sight(visit, side, map.Entry(agent.Node));
        if (seen.Entry != side || !_mapUpdater.Matches(agent.Node, seen))
        {
            return false;
        }

        if (visit.Overflow != Overflow.None)
        {
            agent.Overflow = visit.Overflow;
            agent.Abandon();
        }
        else if (agent.Trip is { Anchor.Depth: > 0 } trip)
        {
            // Port 1 of an anchor is its parent, never a child, and a robot has no bits beyond its Δ.
            if (visit.Report is null || !IsSound(ReportOf(visit), session.MaxDegree))
            {
                return false;
            }

            trip.Report = ReportOf(visit).ToArray();
        }

        session.BackingOut = false;
        agent.ComeBack();
        return true;
    }

    private static bool IsSound(ReadOnlySpan<byte> report, int maxDegree) =>
        report.IsEmpty || ((report[0] & 1) != 0 && report.Length <= FinishedPorts.Size(maxDegree)
            && (report.Length * 8 <= maxDegree || (byte)(report[^1] | ((1 << (maxDegree & 7)) - 1)) == 0xFF));

    private bool AtNextNode(Session session, Request visit)
    {
        Agent agent = session.Agent;
        (int from, int port, bool returning) = (agent.Node, agent.Exit, agent.Returning);
        int side = map.SideOf(from, port);
        int entry = Compass.Opposite(side);
        Observation seen = Sight(visit, entry, returning && visit.OnGrid ? map.Entry(map.Across(from, side).Neighbour) : entry);
        int node = _mapUpdater.Identify(from, port, seen);
        if (node == MapUpdater.Impossible)
        {
            return false;
        }

        // With served junctions the planner gave the robot its report, so it knows what must come back.
        if (returning && node == Map.Root && agent.Trip?.Report is { } given
            && (visit.Report is null || !ReportOf(visit).SequenceEqual(given)))
        {
            return false;
        }

        if (!returning && (seen.Degree > session.MaxDegree || DepthOnArrival(from, node, seen) > session.MaxDepth))
        {
            agent.Overflow = seen.Degree > session.MaxDegree ? Overflow.TooWide : Overflow.TooDeep;
            agent.Abandon();
            session.BackingOut = true;
            return true;
        }

        _mapUpdater.Enter(from, port, node, seen);
        agent.Arrive();
        return true;
    }

    private int DepthOnArrival(int from, int node, in Observation seen) =>
        _mapUpdater.Adopts(from, node, seen) ? map.Depth(from) + 1 : node >= 0 && map.InTree(node) ? map.Depth(node) : 0;
}
