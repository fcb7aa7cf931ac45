namespace Bfdn.Worlds.Formats;

/// <summary>Writes edge lists.</summary>
public static class EdgeListWriter
{
    /// <summary>Begins the comment that stands for a world without edges. A bare name could be any stray word.</summary>
    internal const string SingleNode = "# single node:";

    /// <summary>The comment that says that the first line is an edge, whatever it looks like.</summary>
    internal const string NoHeader = "# no header";

    /// <summary>Writes one edge a line. The first name of a list is its root, so the root's first edge goes to the top.</summary>
    public static void Write(TextWriter to, string root, IEnumerable<(string From, string To)> edges)
    {
        (string From, string To) first = edges.FirstOrDefault(edge => edge.From == root || edge.To == root);
        if (first == default)
        {
            if (edges.Any())
            {
                throw new ArgumentException("No edge meets the root.", nameof(edges));
            }

            to.Write($"{SingleNode} {Quoted(root)}\n");
            return;
        }

        string second = first.From == root ? first.To : first.From;
        to.Write(EdgeHeader.Of([root, second]) is null ? "" : $"{NoHeader}\n");
        WriteEdge(to, root, second);
        foreach ((string from, string far) in edges.Where(edge => edge != first))
        {
            WriteEdge(to, from, far);
        }
    }

    private static void WriteEdge(TextWriter to, string from, string far) =>
        to.Write(from.Contains(',') && Field.IsCell(from) && Field.IsCell(far)
            ? $"{from} {far}\n"
            : $"{Quoted(from)} {Quoted(far)}\n");

    // Anything but a plain word is quoted, so that no line can be taken for a comment or for another format.
    private static string Quoted(string name) =>
        char.IsLetterOrDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.')
            && !name.Equals("type", StringComparison.OrdinalIgnoreCase)
            ? name
            : $"\"{name.Replace("\"", "\"\"")}\"";
}
