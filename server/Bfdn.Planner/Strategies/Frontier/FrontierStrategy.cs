using Bfdn.Planner.Charting;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>
/// For fleets with radio everywhere: whenever the chart grows, robots are paired afresh with the frontiers near them, and
/// go there and finally home by the shortest known way, loops included. docs/frontier.md tells how the pairs are chosen.
/// </summary>
internal sealed class FrontierStrategy(StrategyContext context) : IStrategy
{
    private readonly Chart _chart = context.Chart;

    /// <summary>Made once the root is charted, for only then is it known whether the world is a grid.</summary>
    private Dispatcher? _dispatcher;

    public int AnchorOf(Agent agent)
    {
        if (_dispatcher is not { Roads: { Frontiers: > 0 } roads } || _dispatcher.ErrandOf(agent) is not { } errand)
        {
            return Chart.None;
        }

        // An unvisited cell is no node of the chart, so the cell that it was first seen from stands for it.
        return roads.NodeOf(roads.NodeOf(errand.Frontier) == Chart.None ? roads.From(errand.Frontier)[0].To : errand.Frontier);
    }

    public void Decide(IReadOnlyList<Agent> ready)
    {
        if (_dispatcher is null || !_dispatcher.Roads.Update(context.Agents))
        {
            _dispatcher = new Dispatcher(context);
            _dispatcher.Roads.Update(context.Agents);
        }

        Roads roads = _dispatcher.Roads;
        if (roads.Frontiers > 0)
        {
            _dispatcher.Plan(ready);
        }

        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            int place = roads.PlaceOf(agent.Node);
            if (roads.Frontiers == 0)
            {
                GoHome(agent, roads, place);
            }
            else if (_dispatcher.ErrandOf(agent) is { StepsLeft: > 0 } errand)
            {
                agent.Take(_chart.PortOf(agent.Node, errand.Advance()));
            }
            else
            {
                agent.Take(roads.NextUnexplored(place));
            }
        }
    }

    public void Leave(Agent agent) => _dispatcher?.Forget(agent);

    private void GoHome(Agent agent, Roads roads, int place)
    {
        foreach (Road road in place == Roads.Home ? [] : roads.From(place))
        {
            if (roads.Depth(road.To) < roads.Depth(place))
            {
                agent.Take(_chart.PortOf(agent.Node, road.Side));
                return;
            }
        }
    }
}
