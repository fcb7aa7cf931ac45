using Bfdn.Planner;
using Bfdn.Planner.Mapping;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Projection;

/// <summary>For strategies that keep no marks: a branch is finished once no port in it is left to explore.</summary>
internal sealed class ExploredBranches(Map map, Action<int> finish)
{
    /// <summary>For each node, how many of its ports are known to need no more work. Each port is passed once.</summary>
    private int[] _settled = [];
    private MapView _seen = MapView.Empty;

    public void Update(MapView view)
    {
        ArrayGrowth.Ensure(ref _settled, map.Count);
        foreach ((int from, int to) in view.Edges[_seen.Edges.Count..])
        {
            Settle(from);
            Settle(to);
        }

        // With known distances a node can join the tree long after its edges were seen, and its neighbours wait for that.
        foreach ((_, int child) in view.Tree[_seen.Tree.Count..])
        {
            Settle(child);
            for (int port = 1; port <= map.Degree(child); port++)
            {
                Settle(map.Neighbour(child, port));
            }
        }

        _seen = view;
    }

    private bool IsFinished(int node) => _settled[node] == map.Degree(node);

    private void Settle(int node)
    {
        for (; node > Map.Root && map.InTree(node) && !IsFinished(node); node = map.Parent(node))
        {
            while (!IsFinished(node) && NeedsNoWork(node, map.Neighbour(node, _settled[node] + 1)))
            {
                _settled[node]++;
            }

            if (!IsFinished(node))
            {
                return;
            }

            finish(node);
        }
    }

    private bool NeedsNoWork(int node, int far) =>
        far == Map.Wall || (far >= 0 && map.InTree(far) && (map.Parent(far) != node || IsFinished(far)));
}
