using Bfdn.Cli.Recording;
using Bfdn.Planner;
using Bfdn.Planner.Charting;

namespace Bfdn.Cli.Watch;

/// <summary>For strategies that keep no marks: a branch is finished once no port in it is left to explore.</summary>
internal sealed class ExploredBranches(Chart chart, Action<int> finish)
{
    /// <summary>For each node, how many of its ports are known to need no more work. Each port is passed once.</summary>
    private int[] _settled = [];
    private MapView _seen = MapView.Empty;

    public void Update(MapView map)
    {
        Growth.Ensure(ref _settled, chart.Count);
        foreach ((int from, int to) in map.Edges[_seen.Edges.Count..])
        {
            Settle(from);
            Settle(to);
        }

        // With known distances a node can join the tree long after its edges were seen, and its neighbours wait for that.
        foreach ((_, int child) in map.Tree[_seen.Tree.Count..])
        {
            Settle(child);
            for (int port = 1; port <= chart.Degree(child); port++)
            {
                Settle(chart.Neighbour(child, port));
            }
        }

        _seen = map;
    }

    private bool IsFinished(int node) => _settled[node] == chart.Degree(node);

    private void Settle(int node)
    {
        for (; node > Chart.Root && chart.InTree(node) && !IsFinished(node); node = chart.Parent(node))
        {
            while (!IsFinished(node) && NeedsNoWork(node, chart.Neighbour(node, _settled[node] + 1)))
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
        far == Chart.Wall || (far >= 0 && chart.InTree(far) && (chart.Parent(far) != node || IsFinished(far)));
}
