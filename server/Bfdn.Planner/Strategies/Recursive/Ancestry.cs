using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>
/// Finds the ancestors of a node of the partially explored tree in logarithmic time, with one skew-binary
/// jump pointer a node.
/// </summary>
internal sealed class Ancestry(Chart chart)
{
    private int[] _jump = new int[64];

    /// <summary>Nodes must be added after their parents.</summary>
    public void Add(int node)
    {
        Growth.Ensure(ref _jump, node + 1);
        int parent = node == Chart.Root ? Chart.Root : chart.Parent(node);
        (int near, int far) = (_jump[parent], _jump[_jump[parent]]);
        _jump[node] = chart.Depth(parent) - chart.Depth(near) == chart.Depth(near) - chart.Depth(far) ? far : parent;
    }

    /// <summary>A node's ancestor at a depth; the node itself if it lies no deeper.</summary>
    public int At(int node, long depth)
    {
        while (chart.Depth(node) > depth)
        {
            node = chart.Depth(_jump[node]) >= depth ? _jump[node] : chart.Parent(node);
        }

        return node;
    }

    /// <summary>Whether a node is in T(root).</summary>
    public bool IsUnder(int node, int root) => At(node, chart.Depth(root)) == root;
}
