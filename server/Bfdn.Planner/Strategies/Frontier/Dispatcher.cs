using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Keeps an <see cref="Errand"/> for each robot. It lasts as long as its <see cref="Roads"/> do.</summary>
internal sealed class Dispatcher
{
    /// <summary>The places that a whole fleet may search in a round, and the limits on one robot's part.</summary>
    private const int FleetBudget = 65_536, MostBudget = 1024, LeastBudget = 64;

    private readonly StrategyContext _context;
    private readonly RoadSearch _search;
    private readonly Auction _auction;
    private readonly int _lastMove;
    private Errand?[] _errands = [];

    // Scratch for one decision.
    private readonly List<Agent> _asking = [];
    private readonly List<Squad> _squads = [];
    private readonly Dictionary<int, int> _squadAt = [];

    public Dispatcher(StrategyContext context)
    {
        (_context, _lastMove) = (context, context.Chart.OnGrid ? 0 : 1);
        Roads = new Roads(context.Chart);
        _search = new RoadSearch(Roads, _lastMove);
        _auction = new Auction(Roads, context.Chart.OnGrid ? new Hinterland(context.Chart, Roads) : null);
    }

    public Roads Roads { get; }

    public Errand? ErrandOf(Agent agent) => agent.Index < _errands.Length ? _errands[agent.Index] : null;

    public void Forget(Agent agent)
    {
        Growth.Ensure(ref _errands, agent.Index + 1);
        _errands[agent.Index] = null;
    }

    /// <summary>Sees that each of these robots has an errand that holds. There must be a frontier.</summary>
    public void Plan(IReadOnlyList<Agent> ready)
    {
        _asking.Clear();
        for (int i = 0; i < ready.Count; i++)
        {
            if (ErrandOf(ready[i])?.Holds(Roads.PlaceOf(ready[i].Node), Roads) != true)
            {
                Forget(ready[i]);
                _asking.Add(ready[i]);
            }
        }

        if (_asking.Count > 0)
        {
            FormSquads();
            _auction.Run(_squads);
            _squads.ForEach(HandOut);
        }
    }

    private void FormSquads()
    {
        _squads.Clear();
        _squadAt.Clear();
        foreach (Agent agent in _asking)
        {
            int place = Roads.PlaceOf(agent.Node);
            if (_squadAt.TryAdd(place, _squads.Count))
            {
                _squads.Add(new Squad(place));
            }

            _squads[_squadAt[place]].Robots.Add(agent);
        }

        int asking = _squads.Count;
        for (int index = 0; index < _errands.Length; index++)
        {
            if (_errands[index] is { } errand && Roads.Openings(errand.Frontier) > 0)
            {
                Agent agent = _context.Agents[index];
                var bound = new Choice(errand.Frontier, errand.StepsLeft + _lastMove);
                _squads.Add(new Squad(Roads.PlaceOf(agent.Node)) { Robots = { agent }, Choices = errand.Choices, Bound = bound });
                if (errand.StepsLeft == 0 && _squadAt.TryGetValue(errand.Frontier, out int there))
                {
                    _squads[there].GoneAhead++;
                }
            }
        }

        int budget = Math.Clamp(FleetBudget / _context.Agents.Count, LeastBudget, MostBudget);
        for (int i = 0; i < asking; i++)
        {
            Squad squad = _squads[i];

            // Depth-next: off a grid nothing tells one port from another, so none is better than one at hand.
            bool atHand = Roads.Openings(squad.Place) >= squad.Robots.Count + squad.GoneAhead;
            squad.Choices = atHand ? [new Choice(squad.Place, _lastMove)] : _search.Nearest(squad.Place, budget);
            squad.LeastSteps = atHand ? 0 : _search.Effort / budget;
        }
    }

    private void HandOut(Squad squad)
    {
        if (squad.Bound is not null)
        {
            return;
        }

        foreach (Choice choice in squad.Choices)
        {
            Step[]? route = null;
            for (int i = 0; i < squad.Robots.Count; i++)
            {
                if (squad.Won[i] == choice.Place)
                {
                    route ??= _search.Route(squad.Place, choice.Place);
                    _errands[squad.Robots[i].Index] =
                        new Errand(choice.Place, route, squad.Choices, Roads.Version, squad.LeastSteps);
                }
            }
        }
    }
}
