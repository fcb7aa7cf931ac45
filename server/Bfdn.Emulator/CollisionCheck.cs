using Bfdn.Worlds;

namespace Bfdn.Emulator;

/// <summary>The referee's check of single-lane traffic. It knows where robots move, and nothing of the planner.</summary>
/// <param name="rootIsCell">The root holds one robot, and none is there until it is <see cref="PutDown"/>.</param>
internal sealed class CollisionCheck(World world, int[] positions, bool mayFollow, bool rootIsCell)
{
    private const int Nobody = -1;

    /// <summary>Who is in each node but an unlimited depot, dead or alive.</summary>
    private readonly int[] _occupants = Occupants(world, rootIsCell ? [] : positions);
    private readonly Dictionary<(int From, int To), int> _crossed = [];
    private readonly List<(int Robot, int From, int To)> _moves = [];

    public void Move(int robot, int from, int to) => _moves.Add((robot, from, to));

    public void PutDown(int robot) => _occupants[World.Root] = robot;

    public void Lift(int robot, int from) => _occupants[from] = _occupants[from] == robot ? Nobody : _occupants[from];

    /// <summary>Makes the moves of a round all at once, and returns the first collision among them.</summary>
    public string? EndRound()
    {
        string? collision = null;
        foreach ((int robot, int from, int to) in _moves)
        {
            if (_crossed.TryGetValue((to, from), out int other))
            {
                collision ??= $"robots {other + 1} and {robot + 1} met head on between {world.Name(to)} and {world.Name(from)}";
            }

            _crossed[(from, to)] = robot;
        }

        if (mayFollow)
        {
            _moves.ForEach(move => _occupants[move.From] = Nobody);
        }

        foreach ((int robot, _, int to) in _moves.Where(move => rootIsCell || move.To != World.Root))
        {
            if (_occupants[to] != Nobody)
            {
                collision ??= $"robot {robot + 1} ran into robot {_occupants[to] + 1} at {world.Name(to)}";
            }

            _occupants[to] = robot;
        }

        if (!mayFollow)
        {
            _moves.ForEach(move => _occupants[move.From] = Nobody);
        }

        _moves.Clear();
        _crossed.Clear();
        return collision;
    }

    private static int[] Occupants(World world, int[] positions)
    {
        int[] occupants = [.. Enumerable.Repeat(Nobody, world.NodeCount)];
        foreach ((int robot, int node) in positions.Index())
        {
            occupants[node] = robot;
        }

        return occupants;
    }
}
