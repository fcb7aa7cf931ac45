using System.ComponentModel;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bfdn.Protocol;

namespace Bfdn.Worlds;

/// <summary>
/// The part of a maze or graph that can be reached from the root. Nodes are numbered from 0, which is the root, in
/// breadth-first order. The edges of a node sit in numbered sides: the four of <see cref="Compass"/> on a grid, where
/// some are walls, and one for each edge elsewhere, in the order of the file.
/// </summary>
public sealed class World
{
    /// <summary>The node where the robots start.</summary>
    public const int Root = 0;

    /// <summary>What <see cref="Neighbour"/> gives for a side that is a wall.</summary>
    public const int Wall = -1;

    // All that a move reads is packed in two arrays, because in a large world most of a move's time goes on cache misses.
    // A node's sides end where those of the next node begin, so there is one more entry than there are nodes.
    private readonly Node[] _nodes;
    private readonly Side[] _sides;
    private readonly INodeNames? _names;

    /// <summary>Keeps what can be reached of an adjacency table whose nodes are numbered as in the file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private World(int[] firstSide, Side[] sides, int root, GridMaze? grid, INodeNames? names)
    {
        Grid = grid;
        _names = names;
        int total = firstSide.Length - 1;
        int[] renumbered = new int[total];
        Array.Fill(renumbered, Wall);
        _nodes = new Node[total + 1];
        _sides = new Side[sides.Length];
        _nodes[Root].Source = root;
        renumbered[root] = Root;
        NodeCount = 1;
        int next = 0;
        int ends = 0;
        for (int node = 0; node < NodeCount; node++)
        {
            int source = _nodes[node].Source;
            int endsBefore = ends;
            _nodes[node].JunctionId = names?.Id(source) ?? 0;
            for (int side = firstSide[source]; side < firstSide[source + 1]; side++, next++)
            {
                int far = sides[side].Neighbour;
                if (far != Wall && renumbered[far] == Wall)
                {
                    _nodes[NodeCount].Source = far;
                    _nodes[NodeCount].Distance = _nodes[node].Distance + 1;
                    renumbered[far] = NodeCount++;
                }

                _sides[next] = new Side(far == Wall ? Wall : renumbered[far], sides[side].Back);
                ends += far == Wall ? 0 : 1;
            }

            _nodes[node + 1].FirstSide = next;
            MaxSides = Math.Max(MaxSides, Sides(node));
            MaxDegree = Math.Max(MaxDegree, ends - endsBefore);
        }

        EdgeCount = ends / 2;
        UnreachableCount = total - NodeCount;
    }

    /// <summary>The nodes that can be reached, with the root.</summary>
    public int NodeCount { get; }

    /// <summary>The edges between those nodes.</summary>
    public int EdgeCount { get; }

    /// <summary>Cells or nodes of the file that no path from the root reaches.</summary>
    public int UnreachableCount { get; }

    /// <summary>The greatest distance from the root.</summary>
    public int Depth => Distance(NodeCount - 1);

    /// <summary>The independent cycles: 0 in a tree.</summary>
    public int Loops => EdgeCount - NodeCount + 1;

    /// <summary>The most sides of any node: the Δ that a robot needs.</summary>
    public int MaxSides { get; }

    /// <summary>The most edges at any node: the Δ of the paper's bounds.</summary>
    public int MaxDegree { get; }

    /// <summary>The D that a robot needs. With loops, a robot's route from the root can pass through every node.</summary>
    public int SafeDepth => Loops == 0 ? Depth : NodeCount - 1;

    /// <summary>The whole maze, unreachable cells included, or null where the world is not a grid.</summary>
    public GridMaze? Grid { get; }

    /// <summary>Builds the world of the cells that can be reached from <paramref name="root"/>.</summary>
    public static World FromGrid(GridMaze maze, Cell root)
    {
        int cells = maze.Width * maze.Height;
        int[] firstSide = new int[cells + 1];
        var sides = new Side[cells * Ports.GridDegree];
        for (int index = 0, next = 0; index < cells; index++)
        {
            Cell cell = maze.CellAt(index);
            for (int side = 0; side < Ports.GridDegree; side++, next++)
            {
                sides[next] = new Side(maze.IsOpen(cell, side) ? maze.IndexOf(cell.Step(side)) : Wall, (ushort)Compass.Opposite(side));
            }

            firstSide[index + 1] = next;
        }

        return new World(firstSide, sides, maze.IndexOf(root), maze, null);
    }

