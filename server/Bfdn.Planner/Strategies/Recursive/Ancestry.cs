using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies.Recursive;

/// <summary>
/// Finds the ancestors of a node of the partially explored tree in logarithmic time, with one skew-binary
/// jump pointer a node.
/// </summary>
internal sealed class Ancestry(Map map)
{
    private int[] _jump = new int[64];

    /// <summary>Nodes must be added after their parents.</summary>
    public void Add(int node)
    {
        ArrayGrowth.Ensure(ref _jump, node + 1);
        int parent = node == Map.Root ? Map.Root : map.Parent(node);
        int near = _jump[parent];
        int far = _jump[_jump[parent]];
        _jump[node] = map.Depth(parent) - map.Depth(near) == map.Depth(near) - map.Depth(far) ? far : parent;
    }

    /// <summary>A node's ancestor at a depth; the node itself if it lies no deeper.</summary>
    public int At(int node, long depth)
    {
        while (map.Depth(node) > depth)
        {
            node = map.Depth(_jump[node]) >= depth ? _jump[node] : map.Parent(node);
        }

        return node;
    }

    /// <summary>Whether a node is in T(root).</summary>
    public bool IsUnder(int node, int root) => At(node, map.Depth(root)) == root;
}
