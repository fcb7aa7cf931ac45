using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// A graph as a file gives it. Every graph reader fills one. It enforces the limits, and refuses self-loops and repeated edges.
/// </summary>
internal sealed class ParsedGraph(int expectedEdges = 0) : IParsedWorld
{
    private readonly List<int> _ends = new(2 * Math.Min(expectedEdges, WorldLimits.Edges));
    private readonly List<ushort> _degrees = new(Math.Min(expectedEdges, WorldLimits.Nodes) + 1);

    // Lines are needed only for messages, so keep just the edges that are not one line below the edge before.
    private readonly List<(int Edge, int Line)> _jumps = [];
    private int _lastLine = -1;

    public NameTable Names { get; } = new(Math.Min(expectedEdges, WorldLimits.Nodes) + 1);

    public int EdgeCount => _ends.Count / 2;

    /// <summary>The root unless --start names another.</summary>
    public int Root { get; set; }

    public int Degree(int node) => _degrees[node];

    /// <summary>The node of that name, which is added if it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int GetOrAddNode(ReadOnlySpan<byte> name, int line)
    {
        int node = Names.Find(name);
        if (node != NameTable.Unknown)
        {
            return node;
        }

        if (Names.Count == WorldLimits.Nodes || name.Length > WorldLimits.NameBytes)
        {
            throw InputErrors.At(line, Names.Count == WorldLimits.Nodes
                ? $"the graph is over the limit of {WorldLimits.Nodes:N0} nodes."
                : $"the name {InputErrors.Quote(name)} is over the limit of {WorldLimits.NameBytes:N0} bytes.");
        }

        _degrees.Add(0);
        return Names.Add(name);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddEdge(int from, int to, int line)
    {
        if (from == to)
        {
            throw InputErrors.At(line, $"a self-loop: the edge joins {Quote(from)} to itself.");
        }

        if (EdgeCount == WorldLimits.Edges || _degrees[from] == Ports.MaxDegree || _degrees[to] == Ports.MaxDegree)
        {
            RefuseRepeatedEdges();
            int full = _degrees[from] == Ports.MaxDegree ? from : to;
            throw InputErrors.At(line, EdgeCount == WorldLimits.Edges
                ? $"the graph is over the limit of {WorldLimits.Edges:N0} edges."
                : $"the degree of {Quote(full)} is over the limit of {Ports.MaxDegree:N0} edges at a node.");
        }

        if (line != _lastLine + 1)
        {
            _jumps.Add((EdgeCount, line));
        }

        _lastLine = line;
        _ends.Add(from);
        _ends.Add(to);
        _degrees[from]++;
        _degrees[to]++;
    }

    public World Build(string? start)
    {
        int root = start is null ? Root : Names.Find(start);
        if (root == NameTable.Unknown)
        {
            throw new InputException(
                $"--start {InputErrors.Quote(start!)} is not the name of a node. Names look like {Quote(Root)}.");
        }

        // A repeated edge would count as a loop, so a tree is spared the search.
        World world = World.FromEdges(Names, CollectionsMarshal.AsSpan(_ends), root);
        if (world.Loops > 0 || world.UnreachableCount > 0)
        {
            RefuseRepeatedEdges();
        }

        return world;
    }

    private void RefuseRepeatedEdges()
    {
        // Chain the edges by their lower end, in the order of the file; within one chain no higher end may come twice.
        int[] first = new int[Names.Count];
        int[] next = new int[EdgeCount];
        int[] latest = new int[Names.Count];
        Array.Fill(first, -1);
        Array.Fill(latest, -1);
        for (int edge = EdgeCount - 1; edge >= 0; edge--)
        {
            next[edge] = first[Lower(edge)];
            first[Lower(edge)] = edge;
        }

        (int Edge, int Original) repeat = (int.MaxValue, 0);
        for (int node = 0; node < Names.Count; node++)
        {
            for (int edge = first[node]; edge >= 0; edge = next[edge])
            {
                int higher = Math.Max(_ends[2 * edge], _ends[(2 * edge) + 1]);
                if (edge < repeat.Edge && latest[higher] >= 0 && Lower(latest[higher]) == node)
                {
                    repeat = (edge, latest[higher]);
                }

                latest[higher] = edge;
            }
        }

        if (repeat.Edge != int.MaxValue)
        {
            (int from, int to) = (_ends[2 * repeat.Edge], _ends[(2 * repeat.Edge) + 1]);
            throw InputErrors.At(LineOf(repeat.Edge), $"a repeated edge: {Quote(from)} and {Quote(to)} "
                + $"are already joined on line {LineOf(repeat.Original)}. Edges have no direction, so give each once.");
        }

        int Lower(int edge) => Math.Min(_ends[2 * edge], _ends[(2 * edge) + 1]);
    }

    private int LineOf(int edge)
    {
        (int first, int line) = _jumps.FindLast(jump => jump.Edge <= edge);
        return line + edge - first;
    }

    private string Quote(int node) => InputErrors.Quote(Names.Name(node));
}
