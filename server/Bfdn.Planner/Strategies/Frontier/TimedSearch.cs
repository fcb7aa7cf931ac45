using Bfdn.Planner.Agents;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>
/// Dijkstra's search for a robot that drives on, over the cells of the <see cref="NavigationGraph"/> and the ways of facing in
/// them. Times are <see cref="MoveTimes"/>.
/// </summary>
[NotState]
internal sealed class TimedSearch(NavigationGraph graph, IReadOnlyList<Agent> agents)
{
    // What it adds to wait for a robot in the way.
    private const int QueueTime = 20;

    private readonly PriorityQueue<Reached, (int Time, int Order)> _queue = new();
    private readonly List<Reached> _settled = [];
    private readonly HashSet<(int Vertex, int Heading)> _seen = [];
    private readonly HashSet<int> _occupied = [];
    private int _order;

    /// <summary>The vertices that the last search reached, counted once for each way of facing.</summary>
    public int Effort => _settled.Count;

    /// <summary>The frontiers that are soonest reached. It goes beyond its budget of vertices only to find the first.</summary>
    public Candidate[] Nearest(int start, int heading, int budget)
    {
        List<Candidate> found = [];
        int wanted = Math.Min(FrontierSearch.MostCandidates, graph.Frontiers);
        Begin(start, heading);
        while (found.Count < wanted && (Effort < budget || found.Count == 0) && Settle() is { } next)
        {
            if (graph.Openings(next.Vertex) > 0 && !found.Exists(candidate => candidate.Vertex == next.Vertex))
            {
                found.Add(new Candidate(next.Vertex, next.Moves, Delay: (next.Time / (float)MoveTimes.Cell) - next.Moves));
            }
        }

        return [.. found];
    }

    /// <summary>A quickest way to a frontier that <see cref="Nearest"/> has found.</summary>
    public Step[] Route(int start, int heading, int frontier)
    {
        Begin(start, heading);
        Reached at = Settle()!.Value;
        while (at.Vertex != frontier)
        {
            at = Settle()!.Value;
        }

        var route = new Step[at.Moves];
        for (; at.Moves > 0; at = _settled[at.Previous])
        {
            route[at.Moves - 1] = new Step(_settled[at.Previous].Vertex, at.Heading);
        }

        return route;
    }

    private void Begin(int start, int heading)
    {
        _queue.Clear();
        _settled.Clear();
        _seen.Clear();
        _occupied.Clear();
        _occupied.UnionWith(agents.Where(agent => !agent.Presence.IsOffFloor).Select(agent => graph.VertexOf(agent.Node)));
        _order = 0;
        _queue.Enqueue(new Reached(start, heading, Moves: 0, Time: 0, Previous: 0), default);
    }

    /// <summary>The next place and heading in order of time, or null with none left.</summary>
    private Reached? Settle()
    {
        while (_queue.TryDequeue(out Reached next, out _))
        {
            if (!_seen.Add((next.Vertex, next.Heading)))
            {
                continue;
            }

            foreach (Arc arc in graph.From(next.Vertex))
            {
                int time = next.Time + MoveTimes.Of(next.Heading, arc.Side, isSlow: next.Moves == 0)
                    + (_occupied.Contains(arc.To) ? QueueTime : 0);
                _queue.Enqueue(new Reached(arc.To, arc.Side, next.Moves + 1, time, _settled.Count), (time, ++_order));
            }

            _settled.Add(next);
            return next;
        }

        return null;
    }

    /// <param name="Previous">The index among those settled of the place that it was reached from.</param>
    private readonly record struct Reached(int Vertex, int Heading, int Moves, int Time, int Previous);
}
