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
        List<(string From, string To)> before = [];
        using IEnumerator<(string From, string To)> rest = edges.GetEnumerator();
        while (rest.MoveNext())
        {
            (string from, string far) = rest.Current;
            if (from != root && far != root)
            {
                before.Add((from, far));
                continue;
            }

            string second = from == root ? far : from;
            to.Write(EdgeHeader.Of([root, second]) is null ? "" : $"{NoHeader}\n");
            WriteEdge(to, root, second);
            before.ForEach(edge => WriteEdge(to, edge.From, edge.To));
            while (rest.MoveNext())
            {
                WriteEdge(to, rest.Current.From, rest.Current.To);
            }

            return;
        }

        if (before.Count > 0)
        {
            throw new ArgumentException("No edge meets the root.", nameof(edges));
        }

        to.Write($"{SingleNode} {Field(root)}\n");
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
