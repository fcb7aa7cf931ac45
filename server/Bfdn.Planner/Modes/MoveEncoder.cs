using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>Puts an agent's move into the terms of its robot's stack.</summary>
internal sealed class MoveEncoder(Map map)
{
    private readonly Reply _go = new() { Kind = ReplyKind.Go };
    private byte[] _stack = [];

    /// <summary>Why the robot could not hold the order that comes with its move.</summary>
    public static Overflow OrderOverflow(Session session) => NewStack(session.Agent) switch
    {
        null => Overflow.None,

        // The last port may lie one beyond the stack, for it can turn out to be a loop.
        var stack when stack.Length > session.MaxDepth + 1 => Overflow.TooDeep,
        var stack when stack.Max() > session.MaxDegree => Overflow.TooWide,
        _ => Overflow.None,
    };

    /// <summary>Null if the robot is cut off from the root and its stack is full.</summary>
    public Reply? For(Session session)
    {
        Agent agent = session.Agent;
        _go.Stack = null;
        _go.Finished = null;
        if (session.BackingOut)
        {
            _go.Port = Ports.Parent;
            return _go;
        }

        agent.StackIsStale &= agent.Node != Map.Root || session.Memory.Depth > 0;

        // A robot that backs out of a loop must not get the tree's stack, whose port 1 leads elsewhere.
        if (agent.StackIsStale && (agent.BacksOut || !map.InTree(agent.Node) || map.Depth(agent.Node) > session.MaxDepth))
        {
            return OnItsOwnStack(session);
        }

        _go.Port = agent switch
        {
            { Returning: true } => Ports.Parent,
            { Trip.FollowsStack: true } => Ports.None,
            _ => agent.Exit,
        };
        if (NewStack(agent) is { } stack)
        {
            Order(session, keep: 0, stack, depth: 0, agent.StackIsStale ? agent.CameBy : Ports.None);
        }
        else if (agent.StackIsStale)
        {
            Order(session, keep: 0, map.PortsDown(Map.Root, agent.Node), map.Depth(agent.Node), agent.CameBy);
        }
        else if (agent.CameByLoop && !agent.BacksOut)
        {
            // The robot goes on from a node that it reached round a loop, so it needs that node's own stack.
            int fork = map.CommonAncestor(agent.Node, map.Neighbour(agent.Node, agent.CameBy));
            Order(session, map.Depth(fork), map.PortsDown(fork, agent.Node), map.Depth(agent.Node), agent.CameBy);
        }

        agent.StackIsStale = false;
        if (agent.Trip is { LeavesAnchor: true, Report: { } report })
        {
            _go.Finished = report;
            _go.FinishedLength = report.Length;
        }

        return _go;
    }

    private static int[]? NewStack(Agent agent) => agent.Trip is { FollowsStack: true, Depth: 1 } trip ? trip.Stack : null;

    /// <summary>The robot keeps the stack of the way that it came, which still leads home.</summary>
    private Reply? OnItsOwnStack(Session session)
    {
        Agent agent = session.Agent;
        int degree = map.Degree(agent.Node);
        int portOne = session.Memory.SideOfPortOne(agent.WayIn, degree, map.OnGrid);
        _go.Port = Ports.AtOffset(Ports.Turn(portOne, map.SideOf(agent.Node, agent.Exit), degree), map.OnGrid);
        return _go.Port == Ports.Parent || session.Memory.Depth <= session.MaxDepth ? _go : null;
    }

    private void Order(Session session, int keep, int[] ports, int depth, int cameBy)
    {
        int size = PackedPorts.Size(ports.Length, session.PortBits);
        ArrayGrowth.Ensure(ref _stack, size);
        Array.Clear(_stack, 0, size);
        for (int i = 0; i < ports.Length; i++)
        {
            PackedPorts.Set(_stack, 0, session.PortBits, i, ports[i]);
        }

        _go.Stack = _stack;
        _go.StackCount = ports.Length;
        _go.Keep = keep;
        _go.Depth = depth;
        _go.CameBy = cameBy;
    }
}
