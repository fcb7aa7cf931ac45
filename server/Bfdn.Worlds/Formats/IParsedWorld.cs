namespace Bfdn.Worlds.Formats;

/// <summary>What a reader found in a file, before the root is chosen. It does not keep the file's text in memory.</summary>
internal interface IParsedWorld
{
    /// <summary>The world from the root that --start names, or from the file's own root if that is null.</summary>
    World Build(string? start, List<string> notes);

    /// <summary>A node of the largest connected part, as --start takes it, and the nodes of that part.</summary>
    (string Node, int Size) LargestComponent();
}
