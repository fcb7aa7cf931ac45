using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Encodes a single-lane grant. Jobs change robots and no robot may find its own way home, so a port stack is of no use to it.
/// Each order empties the stack and names the way in so that port 1 is the way out: any edge can be taken, in a message of
/// fixed size, with any memory. The stack still tells a robot whether it is in the root, and there which way it faces.
/// </summary>
[NotState]
internal sealed class SingleLaneMoveEncoder(Map map)
{
    private readonly Reply _go = new() { Kind = ReplyKind.Go };
    private readonly byte[] _stack = new byte[sizeof(ushort)];

    public Reply For(Session session)
    {
        Robot robot = session.Robot;
        int node = robot.Node;
        if (node == Map.Root && !robot.CameByLoop && session.Memory.Depth == 0)
        {
            // Only the robot knows which way it was left facing by an earlier mission.
            _go.Port = robot.Exit;
            _go.Stack = null;
            return _go;
        }

        int wayIn = Ports.Turn(map.SideOf(node, robot.Exit), map.SideOf(node, robot.CameBy), map.Degree(node));
        _go.Port = Ports.Parent;
        _go.CameBy = Ports.AtOffset(wayIn, map.OnGrid);
        _go.Stack = _stack;
        _go.StackCount = _go.Depth = map.Neighbour(node, robot.Exit) == Map.Root ? 1 : 0;
        if (_go.Depth > 0)
        {
            Array.Clear(_stack);
            PackedPorts.Set(_stack, 0, session.PortBits, 0, map.PortOf(Map.Root, map.BackSide(node, robot.Exit)));
        }

        return _go;
    }

    /// <summary>The sides along a robot's move in hand, on a grid, that are believed to be open.</summary>
    public KnownGaps GapsAlong(Robot robot, WallEvidence evidence)
    {
        const int Left = 3;
        const int Right = 1;
        var exit = new CellSide(map.Cell(robot.Node), map.SideOf(robot.Node, robot.Exit));
        return If(exit.Cell, Left, KnownGaps.LeftAtStart) | If(exit.Cell, Right, KnownGaps.RightAtStart)
            | If(exit.Beyond, Left, KnownGaps.Left) | If(exit.Beyond, 0, KnownGaps.Ahead) | If(exit.Beyond, Right, KnownGaps.Right);

        KnownGaps If((int X, int Y) cell, int quarterTurns, KnownGaps gap) =>
            evidence.IsWall(new CellSide(cell, (exit.Side + quarterTurns) & 3)) ? KnownGaps.None : gap;
    }
}
