using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies;

/// <summary>
/// Collective Tree Exploration (Fraigniaud, Gąsieniec, Kowalski and Pelc, 2006) from junction marks alone: take the
/// least-used unfinished port, and with none, climb and mark the branch finished. Among tags robots do the same themselves.
/// </summary>
internal sealed class CteStrategy : ITagStrategy
{
    private readonly JunctionService _junctions;

    public CteStrategy(StrategyContext context)
    {
        _junctions = context.Junctions;
        _junctions.FinishExploredBranches();
    }

    public bool Explored => !_junctions.HasUnfinished(Map.Root);

    public bool MarksFinishedPorts => true;

    public void RestoreGrant(Agent agent, int[]? stack)
    {
        _junctions.RestoreHandOut(agent.Exit);
        agent.Take(agent.Exit, finishing: true);
    }

    public void RestoreReturn(Agent agent) => _junctions.NoteReturn(agent);

    public void Decide(IReadOnlyList<Agent> ready)
    {
        for (int i = 0; i < ready.Count; i++)
        {
            _junctions.NoteReturn(ready[i]);
        }

        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            int port = agent.CameByLoop ? Ports.None : _junctions.Spread(agent.Node);
            if (port != Ports.None)
            {
                agent.Take(port, finishing: true);
            }
            else if (!agent.IsHome)
            {
                agent.Climb(finishing: true);
            }
        }
    }
}
