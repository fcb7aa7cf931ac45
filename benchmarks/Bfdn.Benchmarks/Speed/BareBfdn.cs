using Bfdn.Worlds;

namespace Bfdn.Benchmarks.Speed;

/// <summary>Algorithm 1 as a loop over arrays, with no firmware, codec, map or referee: the yardstick for the emulator.</summary>
internal sealed class BareBfdn
{
    /// <summary>A world's nodes are in breadth-first order, so the children of v are firstChild[v] up to firstChild[v + 1].</summary>
    private readonly int[] _firstChild;
    private readonly int[] _parent;
    private readonly int _depth;

    public BareBfdn(World tree)
    {
        _firstChild = new int[tree.NodeCount + 1];
        _parent = new int[tree.NodeCount];
        _depth = tree.Depth;
        _firstChild[0] = 1;
        for (int node = 0; node < tree.NodeCount; node++)
        {
            _firstChild[node + 1] = _firstChild[node] + tree.Sides(node) - (node == World.Root ? 0 : 1);
            _parent.AsSpan(_firstChild[node].._firstChild[node + 1]).Fill(node);
        }
    }

    /// <summary>Explores the tree, and returns the rounds.</summary>
    /// <exception cref="InvalidOperationException">It left an edge unexplored, or a robot away from the root.</exception>
    public long Run(int robots)
    {
        int[] next = (int[])_firstChild.Clone();
        int[] at = new int[robots];
        int[] depth = new int[robots];
        int[] toGo = new int[robots];
        int[] stacks = new int[robots * _depth];

        // The nodes seen at each depth, taken in turn; a closed one is dropped when its turn comes.
        Queue<int>[] open = [.. Enumerable.Range(0, _depth + 1).Select(_ => new Queue<int>())];
        open[0].Enqueue(World.Root);
        int workingDepth = 0;
        for (long rounds = 0; ; rounds++)
        {
            bool moved = false;
            for (int robot = 0; robot < robots; robot++)
            {
                if (at[robot] == World.Root)
                {
                    for (int node = Reanchor(); node != World.Root; node = _parent[node])
                    {
                        stacks[(robot * _depth) + toGo[robot]++] = node;
                    }
                }

                int here = at[robot];
                if (toGo[robot] > 0)
                {
                    at[robot] = stacks[(robot * _depth) + --toGo[robot]];
                    depth[robot]++;
                }
                else if (next[here] < _firstChild[here + 1])
                {
                    int child = at[robot] = next[here]++;
                    open[++depth[robot]].Enqueue(child);
                }
                else if (here != World.Root)
                {
                    at[robot] = _parent[here];
                    depth[robot]--;
                }

                moved |= at[robot] != here;
            }

            if (!moved)
            {
                bool explored = next.AsSpan(..^1).SequenceEqual(_firstChild.AsSpan(1..));
                bool allHome = !at.AsSpan().ContainsAnyExcept(World.Root);
                return explored && allHome ? rounds : throw new InvalidOperationException("The bare loop did not finish the tree.");
            }
        }

        int Reanchor()
        {
            for (; workingDepth < open.Length; workingDepth++)
            {
                while (open[workingDepth].TryDequeue(out int node))
                {
                    if (next[node] < _firstChild[node + 1])
                    {
                        open[workingDepth].Enqueue(node);
                        return node;
                    }
                }
            }

            return World.Root;
        }
    }
}
