using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Objectives;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Pairs robots with the unvisited cells that a goal mission needs, the cheapest pair first. Costs are in moves.</summary>
[NotState]
internal sealed class GoalAllocator(Map map, GoalObjective objective)
{
    /// <summary>The cost of each move by which the best path through a cell is longer than the best of all.</summary>
    private const float SlackWhileSearching = 0.25f, SlackWhileProving = 2;

    /// <summary>The cost of each robot that has been sent to the same cell.</summary>
    private const float Taken = 10;

    /// <summary>Until the goal is reached: the gain of each side that may lead on to another unvisited cell.</summary>
    private const float WayOn = 1;

    /// <summary>Until the goal is reached: the cost of a cell that is no nearer to it than any visited neighbour.</summary>
    private const float LeadsAway = 3;

    /// <summary>
    /// The cost of each cell of straight line to where the robots are bound: the goal, where it only breaks ties, and then the root.
    /// </summary>
    private const float BeelineToGoal = 0.01f, BeelineToRoot = 0.3f;

    /// <summary>The cost of a cell that a best path would enter only to turn back. It is a last resort.</summary>
    private const float TurnsBack = 1000;

    /// <summary>The nodes that a whole fleet may search in a round, and the least that one robot may.</summary>
    private const int FleetBudget = 16_384, LeastBudget = 256;

    private readonly Dictionary<(int X, int Y), Target?> _targets = [];
    private long[] _seenIn = [];
    private long _search;

    /// <summary>A route for each robot that can reach a cell worth entering.</summary>
    /// <param name="robots">Each with the node that it starts from.</param>
    /// <param name="taken">The cells that other robots are entering.</param>
    public IEnumerable<(Agent Robot, Step[] Route)> Allocate(List<(Agent Robot, int Node)> robots, List<(int X, int Y)> taken)
    {
        _targets.Clear();
        int budget = Math.Max(LeastBudget, FleetBudget / Math.Max(16, robots.Count));
        List<Group> groups = [.. robots.GroupBy(each => each.Node, each => each.Robot).Select(group => Search(group.Key, group, budget))];
        taken.Select(TargetAt).OfType<Target>().ToList().ForEach(target => target.Cost += Taken);

        // Costs only rise, so a group whose best offer is unchanged when its turn comes is the cheapest of all.
        PriorityQueue<Group, (float Cost, int Robot)> turns = new();
        groups.FindAll(group => group.Offers.Count > 0).ForEach(group => turns.Enqueue(group, (float.MinValue, group.Robots.Peek().Index)));
        while (turns.TryDequeue(out Group? group, out (float Cost, int Robot) turn))
        {
            Offer best = group.Offers.MinBy(offer => offer.Cost);
            if (best.Cost <= turn.Cost)
            {
                best.Target.Cost += Taken;
                yield return (group.Robots.Dequeue(), group.RouteTo(best));
            }

            if (group.Robots.Count > 0)
            {
                turns.Enqueue(group, (best.Cost, group.Robots.Peek().Index));
            }
        }
    }

    private static float Beeline((int X, int Y) from, (float X, float Y) to) =>
        MathF.Sqrt(((from.X - to.X) * (from.X - to.X)) + ((from.Y - to.Y) * (from.Y - to.Y)));

    /// <summary>Breadth first over the visited cells. It goes beyond its budget only to find a first cell that leads on.</summary>
    private Group Search(int start, IEnumerable<Agent> robots, int budget)
    {
        var group = new Group(new Queue<Agent>(robots), [new Reached(start, 0, 0, 0)], []);
        ArrayGrowth.Ensure(ref _seenIn, map.Count);
        _seenIn[start] = ++_search;
        bool found = false;
        for (int next = 0; next < group.Tree.Count && (next < budget || !found); next++)
        {
            (int node, int moves, _, _) = group.Tree[next];
            for (int side = 0; side < Ports.GridDegree; side++)
            {
                int far = map.Across(node, side).Neighbour;
                if (far >= 0 && _seenIn[far] != _search)
                {
                    _seenIn[far] = _search;
                    group.Tree.Add(new Reached(far, moves + 1, next, side));
                }
                else if (far == Map.Unexplored && TargetAt(new CellSide(map.Cell(node), side).Beyond) is { } target)
                {
                    group.Offers.Add(new Offer(target, moves + 1, next, side));
                    found |= target.Cost < TurnsBack;
                }
            }
        }

        return group;
    }

    /// <summary>Null for a cell that is not worth entering.</summary>
    private Target? TargetAt((int X, int Y) cell)
    {
        if (!_targets.TryGetValue(cell, out Target? target))
        {
            _targets[cell] = target = objective.IsWorthEntering(cell) ? new Target { Cost = CostOf(cell) } : null;
        }

        return target;
    }

    private float CostOf((int X, int Y) cell)
    {
        GoalMaze maze = objective.Maze;
        if (!maze.Grid.Contains(cell))
        {
            return 0;
        }

        int index = maze.Grid.IndexOf(cell);
        int slack = maze.FromRoot.From(index) + maze.ToGoal.From(index) - maze.ShortestPossible;
        int[] neighbours = [.. maze.Grid.Neighbours(index)];
        int[] visited = Array.FindAll(neighbours, maze.IsVisited);
        bool towardsGoal = Array.Exists(visited, beside => maze.ToGoal.From(beside) > maze.ToGoal.From(index));
        if (maze.ShortestKnown == FloodFill.NoWay)
        {
            return maze.ToGoal.From(index) + (SlackWhileSearching * slack) + (towardsGoal ? 0 : LeadsAway)
                - (WayOn * (neighbours.Length - visited.Length)) + (BeelineToGoal * Beeline(cell, maze.GoalCentre));
        }

        bool towardsRoot = Array.Exists(visited, beside => maze.FromRoot.From(beside) > maze.FromRoot.From(index));
        return (SlackWhileProving * slack) + (towardsGoal || towardsRoot ? 0 : TurnsBack) + (BeelineToRoot * Beeline(cell, (0, 0)));
    }

    /// <param name="Previous">The index in the tree of the node that it was reached from, by that node's Side.</param>
    private readonly record struct Reached(int Node, int Moves, int Previous, int Side);

    /// <param name="From">The index in the tree of the node that the cell is entered from, by that node's Side.</param>
    private readonly record struct Offer(Target Target, int Moves, int From, int Side)
    {
        public float Cost => Moves + Target.Cost;
    }

    private sealed class Target
    {
        public float Cost { get; set; }
    }

    /// <summary>The robots in one node, the tree of their search, and the cells that it found.</summary>
    private sealed record Group(Queue<Agent> Robots, List<Reached> Tree, List<Offer> Offers)
    {
        public Step[] RouteTo(Offer offer)
        {
            var route = new Step[offer.Moves];
            route[^1] = new Step(Tree[offer.From].Node, offer.Side);
            for (int at = offer.From; at > 0; at = Tree[at].Previous)
            {
                route[Tree[at].Moves - 1] = new Step(Tree[Tree[at].Previous].Node, Tree[at].Side);
            }

            return route;
        }
    }
}
