using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>
/// For fleets with radio everywhere: whenever the map grows, robots are paired afresh with the frontiers near them, and
/// go there and finally home by the shortest known way, loops included. docs/frontier.md tells how the pairs are chosen.
/// </summary>
internal sealed class FrontierStrategy(StrategyContext context) : IStrategy
{
    private readonly Map _map = context.Map;

    /// <summary>Made once the root is mapped, for only then is it known whether the world is a grid.</summary>
    private TaskAllocator? _allocator;

    public int Lead => 3;

    public int AnchorOf(Agent agent)
    {
        if (_allocator is not { Graph: { Frontiers: > 0 } graph } || _allocator.AssignmentOf(agent) is not { } assignment)
        {
            return Map.None;
        }

        // An unvisited cell is no node of the map, so the cell that it was first seen from stands for it.
        return graph.NodeOf(graph.NodeOf(assignment.Frontier) == Map.None ? graph.From(assignment.Frontier)[0].To : assignment.Frontier);
    }

    public void Decide(IReadOnlyList<Agent> ready)
    {
        if (_allocator is null || !_allocator.Graph.Update(context.Agents))
        {
            _allocator = new TaskAllocator(context);
            _allocator.Graph.Update(context.Agents);
        }

        NavigationGraph graph = _allocator.Graph;
        if (graph.Frontiers > 0)
        {
            _allocator.Plan(ready);
        }

        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            int vertex = graph.VertexOf(agent.Node);
            if (graph.Frontiers == 0)
            {
                GoHome(agent, graph, vertex);
            }
            else if (_allocator.AssignmentOf(agent) is { StepsLeft: > 0 } assignment)
            {
                agent.Take(_map.PortOf(agent.Node, assignment.Advance()));
            }
            else
            {
                agent.Take(graph.NextUnexplored(vertex));
            }
        }
    }

    public void Leave(Agent agent) => _allocator?.Forget(agent);

    private void GoHome(Agent agent, NavigationGraph graph, int vertex)
    {
        foreach (Arc arc in vertex == NavigationGraph.Root ? [] : graph.From(vertex))
        {
            if (graph.Depth(arc.To) < graph.Depth(vertex))
            {
                agent.Take(_map.PortOf(agent.Node, arc.Side));
                return;
            }
        }
    }
}
