namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>A frontier that a robot could go to.</summary>
/// <param name="Distance">The moves until it sees something new there.</param>
/// <param name="Delay">The time that turns and other robots add, in moves. It is 0 where every move takes a round.</param>
internal readonly record struct Candidate(int Vertex, int Distance, float Delay = 0);

/// <summary>A move of a route: from a vertex, by one of its sides.</summary>
internal readonly record struct Step(int From, int Side);

/// <summary>Breadth-first search over the open <see cref="NavigationGraph"/>.</summary>
/// <param name="lastMove">What a frontier adds to the way there: 1 off a grid, where it is the node before the unknown.</param>
[NotState]
internal sealed class FrontierSearch(NavigationGraph graph, int lastMove)
{
    /// <summary>More candidates than this made no fleet faster.</summary>
    public const int MostCandidates = 12;

    private readonly List<Candidate> _found = [];
    private Reached[] _queue = new Reached[64];
    private long[] _seenIn = [];
    private long _search;

    /// <summary>The vertices that the last search reached.</summary>
    public int Effort { get; private set; }

    /// <summary>The nearest frontiers, nearest first. It goes beyond its budget of vertices only to find the first.</summary>
    public Candidate[] Nearest(int start, int budget)
    {
        _found.Clear();
        int wanted = Math.Min(MostCandidates, graph.Frontiers);
        Begin(start);
        for (int next = 0; next < Effort && _found.Count < wanted && (next < budget || _found.Count == 0); next++)
        {
            if (graph.Openings(_queue[next].Vertex) > 0)
            {
                _found.Add(new Candidate(_queue[next].Vertex, _queue[next].Distance + lastMove));
            }

            Expand(next);
        }

        return [.. _found];
    }

    /// <summary>A shortest way to a frontier.</summary>
    public Step[] Route(int start, int frontier)
    {
        int at = 0;
        for (Begin(start); _queue[at].Vertex != frontier; at++)
        {
            Expand(at);
        }

        var route = new Step[_queue[at].Distance];
        for (; at > 0; at = _queue[at].Previous)
        {
            route[_queue[at].Distance - 1] = new Step(_queue[_queue[at].Previous].Vertex, _queue[at].Side);
        }

        return route;
    }

    private void Begin(int start)
    {
        ArrayGrowth.Ensure(ref _queue, graph.Count);
        ArrayGrowth.Ensure(ref _seenIn, graph.Count);
        _queue[0] = new Reached(start, 0, 0, 0);
        _seenIn[start] = ++_search;
        Effort = 1;
    }

    private void Expand(int index)
    {
        foreach (Arc arc in graph.From(_queue[index].Vertex))
        {
            if (_seenIn[arc.To] != _search)
            {
                _seenIn[arc.To] = _search;
                _queue[Effort++] = new Reached(arc.To, _queue[index].Distance + 1, index, arc.Side);
            }
        }
    }

    /// <param name="Previous">The index in the queue of the vertex that it was reached from, by that vertex's Side.</param>
    private readonly record struct Reached(int Vertex, int Distance, int Previous, int Side);
}
