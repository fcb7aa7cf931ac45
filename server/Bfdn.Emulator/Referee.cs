using System.Collections;
using Bfdn.Robot;
using Bfdn.Worlds;

namespace Bfdn.Emulator;

/// <summary>Judges a mission from the moves alone. Robots are numbered from 0 here, and from 1 in what it says.</summary>
public sealed class Referee
{
    private readonly World _world;
    private readonly BitArray _visited;
    private readonly int[] _positions;
    private readonly long[] _lastMove;
    private readonly bool[] _live;
    private readonly bool[] _offFloor;
    private CollisionCheck? _collisions;
    private int _liveAway;

    /// <param name="rootIsCell">The root holds one robot, and every robot is off the floor until it is <see cref="PutDown"/>.</param>
    public Referee(World world, int robots, bool rootIsCell = false)
    {
        RootIsCell = rootIsCell;
        _offFloor = [.. Enumerable.Repeat(rootIsCell, robots)];
        _world = world;
        _visited = new BitArray(world.NodeCount);
        _positions = new int[robots];
        _lastMove = new long[robots];
        _live = [.. Enumerable.Repeat(true, robots)];
        LiveRobots = robots;
        _visited[World.Root] = true;
    }

    public bool RootIsCell { get; }

    /// <summary>Each robot's node. One that is off the floor counts as at the root.</summary>
    public IReadOnlyList<int> Positions => _positions;

    public int Visited { get; private set; } = 1;

    public long Moves { get; private set; }

    /// <summary>The last round in which a robot moved.</summary>
    public long Rounds { get; private set; }

    /// <summary>The most bits of its register that any robot had in use on a move.</summary>
    public long PeakMemoryBits { get; private set; }

    public int LiveRobots { get; private set; }

    /// <summary>The first breach of the rules.</summary>
    public string? Violation { get; private set; }

    public bool AllVisited => Visited == _world.NodeCount;

    public bool AllLiveHome => RootIsCell ? !AwayFromHome().Any() : _liveAway == 0;

    public bool IsComplete => Violation is null && AllVisited && LiveRobots > 0 && AllLiveHome;

    public bool IsLive(int robot) => _live[robot];

    public bool IsOnFloor(int robot) => !_offFloor[robot];

    public bool WasVisited(int node) => _visited[node];

    /// <summary>The live robots that are not at the root nor, where that is a cell, in a connected group of live ones round it.</summary>
    public IEnumerable<int> AwayFromHome()
    {
        List<int> live = [.. Enumerable.Range(0, _live.Length).Where(robot => _live[robot] && IsOnFloor(robot))];
        HashSet<int> away = [.. live.Select(robot => _positions[robot])];
        Stack<int> group = away.Remove(World.Root) && RootIsCell ? new([World.Root]) : [];
        while (group.TryPop(out int node))
        {
            foreach (int next in Enumerable.Range(0, _world.Sides(node)).Select(side => _world.Neighbour(node, side)).Where(away.Remove))
            {
                group.Push(next);
            }
        }

        return live.Where(robot => away.Contains(_positions[robot]));
    }

    /// <summary>A robot is put at a root that holds one, after the moves of a round.</summary>
    public void PutDown(long round, int robot)
    {
        for (int other = 0; other < _positions.Length; other++)
        {
            if (other != robot && IsOnFloor(other) && _positions[other] == World.Root)
            {
                RecordViolation($"robot {robot + 1} was put down on robot {other + 1}");
            }
        }

        Rounds = round;
        _offFloor[robot] = false;
        _collisions?.PutDown(robot);
    }

    public void Move(long round, int robot, int to)
    {
        int from = _positions[robot];
        if (!_live[robot] || _offFloor[robot] || _lastMove[robot] == round || !AreNeighbours(from, to))
        {
            RecordViolation($"robot {robot + 1} made an illegal move from {_world.Name(from)} to {_world.Name(to)} in round {round}");
        }

        Visited += _visited[to] ? 0 : 1;
        _visited[to] = true;
        Rounds = _lastMove[robot] = round;
        Moves++;
        _collisions?.Move(robot, from, to);
        Put(robot, to, _live[robot]);
    }

    /// <summary>In use are the ports of its stack, and the anchor's finished ports if it has stored them.</summary>
    public void NoteMemory(RobotMemory memory)
    {
        // The one port beyond a full stack is a cursor, and no part of the register.
        long ports = Math.Min(Math.Max(memory.Depth, memory.AnchorDepth), memory.MaxDepth);
        PeakMemoryBits = Math.Max(PeakMemoryBits, (ports * memory.PortBits) + (memory.HasReport ? memory.MaxDegree : 0));
    }

    /// <summary>A robot drove at a wall, and went back. That takes the round.</summary>
    public void Block(long round) => Rounds = round;

    /// <summary>From now on robots cannot pass each other.</summary>
    /// <param name="mayFollow">Whether a robot may enter a node in the round in which another leaves it.</param>
    public void EnforceSingleLane(bool mayFollow) => _collisions = new CollisionCheck(_world, _positions, mayFollow, RootIsCell);

    public void AllowPassing() => _collisions = null;

    /// <summary>The robot is in no one's way any more.</summary>
    public void Lift(int robot) => _collisions?.Lift(robot, _positions[robot]);

    /// <summary>All the moves of a round are in.</summary>
    public void EndRound(long round)
    {
        if (_collisions?.EndRound() is { } collision)
        {
            RecordViolation($"{collision} in round {round}");
        }
    }

    /// <summary>A robot that is dead or stranded stays where it is, and need not come home.</summary>
    public void SetLive(int robot, bool live) => Put(robot, _positions[robot], live);

    /// <summary>Where the root is a cell, the robot waits beside it, off the floor.</summary>
    public void CarryToRoot(int robot)
    {
        Lift(robot);
        _offFloor[robot] = RootIsCell;
        Put(robot, World.Root, _live[robot]);
    }

    public void RecordViolation(string violation) => Violation ??= violation;

    private void Put(int robot, int node, bool live)
    {
        _liveAway += (live && node != World.Root ? 1 : 0) - (_live[robot] && _positions[robot] != World.Root ? 1 : 0);
        LiveRobots += (live ? 1 : 0) - (_live[robot] ? 1 : 0);
        _positions[robot] = node;
        _live[robot] = live;
    }

    private bool AreNeighbours(int a, int b)
    {
        // Looking from the end with fewer edges keeps a star's moves cheap.
        (a, b) = _world.Sides(a) <= _world.Sides(b) ? (a, b) : (b, a);
        for (int side = 0; side < _world.Sides(a); side++)
        {
            if (_world.Neighbour(a, side) == b)
            {
                return true;
            }
        }

        return false;
    }
}
