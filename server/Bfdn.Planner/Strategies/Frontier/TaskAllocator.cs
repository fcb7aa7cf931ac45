using Bfdn.Planner.Agents;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Keeps an <see cref="Assignment"/> for each robot. It lasts as long as its <see cref="Graph"/> does.</summary>
internal sealed class TaskAllocator
{
    /// <summary>The vertices that a whole fleet may search in a round, and the limits on one robot's part.</summary>
    private const int FleetBudget = 65_536, MostBudget = 1024, LeastBudget = 64;

    private readonly StrategyContext _context;
    private readonly FrontierSearch _search;
    private readonly TimedSearch _timedSearch;
    private readonly Auction _auction;
    private readonly int _lastMove;
    private Assignment?[] _assignments = [];

    // Scratch for one decision.
    [NotState]
    private readonly List<Agent> _asking = [];

    [NotState]
    private readonly List<RobotGroup> _groups = [];

    [NotState]
    private readonly Dictionary<int, int> _groupAt = [];

    public TaskAllocator(StrategyContext context)
    {
        _context = context;
        _lastMove = context.Map.OnGrid ? 0 : 1;
        Graph = new NavigationGraph(context.Map);
        _search = new FrontierSearch(Graph, _lastMove);
        _timedSearch = new TimedSearch(Graph, context.Agents);
        _auction = new Auction(Graph, context.Map.OnGrid ? new GainEstimator(context.Map, Graph) : null);
    }

    public NavigationGraph Graph { get; }

    public Assignment? AssignmentOf(Agent agent) => agent.Index < _assignments.Length ? _assignments[agent.Index] : null;

    public void Forget(Agent agent)
    {
        ArrayGrowth.Ensure(ref _assignments, agent.Index + 1);
        _assignments[agent.Index] = null;
    }

    /// <summary>Sees that each of these robots has an assignment that holds. There must be a frontier.</summary>
    public void Plan(IReadOnlyList<Agent> ready)
    {
        _asking.Clear();
        for (int i = 0; i < ready.Count; i++)
        {
            if (AssignmentOf(ready[i])?.Holds(Graph.VertexOf(ready[i].Node), Graph) != true)
            {
                Forget(ready[i]);
                _asking.Add(ready[i]);
            }
        }

        if (_asking.Count > 0)
        {
            FormGroups();
            _auction.Run(_groups);
            _groups.ForEach(HandOut);
        }
    }

    private void FormGroups()
    {
        _groups.Clear();
        _groupAt.Clear();
        foreach (Agent agent in _asking)
        {
            int vertex = Graph.VertexOf(agent.Node);
            if (_groupAt.TryAdd(vertex, _groups.Count))
            {
                _groups.Add(new RobotGroup(vertex));
            }

            _groups[_groupAt[vertex]].Robots.Add(agent);
        }

        int asking = _groups.Count;
        for (int index = 0; index < _assignments.Length; index++)
        {
            if (_assignments[index] is { } assignment && Graph.Openings(assignment.Frontier) > 0)
            {
                Agent agent = _context.Agents[index];
                var committed = new Candidate(assignment.Frontier, assignment.StepsLeft + _lastMove);
                _groups.Add(new RobotGroup(Graph.VertexOf(agent.Node))
                {
                    Robots =
                    { agent },
                    Candidates = assignment.Candidates,
                    Committed = committed
                });
                if (assignment.StepsLeft == 0 && _groupAt.TryGetValue(assignment.Frontier, out int there))
                {
                    _groups[there].GoneAhead++;
                }
            }
        }

        int budget = Math.Clamp(FleetBudget / _context.Agents.Count, LeastBudget, MostBudget);
        for (int i = 0; i < asking; i++)
        {
            RobotGroup group = _groups[i];

            // Depth-next: off a grid nothing tells one port from another, so none is better than one at hand.
            bool atHand = Graph.Openings(group.Vertex) >= group.Robots.Count + group.GoneAhead;
            if (!atHand && group.Robots[0].Heading is { } heading)
            {
                group.Candidates = _timedSearch.Nearest(group.Vertex, heading, budget);
                group.LeastSteps = _timedSearch.Effort / budget;
                continue;
            }

            group.Candidates = atHand ? [new Candidate(group.Vertex, _lastMove)] : _search.Nearest(group.Vertex, budget);
            group.LeastSteps = atHand ? 0 : _search.Effort / budget;
        }
    }

    private void HandOut(RobotGroup group)
    {
        if (group.Committed is not null)
        {
            return;
        }

        foreach (Candidate candidate in group.Candidates)
        {
            Step[]? route = null;
            for (int i = 0; i < group.Robots.Count; i++)
            {
                if (group.Won[i] == candidate.Vertex)
                {
                    route ??= group.Robots[0].Heading is { } heading
                        ? _timedSearch.Route(group.Vertex, heading, candidate.Vertex)
                        : _search.Route(group.Vertex, candidate.Vertex);
                    _assignments[group.Robots[i].Index] =
                        new Assignment(candidate.Vertex, route, group.Candidates, Graph.Version, group.LeastSteps);
                }
            }
        }
    }
}