    /// <summary>
    /// Builds a graph from the two ends of each edge, one pair after another. The caller has ruled out self-loops,
    /// repeated edges and degrees above <see cref="Ports.MaxDegree"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static World FromEdges(INodeNames names, ReadOnlySpan<int> ends, int root)
    {
        int[] firstSide = new int[names.Count + 1];
        foreach (int end in ends)
        {
            firstSide[end + 1]++;
        }

        for (int node = 0; node < names.Count; node++)
        {
            firstSide[node + 1] += firstSide[node];
        }

        var sides = new Side[ends.Length];
        ushort[] used = new ushort[names.Count];
        for (int i = 0; i < ends.Length; i += 2)
        {
            int a = ends[i];
            int b = ends[i + 1];
            ushort sideA = used[a]++;
            ushort sideB = used[b]++;
            sides[firstSide[a] + sideA] = new Side(b, sideB);
            sides[firstSide[b] + sideB] = new Side(a, sideA);
        }

        return new World(firstSide, sides, root, null, names);
    }

    /// <summary>Builds a graph whose nodes are named by their numbers, with 0 as the root.</summary>
    public static World FromEdges(int nodes, ReadOnlySpan<int> ends) => FromEdges(new Numbered(nodes), ends, 0);

    /// <summary>How many sides a node has, walls included.</summary>
    public int Sides(int node) => _nodes[node + 1].FirstSide - _nodes[node].FirstSide;

    /// <summary>
    /// Brings a node into the processor's cache. Done for a whole fleet in one loop, the cache misses overlap, which saves
    /// a large mission about a sixth of its time. For bfdn's own projects only: any release may change it.
    /// </summary>
#pragma warning disable RS0016 // Not offered, and so not recorded.
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void Prefetch(int node) => Volatile.Read(ref Unsafe.As<Side, int>(ref _sides[_nodes[node].FirstSide]));
#pragma warning restore RS0016

    /// <summary>The node beyond a side, or <see cref="Wall"/>.</summary>
    public int Neighbour(int node, int side) => _sides[_nodes[node].FirstSide + side].Neighbour;

    /// <summary>The side of the neighbour by which that edge enters it.</summary>
    public int BackSide(int node, int side) => _sides[_nodes[node].FirstSide + side].Back;

    /// <summary>The fewest edges between the root and a node.</summary>
    public int Distance(int node) => _nodes[node].Distance;

    /// <summary>Where a node of a grid lies.</summary>
    public Cell CellOf(int node) => Grid?.CellAt(_nodes[node].Source) ?? throw new InvalidOperationException("The world is not a grid.");

    /// <summary>A test for whether a cell, which may lie outside the grid, is one of the nodes.</summary>
    public Func<Cell, bool> ReachableCells()
    {
        GridMaze grid = Grid ?? throw new InvalidOperationException("The world is not a grid.");
        bool[] reachable = new bool[grid.Width * grid.Height];
        foreach (Node node in _nodes.AsSpan(0, NodeCount))
        {
            reachable[node.Source] = true;
        }

        return cell => grid.Contains(cell) && reachable[grid.IndexOf(cell)];
    }

    /// <summary>Each edge once, from its end that comes first, in breadth-first order.</summary>
    public IEnumerable<(int From, int To)> Edges()
    {
        for (int node = 0; node < NodeCount; node++)
        {
            for (int side = 0; side < Sides(node); side++)
            {
                if (Neighbour(node, side) > node)
                {
                    yield return (node, Neighbour(node, side));
                }
            }
        }
    }

    /// <summary>What the user calls a node: "x,y" on a grid, and elsewhere its name in the file.</summary>
    public string Name(int node) => _names is null ? CellOf(node).ToString() : _names.Name(_nodes[node].Source);

    /// <summary>What a body reads at a junction of a world that is not a grid.</summary>
    public int JunctionId(int node) => _nodes[node].JunctionId;

    /// <summary>Its source is the cell's index, or the node's number in the file.</summary>
    private record struct Node(int FirstSide, int Distance, int JunctionId, int Source);

    [StructLayout(LayoutKind.Sequential, Pack = 2)]
    private readonly record struct Side(int Neighbour, ushort Back);

    private sealed class Numbered(int count) : INodeNames
    {
        public int Count => count;

        public string Name(int node) => node.ToString(CultureInfo.InvariantCulture);

        public int Id(int node) => node;
    }
}
