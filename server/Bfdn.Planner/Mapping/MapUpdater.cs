namespace Bfdn.Planner.Mapping;

/// <summary>
/// Holds each observation against the map, and only then enters it. One that cannot be true changes nothing. The walls of a
/// grid are not judged here, for a reading of them can be wrong: see <see cref="WallEvidence"/>.
/// </summary>
internal sealed class MapUpdater(Map map)
{
    /// <summary>In place of a node: the observation contradicts the map.</summary>
    public const int Impossible = -4;

    /// <summary>Whether an observation describes a node as the map has it.</summary>
    public bool Matches(int node, in Observation seen) =>
        seen.Degree == map.Degree(node)
        && (map.OnGrid || seen.JunctionId == map.JunctionId(node))
        && (!map.KnownDistance || seen.Distance == map.Depth(node));

    /// <summary>
    /// The node that a robot reached by a port, <see cref="Map.Unexplored"/> for a new one, or <see cref="Impossible"/>.
    /// </summary>
    public int Identify(int from, int port, in Observation seen)
    {
        (int node, ushort entry) = map.Across(from, map.SideOf(from, port));
        if (node >= 0)
        {
            return seen.Entry == entry && Matches(node, seen) ? node : Impossible;
        }

        if (seen.Degree == 0
            || (map.KnownDistance && ((seen.Distance < 1 && !IsRoot(seen)) || Math.Abs(seen.Distance - map.Depth(from)) > 1)))
        {
            return Impossible;
        }

        if (map.OnGrid)
        {
            return Map.Unexplored;
        }

        node = map.NodeWithId(seen.JunctionId);
        if (node == Map.None)
        {
            return Map.Unexplored;
        }

        bool newEdge = node != from && map.Parent(node) != from && map.Parent(from) != node;
        return newEdge && Matches(node, seen) && map.Neighbour(node, map.PortOf(node, seen.Entry)) == Map.Unexplored
            ? node
            : Impossible;
    }

    /// <summary>Whether this arrival would put the node into the tree.</summary>
    public bool Adopts(int from, int node, in Observation seen) =>
        (node == Map.Unexplored || !map.InTree(node)) && map.InTree(from)
        && (!map.KnownDistance || seen.Distance == map.Depth(from) + 1);

    /// <summary>Enters an identified observation, and returns its node.</summary>
    public int Enter(int from, int port, int node, in Observation seen)
    {
        bool adopts = Adopts(from, node, seen);
        if (node == Map.Unexplored)
        {
            node = map.AddBeyond(from, port, seen);
        }
        else if (map.Neighbour(from, port) == Map.Unexplored)
        {
            map.Link(from, port, node, seen.Entry);
        }

        if (adopts)
        {
            map.Adopt(from, port);
        }

        return node;
    }

    /// <summary>When the planner steers, a robot may come upon the root from a node that is not yet in the tree.</summary>
    private bool IsRoot(in Observation seen) => !map.OnGrid && seen.JunctionId == map.JunctionId(Map.Root);
}
