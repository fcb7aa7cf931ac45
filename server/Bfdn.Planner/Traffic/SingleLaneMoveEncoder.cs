using Bfdn.Planner.Agents;
using Bfdn.Planner.Mapping;
using Bfdn.Planner.Sessions;
using Bfdn.Protocol;

namespace Bfdn.Planner.Traffic;

/// <summary>
/// Encodes a single-lane grant. Jobs change robots and no robot may find its own way home, so no stack leads from the root. A robot
/// that follows routes gets one that leads from its own cell. For any other, and for a move into the root, the order empties the stack
/// and names the way in so that port 1 is the way out. The stack still tells a robot whether it is in the root, and how it faces there.
/// </summary>
[NotState]
internal sealed class SingleLaneMoveEncoder(Map map, WallEvidence evidence)
{
    private readonly Reply _go = new() { Kind = ReplyKind.Go };
    private readonly byte[] _stack = new byte[PackedPorts.Size(Reply.LongestRoute, 16)];

    /// <summary>The sides of the moves that a Go grants, which the robot's memory has followed.</summary>
    public static List<int> GrantedSides(InferredMemory memory, int firstSide)
    {
        List<int> sides = [firstSide];
        for (int move = memory.Depth; move < memory.Granted; move++)
        {
            sides.Add((Compass.Opposite(sides[^1]) + Ports.Offset(memory.PortAt(move), onGrid: true)) & 3);
        }

        return sides;
    }

    /// <param name="ahead">The sides of its route beyond its authority.</param>
    public Reply For(Session session, IEnumerable<int> ahead)
    {
        Robot robot = session.Robot;
        bool isRoute = session.FollowsRoutes && map.Neighbour(robot.Node, robot.Exit) != Map.Root;
        bool knowsGaps = session.Has(RobotFeatures.KnownGaps) && map.OnGrid;
        _go.RouteGaps = knowsGaps ? GapsAlong(robot) : 0;
        _go.Gaps = isRoute ? KnownGaps.None : (KnownGaps)_go.RouteGaps;
        _go.Granted = _go.Keep = 0;
        return isRoute ? Route(session, ahead) : Move(session);
    }

    private Reply Route(Session session, IEnumerable<int> ahead)
    {
        Robot robot = session.Robot;
        _go.Port = Ports.None;
        _go.Keep = _go.Depth = session.LongestRoute - robot.RouteRoom;
        _go.Granted = _go.Keep + robot.Authority;
        _go.CameBy = robot.Node == Map.Root ? Ports.None : Ports.Parent;
        _go.Stack = _stack;
        _go.StackCount = 0;
        Array.Clear(_stack);
        int behind = robot.Node == Map.Root ? map.Entry(Map.Root) : robot.WayIn;
        IEnumerable<int> route = robot.GrantedSides.Concat(ahead).Take(robot.RouteRoom);
        foreach (int side in route.TakeWhile((side, index) => index == 0 || side != behind))
        {
            PackedPorts.Set(_stack, 0, session.PortBits, _go.StackCount++, Ports.AtOffset((side - behind) & 3, onGrid: true));
            behind = Compass.Opposite(side);
        }

        return _go;
    }

    private Reply Move(Session session)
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
            Array.Clear(_stack, 0, sizeof(ushort));
            PackedPorts.Set(_stack, 0, session.PortBits, 0, map.PortOf(Map.Root, map.BackSide(node, robot.Exit)));
        }

        return _go;
    }

    /// <summary>For each move of a robot's authority, the sides along it that are believed to be open.</summary>
    private int GapsAlong(Robot robot)
    {
        const int Left = 3;
        const int Right = 1;
        int gaps = 0;
        var exit = new CellSide(robot.Cell, 0).Reversed;
        foreach ((int move, int side) in robot.GrantedSides.Index())
        {
            exit = new CellSide(exit.Beyond, side);
            gaps |= (int)(If(exit.Cell, Left, KnownGaps.LeftAtStart) | If(exit.Cell, Right, KnownGaps.RightAtStart)
                | If(exit.Beyond, Left, KnownGaps.Left) | If(exit.Beyond, 0, KnownGaps.Ahead) | If(exit.Beyond, Right, KnownGaps.Right))
                << (move * Reply.GapBits);
        }

        return gaps;

        KnownGaps If((int X, int Y) cell, int quarterTurns, KnownGaps gap) =>
            evidence.IsWall(new CellSide(cell, (exit.Side + quarterTurns) & 3)) ? KnownGaps.None : gap;
    }
}
