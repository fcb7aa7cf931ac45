namespace Bfdn.Planner.Modes;

/// <summary>A place on the map: a node, or what lies beyond one of its ports.</summary>
/// <param name="Port"><see cref="Protocol.Ports.None"/> for the node itself.</param>
public readonly record struct Location(int Node, int Port = 0);

/// <summary>An obstacle, by its index, and the places that it holds.</summary>
public sealed record Blocker(int Robot, IReadOnlyList<Location> Holds);

/// <summary>The obstacles that lie in the maze, and what they cut off from the root as far as the map can tell.</summary>
/// <param name="CutOff">The mapped nodes that cannot be reached, those held by obstacles included.</param>
/// <param name="Unexplored">The dangling edges that cannot be taken. Any number of nodes may lie behind each.</param>
/// <param name="Trapped">The indexes of the live robots that cannot get home.</param>
/// <param name="UncertainWalls">How many sides are either a wall or a robot.</param>
public sealed record Blockage(
    IReadOnlyList<Blocker> Blockers, IReadOnlyList<int> CutOff, IReadOnlyList<Location> Unexplored, IReadOnlyList<int> Trapped,
        int UncertainWalls);
