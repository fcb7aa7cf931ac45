using Bfdn.Planner;
using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Protocol;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Viewer.Projection;

/// <summary>
/// What one robot's memory must hold after the orders it was given, for a planner that cannot look inside. The stack is
/// right up to its top, and the finished ports while there is a report. Among tags it is the memory that left the root.
/// </summary>
internal sealed class InferredMemory(Map map, MissionOptions options)
{
    private byte[] _register = new byte[8];
    private RobotView _last = RobotView.Unknown;

    /// <summary>The node whose way from the root is in the register, so that only the difference need be written.</summary>
    private int _written = Map.Root;

    public RobotView Fill(RobotView robot, Agent agent)
    {
        if ((robot.MaxDegree, robot.MaxDepth) != (_last.MaxDegree, _last.MaxDepth))
        {
            (_register, _written) = (new byte[8], Map.Root);
        }

        (Trip? trip, bool tags) = (agent.Trip, options.UsesTags);
        int depth = tags || map.Count == 0 ? 0 : options.SingleLane ? WriteLastMove(robot, agent) : WriteWay(robot, agent);
        int anchorDepth = tags ? (agent.IsMoving ? trip?.Stack.Length ?? 0 : 0) : trip?.AnchorDepth ?? 0;
        for (int level = depth; level < anchorDepth; level++)
        {
            SetPort(robot, level, trip!.Stack[level]);
        }

        byte[]? report = tags ? null : trip?.Report;
        ArrayGrowth.Ensure(ref _register, FinishedPorts.Size(robot.MaxDegree));
        for (int port = 1; report is not null && port <= robot.MaxDegree; port++)
        {
            PackedPorts.Set(_register, 0, 1, port - 1, FinishedPorts.Contains(report, 0, report.Length, port) ? 2 : 1);
        }

        return _last = robot with
        {
            Depth = Math.Min(depth, robot.MaxDepth + 1),
            AnchorDepth = Math.Min(anchorDepth, robot.MaxDepth + 1),
            HasReport = report is not null,
            Register = _last.Share(_register),
        };
    }

    /// <summary>
    /// Writes the way to the end of the move in hand, which a robot pushes or pops as it sets off, and returns its depth.
    /// </summary>
    private int WriteWay(RobotView robot, Agent agent)
    {
        (int node, int port) = (agent.Node, agent.Exit);
        if (agent.IsMoving && agent.Returning)
        {
            (node, port) = (map.Neighbour(node, port), Ports.None);
        }
        else if (!agent.IsMoving && agent.CameByLoop)
        {
            node = map.Neighbour(agent.Node, agent.CameBy);
            port = map.PortOf(node, map.BackSide(agent.Node, agent.CameBy));
        }

        if (!map.InTree(node))
        {
            return _last.Depth;
        }

        for (int step = node, fork = map.CommonAncestor(node, _written); step != fork; step = map.Parent(step))
        {
            SetPort(robot, map.Depth(step) - 1, map.PortFromParent(step));
        }

        _written = node;
        if (port != Ports.None)
        {
            SetPort(robot, map.Depth(node), port);
        }

        return map.Depth(node) + (port == Ports.None ? 0 : 1);
    }

    /// <summary>In a single lane each order empties the stack, so it holds the last move alone: the root's port, or else port 1.</summary>
    private int WriteLastMove(RobotView robot, Agent agent)
    {
        int beside = map.Neighbour(agent.Node, agent.IsMoving ? agent.Exit : agent.CameBy);
        if ((agent.IsMoving ? beside : agent.Node) == Map.Root)
        {
            // A move that turned out to lead round a loop into the root was pushed like any other.
            return !agent.IsMoving && agent.CameByLoop ? _last.Depth : 0;
        }

        SetPort(robot, 0, agent.IsMoving ? (agent.Node == Map.Root && !agent.CameByLoop ? agent.Exit : Ports.Parent)
            : beside == Map.Root ? map.PortOf(Map.Root, map.BackSide(agent.Node, agent.CameBy))
            : Ports.Parent);
        return 1;
    }

    private void SetPort(RobotView robot, int level, int port)
    {
        int bits = Ports.Bits(robot.MaxDegree);
        if (level < robot.MaxDepth && port <= robot.MaxDegree)
        {
            ArrayGrowth.Ensure(ref _register, ((robot.MaxDegree + ((level + 1) * bits)) / 8) + 1);
            PackedPorts.Set(_register, robot.MaxDegree, bits, level, port);
        }
    }
}
