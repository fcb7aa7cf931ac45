using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Algorithm2;

/// <summary>
/// BFDN with restricted memory and communication (§4.1): <see cref="RootPlanner"/> hands out anchors, and robots do the
/// rest with PARTITION. It need not hear of a death: the dead robot's ports stay unfinished, and so become anchors.
/// </summary>
internal sealed class BfdnStrategy(StrategyContext context) : IStrategy
{
    private readonly JunctionService _junctions = context.Junctions;

    /// <summary>Trips begun and not ended at the root. One that was abandoned counts for ever.</summary>
    private int _tripsOut;

    public RootPlanner Planner { get; } = new();

    /// <summary>With every trip ended, each port handed out has been explored by the robot that claimed it.</summary>
    public bool Explored => Planner.IsFinished || (_tripsOut == 0 && !_junctions.HasDangling(Map.Root));

    public int? WorkingDepth => Planner.Depth;

    public bool MarksFinishedPorts => true;

    public IEnumerable<Anchor> Anchors => Planner.A;

    public IEnumerable<Anchor> EligibleAnchors => Planner.Eligible;

    public void Decide(IReadOnlyList<Agent> ready)
    {
        bool anyHome = false;
        for (int i = 0; i < ready.Count; i++)
        {
            _junctions.NoteReturn(ready[i]);
            if (ready[i].IsHome)
            {
                anyHome = true;
                ReadMemory(ready[i]);
            }
        }

        // The planner stands at the root, so it reads that node's marks itself.
        if (anyHome && Planner.Depth == 0 && !_junctions.HasDangling(Map.Root))
        {
            Planner.ReadMemory(Planner.Root, _junctions.Finished(Map.Root));
        }

        Planner.Deepen();
        bool explored = Explored;
        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            if (!agent.IsHome)
            {
                Continue(agent);
            }
            else if (!explored)
            {
                Send(agent);
            }
        }
    }

    private void ReadMemory(Agent agent)
    {
        if (agent.Trip is { } trip)
        {
            agent.Trip = null;
            _tripsOut = _tripsOut - 1;
            if (trip.Report is not null)
            {
                Planner.ReadMemory(trip.Anchor, trip.Report);
            }
        }
    }

    private void Send(Agent agent)
    {
        if (Planner.Reanchor() is { } anchor && (anchor.Depth > 0 || _junctions.HasDangling(Map.Root)))
        {
            agent.Trip = new Trip(anchor);
            _tripsOut = _tripsOut + 1;
            Continue(agent);
        }
    }

    private void Continue(Agent agent)
    {
        if (agent.Trip is not { } trip)
        {
            agent.Climb();
        }
        else if (trip.Depth < trip.AnchorDepth)
        {
            agent.Take(trip.BreadthFirst());
        }
        else
        {
            DepthNext(agent, trip);
        }
    }

    private void DepthNext(Agent agent, Trip trip)
    {
        int port = agent.CameByLoop ? Ports.None : _junctions.Partition(agent.Node);
        if (port != Ports.None)
        {
            // Among tags the next that is heard of this robot is its return through the same port.
            trip.Descend();
            agent.Take(port, finishing: true);
            return;
        }

        if (trip.Depth == trip.Target)
        {
            // An anchor reached round a loop was a false child, and has no children.
            trip.Report ??= agent.CameByLoop ? [] : _junctions.Finished(agent.Node);
        }

        agent.Climb(finishing: trip.Ascend());
    }
}
