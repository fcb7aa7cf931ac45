using Bfdn.Planner.Charting;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Frontier;

/// <summary>Sends each robot to the nearest unexplored port that no other is heading for, and home by the shortest way.</summary>
internal sealed class FrontierStrategy(StrategyContext context) : IStrategy
{
    private readonly Chart _chart = context.Chart;
    private readonly HashSet<(int Node, int Port)> _claimed = [];

    public void Decide(IReadOnlyList<Agent> ready)
    {
        _claimed.Clear();
        foreach (Agent agent in ready)
        {
            agent.Take(FirstPort(agent.Node));
        }
    }

    private int FirstPort(int start)
    {
        Dictionary<int, int> firstPort = new() { [start] = Ports.None };
        Queue<int> queue = new([start]);
        int shared = Ports.None;
        while (queue.TryDequeue(out int node))
        {
            if (_chart.IsComplete && node == Chart.Root)
            {
                return firstPort[node];
            }

            for (int port = 1; port <= _chart.Degree(node); port++)
            {
                (int far, int first) = (_chart.Neighbour(node, port), node == start ? port : firstPort[node]);
                if (far == Chart.Unexplored)
                {
                    if (_claimed.Add((node, port)))
                    {
                        return first;
                    }

                    shared = shared == Ports.None ? first : shared;
                }
                else if (far >= 0 && firstPort.TryAdd(far, first))
                {
                    queue.Enqueue(far);
                }
            }
        }

        return shared;
    }
}
