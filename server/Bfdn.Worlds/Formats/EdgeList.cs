namespace Bfdn.Worlds.Formats;

/// <summary>Writes edge lists.</summary>
public static class EdgeList
{
    /// <summary>Begins the comment that stands for a world without edges. A bare name could be any stray word.</summary>
    public const string SingleNode = "# single node:";

    /// <summary>The comment that says that the first line is an edge, whatever it looks like.</summary>
    public const string NoHeader = "# no header";

    /// <summary>The first name of a list is its root, so the root's first edge goes to the top.</summary>
    public static void Write(TextWriter to, string root, IEnumerable<(string From, string To)> edges)
    {
        List<(string From, string To)>? held = [];
        foreach ((string from, string far) in edges)
        {
            if (held is null)
            {
                WriteEdge(to, from, far);
            }
            else if (from == root || far == root)
            {
                string second = from == root ? far : from;
                to.Write(EdgeHeader.Of([root, second]) is null ? "" : $"{NoHeader}\n");
                WriteEdge(to, root, second);
                held.ForEach(edge => WriteEdge(to, edge.From, edge.To));
                held = null;
            }
            else
            {
                held.Add((from, far));
            }
        }

        if (held is not null)
        {
            to.Write(held.Count == 0
                ? $"{SingleNode} {Field(root)}\n"
                : throw new ArgumentException("No edge meets the root.", nameof(edges)));
        }
    }

    private static void WriteEdge(TextWriter to, string from, string far) =>
        to.Write(from.Contains(',') && EdgeLayout.IsCell(from) && EdgeLayout.IsCell(far)
            ? $"{from} {far}\n"
            : $"{Field(from)} {Field(far)}\n");

    // Anything but a plain word is quoted, so that no line can be taken for a comment or for another format.
    private static string Field(string name) =>
        char.IsLetterOrDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.')
            && !name.Equals("type", StringComparison.OrdinalIgnoreCase)
            ? name
            : $"\"{name.Replace("\"", "\"\"")}\"";
}
