using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bfdn.Protocol;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// A graph as a file lists it. Every graph reader fills one. It enforces the limits, and leaves self-loops and repeated edges
/// out of the world.
/// </summary>
internal sealed class ParsedGraph(int expectedEdges = 0) : IParsedWorld
{
    /// <summary>The two ends of each edge, one pair after another.</summary>
    private readonly List<int> _ends = new(2 * Math.Min(expectedEdges, WorldLimits.Edges));
    private readonly List<int> _degrees = new(Math.Min(expectedEdges, WorldLimits.Nodes) + 1);

    /// <summary>The line at which a node passed the limit of its degree. It may be within it again once repeats are merged.</summary>
    private readonly Dictionary<int, int> _crowded = [];

    public NameTable Names { get; } = new(Math.Min(expectedEdges, WorldLimits.Nodes) + 1);

    /// <summary>As listed, with self-loops and repeats.</summary>
    public int EdgeCount => _ends.Count / 2;

    public ReadOnlySpan<int> Ends => CollectionsMarshal.AsSpan(_ends);

    public int SelfLoops { get; private set; }

    /// <summary>The root unless --start names another.</summary>
    public int Root { get; set; }

    /// <summary>How often a node is listed as the end of an edge.</summary>
    public int Degree(int node) => _degrees[node];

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
        if (EdgeCount == WorldLimits.Edges)
        {
            throw InputErrors.At(line, $"the graph is over the limit of {WorldLimits.Edges:N0} edges.");
        }

        SelfLoops += from == to ? 1 : 0;
        AddEnd(from, line);
        AddEnd(to, line);
    }

    public World Build(string? start, List<string> notes)
    {
        int root = start is null ? Root : Names.Find(start);
        if (root == NameTable.Unknown)
        {
            throw new InputException($"--start {InputErrors.Quote(start!)} is not the name of a node. Names look like {Quote(Root)}.");
        }

        int listed = EdgeCount;
        Simplify();
        foreach ((int node, int line) in _crowded.Where(crowded => _degrees[crowded.Key] > Ports.MaxDegree))
        {
            throw InputErrors.At(line, $"the degree of {Quote(node)} is over the limit of {Ports.MaxDegree:N0} edges at a node.");
        }

        int repeats = listed - SelfLoops - EdgeCount;
        if (EdgeCount < listed)
        {
            string merged = repeats == 0 ? "" : $", {repeats:N0} merged as repeated (edges have no direction)";
            string dropped = SelfLoops == 0 ? "" : $", {SelfLoops:N0} dropped as {(SelfLoops == 1 ? "a self-loop" : "self-loops")}";
            notes.Add($"{listed:N0} edges listed{merged}{dropped}, {EdgeCount:N0} kept.");
        }

        return World.FromEdges(Names, Ends, root);
    }

    public (string Node, int Size) LargestComponent()
    {
        IEnumerable<(int, int)> edges = Enumerable.Range(0, EdgeCount).Select(edge => (_ends[2 * edge], _ends[(2 * edge) + 1]));
        (int node, int size) = new Components(Names.Count, edges).Largest();
        string name = Names.Name(node);
        return (name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or ',') ? name : Quote(node), size);
    }

    private void AddEnd(int node, int line)
    {
        _ends.Add(node);
        if (++_degrees[node] == Ports.MaxDegree + 1)
        {
            _crowded[node] = line;
        }
    }

    /// <summary>Removes self-loops, and all but the first of the edges between two nodes. The rest keep their order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Simplify()
    {
        // The edges are linked in lists by their lower end. Within one list, a higher end that comes again is a repeat.
        Span<int> ends = CollectionsMarshal.AsSpan(_ends);
        int[] first = new int[Names.Count];
        int[] next = new int[EdgeCount];
        int[] lastLowerEnd = new int[Names.Count];
        bool[] removed = new bool[EdgeCount];
        Array.Fill(first, -1);
        Array.Fill(lastLowerEnd, -1);
        for (int edge = EdgeCount - 1; edge >= 0; edge--)
        {
            int lower = Math.Min(ends[2 * edge], ends[(2 * edge) + 1]);
            next[edge] = first[lower];
            first[lower] = edge;
        }

        for (int lower = 0; lower < first.Length; lower++)
        {
            for (int edge = first[lower]; edge >= 0; edge = next[edge])
            {
                int higher = Math.Max(ends[2 * edge], ends[(2 * edge) + 1]);
                removed[edge] = higher == lower || lastLowerEnd[higher] == lower;
                lastLowerEnd[higher] = lower;
            }
        }

        int kept = 0;
        for (int end = 0; end < ends.Length; end++)
        {
            if (removed[end / 2])
            {
                _degrees[ends[end]]--;
            }
            else
            {
                ends[kept++] = ends[end];
            }
        }

        CollectionsMarshal.SetCount(_ends, kept);
    }

    private string Quote(int node) => InputErrors.Quote(Names.Name(node));
}
