namespace Bfdn.Worlds;

/// <summary>The names of a graph's nodes, numbered from 0 in the order of the file.</summary>
internal interface INodeNames
{
    int Count { get; }

    string Name(int node);

    /// <summary>
    /// A distinct number, 0 or more, for each node. Where every name is such a number it is the name, so that a planner
    /// that sees only junction ids writes its map with the file's names.
    /// </summary>
    int Id(int node);
}
