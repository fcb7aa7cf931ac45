using Bfdn.Planner.Agents;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Algorithm2;

/// <summary>
/// Algorithm 2 of the paper, with its sets under the paper's names and its lines in the paper's order. It knows nothing but
/// what robots report at the root. In each round call <see cref="ReadMemory"/> for each returning robot, then
/// <see cref="Deepen"/>, then <see cref="Reanchor"/> for each robot at the root.
/// </summary>
internal sealed class RootPlanner
{
    /// <summary>The order in which the nodes of A \ R get their next robot.</summary>
    private readonly Queue<Anchor> _turns = new();

    /// <summary>Starts as the paper does: at depth 0, with the root as the only anchor.</summary>
    public RootPlanner()
        : this([new Anchor(null, Ports.None)])
    {
    }

    /// <summary>Starts from anchors of one depth, below which lies all that is left to explore.</summary>
    public RootPlanner(List<Anchor> anchors)
    {
        A = anchors;
        Depth = anchors.FirstOrDefault()?.Depth ?? 0;
        A.ForEach(_turns.Enqueue);
    }

    /// <summary>Line 1: d, the working depth.</summary>
    public int Depth { get; private set; }

    /// <summary>Line 2: the anchors at depth d.</summary>
    public List<Anchor> A { get; private set; }

    /// <summary>Line 3: the nodes of A from which a robot has returned.</summary>
    public HashSet<Anchor> R { get; } = [];

    /// <summary>Line 4: A′, the children of the nodes in A, by parent. A child that is finished when first reported is left out.</summary>
    private OrderedDictionary<Anchor, Anchor[]> APrime { get; } = [];

    /// <summary>Line 5: R′, the nodes of A′ from which a robot has returned.</summary>
    private HashSet<Anchor> RPrime { get; } = [];

    /// <summary>A \ R.</summary>
    public IEnumerable<Anchor> Eligible => A.Where(anchor => !R.Contains(anchor));

    /// <summary>Line 12's "exploration is finished": no anchor is left, and none will follow.</summary>
    public bool IsFinished => R.Count == A.Count && RPrime.Count == APrime.Values.Sum(children => children.Length);

    /// <summary>Line 6: reads the memory of a returning robot, and updates R and R′.</summary>
    /// <param name="finished">The <see cref="FinishedPorts"/> of its anchor.</param>
    public void ReadMemory(Anchor anchor, byte[] finished)
    {
        // A report from above the working depth proves nothing: others may since have claimed ports below it, and died.
        if (anchor.Depth != Depth)
        {
            return;
        }

        if (R.Add(anchor))
        {
            IEnumerable<int> ports = Enumerable.Range(1, finished.Length * 8).Reverse();
            APrime.Add(anchor, [.. ports.Where(port => !IsFinished(port)).Select(port => new Anchor(anchor, port))]);
        }

        RPrime.UnionWith(APrime[anchor].Where(child => IsFinished(child.Port)));

        bool IsFinished(int port) => FinishedPorts.Contains(finished, 0, finished.Length, port);
    }

    /// <summary>Lines 7 to 11: if A \ R = ∅, then A ← A′ \ R′; R, A′, R′ ← ∅; and d ← d + 1.</summary>
    public void Deepen()
    {
        if (R.Count < A.Count || A.Count == 0)
        {
            return;
        }

        A = [.. APrime.Values.SelectMany(children => children).Where(child => !RPrime.Contains(child))];
        R.Clear();
        APrime.Clear();
        RPrime.Clear();
        Depth++;
        _turns.Clear();
        A.ForEach(_turns.Enqueue);
    }

    /// <summary>
    /// Line 12: a node of A \ R for a robot at the root, or null if that set is empty. An anchor loses robots only by
    /// entering R, so taking the anchors in turn keeps their numbers of robots within one of each other.
    /// </summary>
    public Anchor? Reanchor()
    {
        while (_turns.TryDequeue(out Anchor? anchor))
        {
            if (!R.Contains(anchor))
            {
                _turns.Enqueue(anchor);
                return anchor;
            }
        }

        return null;
    }
}
