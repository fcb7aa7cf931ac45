using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>
/// The frontier strategy of a goal mission. Robots go only to unvisited cells through which a path could be shorter than the
/// best that is known, and with none left go home by the shortest known way. <see cref="GoalAllocator"/> chooses the cells.
/// </summary>
internal sealed class GoalStrategy(StrategyContext context, GoalObjective objective) : IObjectiveStrategy
{
    private readonly Map _map = context.Map;
    private readonly GoalAllocator _allocator = new(context.Map, objective);

    /// <summary>By robot, the rest of its way to an unvisited cell.</summary>
    private readonly Dictionary<Agent, Queue<Step>> _routes = [];

    /// <summary>
    /// The nodes that the map had when the routes were planned. They hold until it grows, so no robot can be sent to and fro
    /// for ever: every route ends in something new.
    /// </summary>
    private int _plannedFor;

    public int Lead => 3;

    public int AnchorOf(Agent agent) =>
        _routes.TryGetValue(agent, out Queue<Step>? route) && route.Count > 0 ? route.Last().From : Map.None;

    public void Decide(IReadOnlyList<Agent> ready)
    {
        if (objective.IsMapped)
        {
            _routes.Clear();
        }
        else if (ready.Count > 0 && (_plannedFor != _map.Count || !ready.All(IsOnRoute)))
        {
            Plan();
        }

        foreach (Agent agent in ready)
        {
            if (_routes.TryGetValue(agent, out Queue<Step>? route) && route.TryDequeue(out Step step))
            {
                agent.Take(_map.PortOf(agent.Node, step.Side));
            }
            else if (agent.Node != Map.Root)
            {
                agent.Take(_map.PortOf(agent.Node, objective.Maze.SideTowardsRoot(agent.Node)));
            }
        }
    }

    public void Leave(Agent agent) => _routes.Remove(agent);

    private bool IsOnRoute(Agent agent) =>
        _routes.TryGetValue(agent, out Queue<Step>? route) && route.TryPeek(out Step step) && step.From == agent.Node;

    /// <summary>A robot in a move is planned from where that ends. If that is an unvisited cell, it has taken the cell.</summary>
    private void Plan()
    {
        _plannedFor = _map.Count;
        _routes.Clear();
        List<(Agent Robot, int Node)> free = [];
        List<(int X, int Y)> taken = [];
        foreach (Agent agent in context.Agents.Where(agent => agent.Working))
        {
            int node = agent.Exit == Ports.None ? agent.Node : _map.Neighbour(agent.Node, agent.Exit);
            if (node >= 0)
            {
                free.Add((agent, node));
            }
            else
            {
                taken.Add(_map.CellBeyond(agent.Node, agent.Exit));
            }
        }

        foreach ((Agent robot, Step[] route) in _allocator.Allocate(free, taken))
        {
            _routes[robot] = new Queue<Step>(route);
        }
    }
}
