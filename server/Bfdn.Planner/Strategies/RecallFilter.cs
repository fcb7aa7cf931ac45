using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;

namespace Bfdn.Planner.Strategies;

/// <summary>Takes robots away from a strategy and walks them up the tree: all on a recall, and any that is not available.</summary>
internal sealed class RecallFilter(IStrategy inner, Func<bool> recalled)
{
    [NotState]
    private readonly List<Agent> _working = [];

    public void Decide(IReadOnlyList<Agent> ready)
    {
        bool everyone = recalled();
        _working.Clear();
        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            if (!everyone && agent.IsAvailable)
            {
                agent.Working = true;
                _working.Add(agent);
                continue;
            }

            // A robot that is already home keeps its report, to be read when work resumes.
            Leave(agent);
            if (agent.Node != Map.Root)
            {
                agent.Abandon();
                agent.Climb();
            }
        }

        if (!everyone)
        {
            inner.Decide(_working);
        }
    }

    public void Leave(Agent agent)
    {
        if (agent.Working)
        {
            agent.Working = false;
            inner.Leave(agent);
        }
    }
}
