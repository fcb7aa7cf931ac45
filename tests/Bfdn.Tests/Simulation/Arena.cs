using Bfdn.Protocol;
using Bfdn.Worlds;

namespace Bfdn.Tests.Simulation;

/// <summary>
/// The truth of a <see cref="ServedMission"/>: a world in which walls can be moved, and what robots have read of each side.
/// </summary>
/// <param name="world">With every side open that will ever be.</param>
internal sealed class Arena(World world, double misread, SeededRandom random)
{
    private readonly HashSet<(int Node, int Side)> _closed = [];
    private readonly Dictionary<(int Node, int Side), (int Right, int Wrong)> _readings = [];

    public World World => world;

    public List<ArenaRobot> Robots { get; } = [];

    /// <summary>Robots see each other as walls, and can collide.</summary>
    public bool IsSolid { get; init; }

    /// <summary>The root holds one robot, like any cell.</summary>
    public bool RootIsCell { get; init; }

    /// <summary>Sides that were changed without the planner being told. It may never read them again.</summary>
    public HashSet<(int Node, int Side)> ChangedUntold { get; } = [];

    /// <summary>Scripted readings: given a node and its walls, the walls as they are read.</summary>
    public Func<int, int, int>? Tamper { get; set; }

    public HashSet<int> Visited { get; } = [World.Root];

    public int Neighbour(int node, int side) => _closed.Contains(Key(node, side)) ? World.Wall : world.Neighbour(node, side);

    /// <summary>The same for both ends of an edge.</summary>
    public (int Node, int Side) Key(int node, int side) =>
        world.Neighbour(node, side) is not World.Wall and var far && far < node ? (far, world.BackSide(node, side)) : (node, side);

    public void SetClosed((int Node, int Side) side, bool closed)
    {
        _ = closed ? _closed.Add(Key(side.Node, side.Side)) : _closed.Remove(Key(side.Node, side.Side));
        _readings.Remove(Key(side.Node, side.Side));
    }

    /// <summary>The nodes that can be reached now, with their distances from the root.</summary>
    public Dictionary<int, int> Reachable()
    {
        Dictionary<int, int> reached = new() { [World.Root] = 0 };
        Queue<int> rim = new(reached.Keys);
        while (rim.TryDequeue(out var node))
        {
            Neighbours(node).Where(far => reached.TryAdd(far, reached[node] + 1)).ToList().ForEach(rim.Enqueue);
        }

        return reached;
    }

    public IEnumerable<int> Neighbours(int node) =>
        Enumerable.Range(0, world.Sides(node)).Select(side => Neighbour(node, side)).Where(far => far != World.Wall);

    public bool IsOccupied(int node, ArenaRobot by) =>
        IsSolid && Robots.Exists(other => other != by && other.OnFloor
            && (other.Node == node || other.Target == node || other.Reach == node));

    /// <summary>Moves that a robot began while it was still rolling.</summary>
    public int MovesAtSpeed { get; set; }

    /// <summary>A fair coin, or in a script always false.</summary>
    public Func<bool> Toss { get; init; } = () => random.Next(2) == 0;

    public bool WouldCollide(int node, ArenaRobot robot) =>
        node != World.Wall && (node != World.Root || RootIsCell) && IsOccupied(node, robot);

    /// <summary>One bit for each compass side that a robot reads as a wall.</summary>
    public int Read(ArenaRobot robot)
    {
        var walls = 0;
        for (var side = 0; side < Ports.GridDegree; side++)
        {
            var far = Neighbour(robot.Node, side);
            var wrong = robot.Misreads && random.NextDouble() < misread;
            walls |= (far == World.Wall || IsOccupied(far, robot)) != wrong ? 1 << side : 0;
            var count = _readings.GetValueOrDefault(Key(robot.Node, side));
            _readings[Key(robot.Node, side)] = wrong ? (count.Right, count.Wrong + 1) : (count.Right + 1, count.Wrong);
        }

        return Tamper?.Invoke(robot.Node, walls) ?? walls;
    }

    /// <summary>How often a side was read rightly and wrongly, from both of its cells.</summary>
    public (int Right, int Wrong) Readings(int node, int side)
    {
        var own = _readings.GetValueOrDefault(Key(node, side));
        var beyond = world.Neighbour(node, side) == World.Wall ? NodeAt(world.CellOf(node).Step(side)) : -1;
        var other = beyond < 0 ? default : _readings.GetValueOrDefault((beyond, Compass.Opposite(side)));
        return (own.Right + other.Right, own.Wrong + other.Wrong);
    }

    public int NodeAt(Cell cell) => Enumerable.Range(0, world.NodeCount).FirstOrDefault(node => world.CellOf(node) == cell, -1);

    /// <summary>A node's cell as the planner counts it.</summary>
    public (int X, int Y) FromRoot(int node) =>
        (world.CellOf(node).X - world.CellOf(World.Root).X, world.CellOf(node).Y - world.CellOf(World.Root).Y);
}
