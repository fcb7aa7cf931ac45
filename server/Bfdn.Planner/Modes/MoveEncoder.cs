using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Modes;

/// <summary>Puts a robot's move into the terms of its stack.</summary>
internal sealed class MoveEncoder(Map map)
{
    private readonly Reply _go = new() { Kind = ReplyKind.Go };
    private byte[] _stack = [];

    /// <summary>Why the robot could not hold the order that comes with its move.</summary>
    public static Overflow OrderOverflow(Session session) => NewStack(session.Robot) switch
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
        Robot robot = session.Robot;
        _go.Stack = null;
        _go.Finished = null;
        if (session.BackingOut)
        {
            _go.Port = Ports.Parent;
            return _go;
        }

        robot.StackIsStale &= robot.Node != Map.Root || session.Memory.Depth > 0;

        // A robot that backs out of a loop must not get the tree's stack, whose port 1 leads elsewhere.
        if (robot.StackIsStale && (robot.BacksOut || !map.InTree(robot.Node) || map.Depth(robot.Node) > session.MaxDepth))
        {
            return OnItsOwnStack(session);
        }

        _go.Port = robot switch
        {
            { Returning: true } => Ports.Parent,
            { Trip.FollowsStack: true } => Ports.None,
            _ => robot.Exit,
        };
        if (NewStack(robot) is { } stack)
        {
            Order(session, keep: 0, stack, depth: 0, robot.StackIsStale ? robot.CameBy : Ports.None);
        }
        else if (robot.StackIsStale)
        {
            Order(session, keep: 0, map.PortsDown(Map.Root, robot.Node), map.Depth(robot.Node), robot.CameBy);
        }
        else if (robot.CameByLoop && !robot.BacksOut)
        {
            // The robot goes on from a node that it reached round a loop, so it needs that node's own stack.
            int fork = map.CommonAncestor(robot.Node, map.Neighbour(robot.Node, robot.CameBy));
            Order(session, map.Depth(fork), map.PortsDown(fork, robot.Node), map.Depth(robot.Node), robot.CameBy);
        }

        robot.StackIsStale = false;
        if (robot.Trip is { LeavesAnchor: true, Report: { } report })
        {
            _go.Finished = report;
            _go.FinishedLength = report.Length;
        }

        return _go;
    }

    private static int[]? NewStack(Robot robot) => robot.Trip is { FollowsStack: true, Depth: 1 } trip ? trip.Stack : null;

    /// <summary>The robot keeps the stack of the way that it came, which still leads home.</summary>
    private Reply? OnItsOwnStack(Session session)
    {
        Robot robot = session.Robot;
        int degree = map.Degree(robot.Node);
        int portOne = session.Memory.SideOfPortOne(robot.WayIn, degree, map.OnGrid);
        _go.Port = Ports.AtOffset(Ports.Turn(portOne, map.SideOf(robot.Node, robot.Exit), degree), map.OnGrid);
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
