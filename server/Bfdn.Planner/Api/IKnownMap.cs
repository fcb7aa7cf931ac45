namespace Bfdn.Planner.Api;

/// <summary>
/// The world as far as robots have reported it. Its nodes are the visited ones, numbered from 0 as they were found. A node's
/// sides are numbered from 0; on a grid they are north, east, south and west.
/// </summary>
public interface IKnownMap
{
    /// <summary>The node where robots start and must end.</summary>
    const int Root = 0;

    /// <summary>Whether the world is a maze of square cells, and not a general graph.</summary>
    bool IsGrid { get; }

    /// <summary>The number of visited nodes.</summary>
    int NodeCount { get; }

    /// <summary>Each edge between visited nodes once. New ones are added at the end.</summary>
    IReadOnlyList<KnownEdge> Edges { get; }

    /// <summary>On a grid, a node's place in cells east and north of the root. Null elsewhere.</summary>
    (int X, int Y)? CellOf(int node);

    /// <summary>The sides of a node that lead to visited nodes, each with that node.</summary>
    IEnumerable<(int Side, int Node)> Neighbours(int node);

    /// <summary>The open sides of a node whose far end is not known.</summary>
    IEnumerable<int> UnexploredSides(int node);
}

/// <summary>An edge between two visited nodes. It can be crossed both ways.</summary>
/// <param name="From">One end.</param>
/// <param name="Side">The side of <paramref name="From"/> that it is on.</param>
/// <param name="To">The other end.</param>
/// <param name="BackSide">The side of <paramref name="To"/> that it is on.</param>
public readonly record struct KnownEdge(int From, int Side, int To, int BackSide);
