using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;

namespace Bfdn.Planner.Strategies.Algorithm2;

/// <summary>
/// BFDN with restricted memory and communication (§4.1): <see cref="RootPlanner"/> hands out anchors, and robots do the
/// rest with PARTITION. It need not hear of a death: the dead robot's ports stay unfinished, and so become anchors.
/// </summary>
internal sealed class BfdnStrategy : ITagStrategy
{
    private readonly Map _map;
    private readonly JunctionService _junctions;

    /// <summary>It was started in mid-mission, so robots may be at work below ports that nobody has claimed.</summary>
    private readonly bool _startedLate;

    /// <summary>The robots that were away when it started, and have not been seen since.</summary>
    private readonly HashSet<Agent> _foundAway;

    /// <summary>Trips begun and not ended at the root. One that was abandoned counts for ever.</summary>
    private int _tripsOut;

    public BfdnStrategy(StrategyContext context)
    {
        _map = context.Map;
        _junctions = context.Junctions;
        _foundAway = [.. context.Agents.Where(agent => !agent.IsHome)];
        _startedLate = _map.Count > 1 || _foundAway.Count > 0;
        _tripsOut = _startedLate ? 1 : 0;
        Planner = _startedLate ? new RootPlanner(FirstAnchors(_junctions.FinishExploredBranches())) : new RootPlanner();
    }

    public RootPlanner Planner { get; }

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

        if (anyHome)
        {
            ReadRoot();
        }

        Planner.Deepen();
        bool explored = Explored;
        for (int i = 0; i < ready.Count; i++)
        {
            Agent agent = ready[i];
            if (_foundAway.Count > 0 && _foundAway.Remove(agent) && !agent.IsHome)
            {
                agent.Trip = Trip.From(_map.Depth(agent.Node) + 1);
                _tripsOut++;
            }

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

    public void RestoreGrant(Agent agent, int[]? stack)
    {
        _tripsOut++;
        agent.Trip = Trip.From(0);
        if (stack is null)
        {
            _junctions.RestoreHandOut(agent.Exit);
            agent.Take(agent.Exit, finishing: true);
            return;
        }

        // The depth advances only with a grant below it. Until then no robot can have spoiled a report from this depth.
        if (stack.Length > Planner.Depth)
        {
            ReadRoot();
            Planner.Deepen();
        }

        // A report that was read late the first time may have finished this anchor already. Its robot's report is not needed.
        if (Planner.A.Find(anchor => anchor.Port == stack[^1] && anchor.Stack().SequenceEqual(stack)) is { } known)
        {
            agent.Trip = new Trip(known);
        }
    }

    public void RestoreReturn(Agent agent)
    {
        _junctions.NoteReturn(agent);
        ReadMemory(agent);
    }

    /// <summary>The unfinished nodes at the least depth where an edge dangles.</summary>
    private List<Anchor> FirstAnchors(HashSet<int> unfinished)
    {
        List<(int Node, Anchor Anchor)> level = unfinished.Count == 0 ? [] : [(Map.Root, new Anchor(null, Ports.None))];
        while (level.Count > 0 && !level.Exists(entry => _map.Dangling(entry.Node).Any()))
        {
            level =
            [
                .. from entry in level
                   from port in Enumerable.Range(1, _map.Degree(entry.Node))
                   let child = _map.Neighbour(entry.Node, port)
                   where unfinished.Contains(child) && _map.Parent(child) == entry.Node
                   select (child, new Anchor(entry.Anchor, port)),
            ];
        }

        return [.. level.Select(entry => entry.Anchor)];
    }

    /// <summary>The planner stands at the root, so it reads that node's marks itself.</summary>
    private void ReadRoot()
    {
        if (Planner is { Depth: 0, A: [var root] } && !_junctions.HasDangling(Map.Root))
        {
            Planner.ReadMemory(root, _junctions.Finished(Map.Root));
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

        // After a late start another robot may still be below a port of its own, so the marks decide and not the claim.
        bool own = trip.Ascend();
        agent.Climb(finishing: _startedLate && !agent.CameByLoop ? !_junctions.HasUnfinished(agent.Node) : own);
    }
}
