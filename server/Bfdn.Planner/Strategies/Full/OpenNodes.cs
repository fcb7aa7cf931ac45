using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Strategies.Full;

/// <summary>The candidates for anchors, shallowest first. A node that has closed is dropped when its turn comes.</summary>
internal sealed class OpenNodes(Chart chart, DanglingEdges dangling)
{
    /// <summary>A priority is the depth, which fits in 24 bits, above a count of turns.</summary>
    private const int TurnBits = 39;

    private readonly PriorityQueue<int, long> _queue = new();
    private long _turns;

    /// <summary>An open node of least depth, or <see cref="Chart.None"/>.</summary>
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

            return Chart.None;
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
    /// The paper's Reanchor: among the open nodes of least depth, one with the fewest robots, or <see cref="Chart.None"/>.
    /// No robot returns from an anchor that is still open, so taking them in turn does that with no counters.
    /// </summary>
    public int Reanchor()
    {
        int anchor = Shallowest;
        if (anchor != Chart.None)
        {
            _queue.DequeueEnqueue(anchor, LastTurn(anchor));
        }

        return anchor;
    }

    private long LastTurn(int node) => ((long)chart.Depth(node) << TurnBits) | _turns++;
}
