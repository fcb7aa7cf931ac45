using System.Text;
using Bfdn.Worlds;

namespace Bfdn.Viewer.Pictures;

/// <summary>Draws the top of a graph's breadth-first tree, as a file manager draws folders.</summary>
public static class TreePicture
{
    private const int ShownNodes = 30;
    private const int ShownChildren = 8;

    /// <summary>Edges that close loops are left out. Every line ends with a line feed.</summary>
    public static string Draw(World world)
    {
        // Nodes are numbered breadth first, so the children of each are the next unclaimed numbers.
        int[] firstChild = new int[world.NodeCount + 1];
        firstChild[0] = 1;
        for (int node = 0; node < world.NodeCount; node++)
        {
            firstChild[node + 1] = firstChild[node];
            for (int side = 0; side < world.Sides(node); side++)
            {
                firstChild[node + 1] = Math.Max(firstChild[node + 1], world.Neighbour(node, side) + 1);
            }
        }

        List<int> shown = [World.Root];
        for (int next = 0; next < shown.Count; next++)
        {
            shown.AddRange(Children(shown[next]).Take(Math.Min(ShownChildren, ShownNodes - shown.Count)));
        }

        var picture = new StringBuilder();
        Add(World.Root, "", "");
        return picture.ToString();

        IEnumerable<int> Children(int node) => Enumerable.Range(firstChild[node], firstChild[node + 1] - firstChild[node]);

        void Add(int node, string branch, string indent)
        {
            int[] children = [.. Children(node).TakeWhile(shown.Contains)];
            int hidden = 0;

            // The descendants of consecutive nodes are consecutive on every level.
            int from = firstChild[node] + children.Length;
            int to = firstChild[node + 1];
            for (; from < to; (from, to) = (firstChild[from], firstChild[to]))
            {
                hidden += to - from;
            }

            picture.Append(branch).Append(world.Name(node)).Append(hidden == 0 ? "\n" : $" (+{hidden:N0} below)\n");
            foreach (int child in children)
            {
                bool last = child == children[^1];
                Add(child, indent + (last ? "└ " : "├ "), indent + (last ? "  " : "│ "));
            }
        }
    }
}
