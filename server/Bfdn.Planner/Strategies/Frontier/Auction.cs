using static Bfdn.Planner.Strategies.Frontier.Weights;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Pairs robots with frontiers, the cheapest pair first. Each pair raises the cost of the frontiers near it.</summary>
internal sealed class Auction(NavigationGraph graph, GainEstimator? gains)
{
    /// <summary>A rival this far away is as good as none.</summary>
    private const int FarAway = 60;

    /// <summary>The distance at which a robot counts for half in <see cref="Weights.Neighbours"/>.</summary>
    private const float Nearby = 4;

    /// <summary>How often groups may be queued again because their price rose. It binds only in fleets of hundreds.</summary>
    private const int MostRequeues = 4096;

    [NotState]
    private readonly List<int> _vertices = [];
    private readonly PriorityQueue<int, (float Cost, int RobotGroup)> _queue = new();

    [NotState]
    private Target[] _targets = new Target[64];

    [NotState]
    private int[] _targetAt = [];

    [NotState]
    private Weights _weights;

    public void Run(List<RobotGroup> groups)
    {
        ListTargets(groups);
        SetPrices(groups.Sum(group => group.Robots.Count));

        // Costs only rise, so a group whose cost is what it was when it was queued is the cheapest.
        for (int i = 0; i < groups.Count; i++)
        {
            _queue.Enqueue(i, (Cheapest(groups[i]).Cost, i));
        }

        for (int requeues = 0; _queue.TryDequeue(out int i, out var queued);)
        {
            RobotGroup group = groups[i];
            (float cost, int vertex) = Cheapest(group);
            if (cost <= queued.Cost || ++requeues > MostRequeues)
            {
                Award(group, vertex);
            }

            if (group.Won.Count < group.Robots.Count)
            {
                _queue.Enqueue(i, (cost, i));
            }
        }
    }

    private void ListTargets(List<RobotGroup> groups)
    {
        _vertices.Clear();
        ArrayGrowth.Ensure(ref _targetAt, graph.Count);
        foreach (RobotGroup group in groups)
        {
            foreach ((int vertex, int distance, _) in group.Candidates)
            {
                if (graph.Openings(vertex) == 0)
                {
                    continue;
                }

                if (_targetAt[vertex] >= _vertices.Count || _vertices[_targetAt[vertex]] != vertex)
                {
                    ArrayGrowth.Ensure(ref _targets, _vertices.Count + 1);
                    _targets[_vertices.Count] = new Target { Nearest = FarAway, Second = FarAway, Region = _vertices.Count };
                    _targetAt[vertex] = _vertices.Count;
                    _vertices.Add(vertex);
                }

                ref Target target = ref _targets[_targetAt[vertex]];
                target.Second = Math.Min(target.Second, group.Robots.Count > 1 ? distance : Math.Max(target.Nearest, distance));
                target.Nearest = Math.Min(target.Nearest, distance);
            }
        }
    }

    private void SetPrices(int robots)
    {
        Weights w = _weights = new Weights(gains is null ? null : Math.Min(1, robots / (float)graph.Frontiers));
        gains?.Estimate(_vertices);
        for (int i = 0; gains is not null && i < _vertices.Count; i++)
        {
            FrontierGain estimate = gains.GainOf(i);

            // A sweep can overshoot, and the cell itself is always there to be seen.
            float share = Math.Max(0.5f, estimate.Share);
            float gain = (w.Depth * graph.Depth(_vertices[i])) + (w.LogShare * Log2(share)) + (w.RootShare * MathF.Sqrt(share))
                + (w.Region * Log2(estimate.RegionSize)) + (estimate.IsOnlyWayIn ? w.OnlyWayIn : 0)
                + (estimate.OnOuterWall ? w.OuterWall : 0);
            _targets[i].Price = (w.WaysOn * estimate.WaysOn) + (w.WaysIn * graph.From(_vertices[i]).Length) - gain;
            _targets[i].Region = estimate.Region;
        }
    }

    private (float Cost, int Vertex) Cheapest(RobotGroup group)
    {
        (float Cost, int Vertex) best = (float.MaxValue, 0);
        foreach (Candidate candidate in group.Committed is { } committed ? [committed] : group.Candidates.AsSpan())
        {
            float cost = Cost(group, candidate);
            best = cost < best.Cost ? (cost, candidate.Vertex) : best;
        }

        return best;
    }

    private float Cost(RobotGroup group, Candidate candidate)
    {
        ref readonly Weights w = ref _weights;
        ref Target target = ref _targets[_targetAt[candidate.Vertex]];
        int rival = candidate.Distance <= target.Nearest ? target.Second : target.Nearest;
        int backtrack = Math.Max(0, candidate.Distance - graph.Depth(candidate.Vertex) + graph.Depth(group.Vertex));
        int crowd = target.Robots / graph.Openings(candidate.Vertex);
        float delay = w.LogDelay * Log2(1 + (candidate.Delay / (1 + candidate.Distance)));
        return target.Price + delay + (w.Distance * candidate.Distance) + (w.LogDistance * Log2(1 + candidate.Distance))
            + (w.Backtrack * Log2(2 + backtrack)) - (w.Rival * Log2(1 + rival))
            + (w.RegionCrowd * Log2(1 + _targets[target.Region].InRegion)) + (crowd == 0 ? 0 : w.Taken + (w.Crowd * Log2(crowd)));
    }

    private void Award(RobotGroup group, int vertex)
    {
        group.Won.Add(vertex);
        _targets[_targetAt[vertex]].Robots++;
        _targets[_targets[_targetAt[vertex]].Region].InRegion++;
        foreach (Candidate candidate in group.Candidates)
        {
            if (graph.Openings(candidate.Vertex) > 0)
            {
                _targets[_targetAt[candidate.Vertex]].Price += _weights.Neighbours * Nearby / (Nearby + candidate.Distance);
            }
        }
    }

    private struct Target
    {
        /// <summary>The part of the cost that is the same for every robot.</summary>
        public float Price;

        /// <summary>The distances of the two nearest robots.</summary>
        public int Nearest;
        public int Second;

        /// <summary>Robots that have won it.</summary>
        public int Robots;

        /// <summary>The target whose <see cref="InRegion"/> counts the robots that have won any frontier of its region.</summary>
        public int Region;
        public int InRegion;
    }
}
