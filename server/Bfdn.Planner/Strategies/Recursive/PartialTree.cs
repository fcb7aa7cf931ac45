using Bfdn.Planner.Charting;
using Bfdn.Planner.Strategies.Full;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>The partially explored tree that every instance of the recursion works on.</summary>
internal sealed class PartialTree(StrategyContext context)
{
    /// <summary>The open nodes, and some that have closed since they were last asked for.</summary>
    private readonly List<int> _open = [];
    private int _discovered;

    public Chart Chart => context.Chart;

    public DanglingEdges Dangling { get; } = new(context.Chart, context.Junctions);

    public Ancestry Ancestry { get; } = new(context.Chart);

    public void BeginRound()
    {
        Dangling.BeginRound();
        for (; _discovered < Chart.Tree.Count; _discovered++)
        {
            Ancestry.Add(Chart.Tree[_discovered]);
            _open.Add(Chart.Tree[_discovered]);
        }
    }

    public void Reopen(int node)
    {
        if (node != Chart.None && !_open.Contains(node))
        {
            _open.Add(node);
        }
    }

    /// <summary>The open nodes of T(root) down to a depth, shallowest first.</summary>
    public List<int> OpenNodes(int root, long limit)
    {
        _open.RemoveAll(node => !Dangling.IsOpen(node));
        return [.. _open.Where(node => Chart.Depth(node) <= limit && Ancestry.IsUnder(node, root)).OrderBy(Chart.Depth)];
    }
}
