using Bfdn.Planner.Mapping;
using Bfdn.Planner.Strategies.Algorithm1;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>The partially explored tree that every instance of the recursion works on.</summary>
internal sealed class PartialTree(StrategyContext context)
{
    /// <summary>The open nodes, and some that have closed since they were last asked for.</summary>
    private readonly List<int> _open = [];
    private int _discovered;

    public Map Map => context.Map;

    public DanglingEdges Dangling { get; } = new(context.Map, context.Junctions);

    public Ancestry Ancestry { get; } = new(context.Map);

    public void BeginRound()
    {
        Dangling.BeginRound();
        for (; _discovered < Map.Tree.Count; _discovered++)
        {
            Ancestry.Add(Map.Tree[_discovered]);
            _open.Add(Map.Tree[_discovered]);
        }
    }

    public void Reopen(int node)
    {
        if (node != Map.None && !_open.Contains(node))
        {
            _open.Add(node);
        }
    }

    /// <summary>The open nodes of T(root) down to a depth, shallowest first.</summary>
    public List<int> OpenNodes(int root, long limit)
    {
        _open.RemoveAll(node => !Dangling.IsOpen(node));
        return [.. _open.Where(node => Map.Depth(node) <= limit && Ancestry.IsUnder(node, root)).OrderBy(Map.Depth)];
    }
}
