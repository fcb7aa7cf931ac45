namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>A frontier that a robot could go to.</summary>
/// <param name="Distance">The moves until it sees something new there.</param>
internal readonly record struct Choice(int Place, int Distance);

/// <summary>A move of a route: from a place, by one of its sides.</summary>
internal readonly record struct Step(int From, int Side);

/// <summary>Breadth-first search over the open <see cref="Roads"/>.</summary>
/// <param name="lastMove">What a frontier adds to the way there: 1 off a grid, where it is the node before the unknown.</param>
internal sealed class RoadSearch(Roads roads, int lastMove)
{
    /// <summary>More choices than this made no fleet faster.</summary>
    public const int MostChoices = 12;

    private readonly List<Choice> _found = [];
    private Reached[] _queue = new Reached[64];
    private long[] _seenIn = [];
    private long _search;

    /// <summary>The places that the last search reached.</summary>
    public int Effort { get; private set; }

    /// <summary>The nearest frontiers, nearest first. It goes beyond its budget of places only to find the first.</summary>
    public Choice[] Nearest(int start, int budget)
    {
        _found.Clear();
        int wanted = Math.Min(MostChoices, roads.Frontiers);
        Begin(start);
        for (int next = 0; next < Effort && _found.Count < wanted && (next < budget || _found.Count == 0); next++)
        {
            if (roads.Openings(_queue[next].Place) > 0)
            {
                _found.Add(new Choice(_queue[next].Place, _queue[next].Distance + lastMove));
            }

            Expand(next);
        }

        return [.. _found];
    }

    /// <summary>A shortest way to a frontier.</summary>
    public Step[] Route(int start, int frontier)
    {
        int at = 0;
        for (Begin(start); _queue[at].Place != frontier; at++)
        {
            Expand(at);
        }

        var route = new Step[_queue[at].Distance];
        for (; at > 0; at = _queue[at].Previous)
        {
            route[_queue[at].Distance - 1] = new Step(_queue[_queue[at].Previous].Place, _queue[at].Side);
        }

        return route;
    }

    private void Begin(int start)
    {
        Growth.Ensure(ref _queue, roads.Count);
        Growth.Ensure(ref _seenIn, roads.Count);
        (_queue[0], _seenIn[start], Effort) = (new Reached(start, 0, 0, 0), ++_search, 1);
    }

    private void Expand(int index)
    {
        foreach (Road road in roads.From(_queue[index].Place))
        {
            if (_seenIn[road.To] != _search)
            {
                _seenIn[road.To] = _search;
                _queue[Effort++] = new Reached(road.To, _queue[index].Distance + 1, index, road.Side);
            }
        }
    }

    /// <param name="Previous">The index in the queue of the place that it was reached from, by that place's Side.</param>
    private readonly record struct Reached(int Place, int Distance, int Previous, int Side);
}
