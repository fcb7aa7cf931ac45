using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies.Algorithm1;

/// <summary>The candidates for anchors, shallowest first. A node that has closed is dropped when its turn comes.</summary>
internal sealed class OpenNodes(Map map, DanglingEdges dangling)
{
    /// <summary>A priority is the depth, which fits in 24 bits, above a count of turns.</summary>
    private const int TurnBits = 39;

    private readonly PriorityQueue<int, long> _queue = new();
    private long _turns;

    /// <summary>An open node of least depth, or <see cref="Map.None"/>.</summary>
    public int Shallowest
    {
        get
        {
            while (_queue.TryPeek(out int node, out _))
            {
                if (dangling.IsOpen(node))
                {
                    return node;
                }

                _queue.Dequeue();
            }

            return Map.None;
        }
    }

    public void Add(int node)
    {
        if (dangling.IsOpen(node))
        {
            _queue.Enqueue(node, LastTurn(node));
        }
    }

    /// <summary>
    /// The paper's Reanchor: among the open nodes of least depth, one with the fewest robots, or <see cref="Map.None"/>.
    /// No robot returns from an anchor that is still open, so taking them in turn does that with no counters.
    /// </summary>
    public int Reanchor()
    {
        int anchor = Shallowest;
        if (anchor != Map.None)
        {
            _queue.DequeueEnqueue(anchor, LastTurn(anchor));
        }

        return anchor;
    }

    private long LastTurn(int node) => ((long)map.Depth(node) << TurnBits) | _turns++;
}
