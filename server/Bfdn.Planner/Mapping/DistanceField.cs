using Bfdn.Protocol;

namespace Bfdn.Planner.Mapping;

/// <summary>The distance over mapped edges to the nearest of some goals, searched only as far as it is asked for.</summary>
internal sealed class DistanceField
{
    private readonly Map _map;
    private readonly Func<int, bool> _isOpen;
    private readonly Dictionary<int, int> _distances = [];
    private readonly Queue<int> _rim = [];

    /// <param name="isOpen">Whether a node may be entered.</param>
    public DistanceField(Map map, IEnumerable<int> goals, Func<int, bool> isOpen)
    {
        _map = map;
        _isOpen = isOpen;
        foreach (int goal in goals)
        {
            Label(goal, 0);
        }
    }

    /// <summary>Null where no goal can be reached.</summary>
    public int? From(int node)
    {
        while (!_distances.ContainsKey(node) && _rim.TryDequeue(out int near))
        {
            for (int port = 1; port <= _map.Degree(near); port++)
            {
                Label(_map.Neighbour(near, port), _distances[near] + 1);
            }
        }

        return _distances.TryGetValue(node, out int distance) ? distance : null;
    }

    /// <summary>A port that leads nearer to a goal, or <see cref="Ports.None"/>.</summary>
    public int Downhill(int node)
    {
        int? nearer = From(node) - 1;
        for (int port = 1; nearer >= 0 && port <= _map.Degree(node); port++)
        {
            if (_distances.TryGetValue(_map.Neighbour(node, port), out int distance) && distance == nearer)
            {
                return port;
            }
        }

        return Ports.None;
    }

    /// <summary>
    /// A port for a robot that has to enter a goal. A robot that cannot look again reads the walls only when it arrives, so
    /// from a goal it steps out, to come back.
    /// </summary>
    public int TowardsEntering(int node) => From(node) != 0
        ? Downhill(node)
        : Enumerable.Range(1, _map.Degree(node)).FirstOrDefault(port => _map.Neighbour(node, port) is >= 0 and var far && _isOpen(far));

    private void Label(int node, int distance)
    {
        if (node >= 0 && !_distances.ContainsKey(node) && _isOpen(node))
        {
            _distances.Add(node, distance);
            _rim.Enqueue(node);
        }
    }
}
