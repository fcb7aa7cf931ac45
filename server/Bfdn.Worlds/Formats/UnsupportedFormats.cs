using System.Text;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>Recognises common formats that bfdn does not read, so that the user is told what the file is and what to do.</summary>
internal static partial class UnsupportedFormats
{
    private const string RedrawImage = "Turn it into text with one character for each cell, such as '#' for a wall and '.' for floor.";
    private const string ExportGraph = "Export it as an edge list or as GraphML.";
    private const string SaveAsText = "Save the world as plain text: a drawing of the maze, or an edge list.";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>Enough for the comments above any of these formats' first lines.</summary>
    private const int SearchedBytes = 1 << 16;

    /// <summary>The comments and blanks above a file's first word.</summary>
    private const string Start = @"\A(?>\s+|(?:#|//|%).*|/\*(?s:.*?)\*/)*";

    /// <summary>Patterns for the top of a text, each with the format that it shows and what to do about it.</summary>
    private static readonly (string Pattern, string Name, string Advice)[] Signatures =
    [
        (Start + @"(?:strict\s+)?(?:di)?graph\s*(?:\s\w+|""[^""]*"")?\s*\{", "Graphviz DOT", ExportGraph),
        (Start + @"(?:(?:creator|version)\b.*\s+)*graph\s*\[", "GML", ExportGraph),
        (Start + @"[\[{] *(?:\z|\n|""[^""]*"" *:|[\[{])", "JSON", ExportGraph),
        (Start + @"<(?:!doctype html|html)", "HTML", SaveAsText),
        (Start + @"\{\\rtf", "RTF", SaveAsText),
        (Start + @"\*(?:vertices|network)\b", "Pajek", ExportGraph),
        (@"\A\s*#nexus\b", "NEXUS", "Export the tree as Newick."),
        (@"\A\s*%+\s*MatrixMarket", "MatrixMarket", "For an edge list, delete this line and the line of the three sizes."),
        (@"\A\s*% *bip\b", "a bipartite KONECT graph",
            "Its columns number different nodes: put a letter before the names of one, and delete this line."),
        (@"(?m)^ *p +\w+ +\d+ +\d+ *\n(?:[cn]\b.*\n|\s)*[ea] +\d+ +\d+|\A(?:\s*e +\d+ +\d+){3}", "DIMACS",
            "For an edge list, keep only the two nodes of each e or a line."),
        (@"(?m)^ *(?:image|resolution) *:.*\n(?:.*\n){0,12}? *(?:image|resolution) *:", "the YAML file of a ROS map",
            "It only names an image. " + RedrawImage),
        (@"\A\s*(?:/\* XPM|#define \w+_width)", "an image", RedrawImage),
    ];

    /// <summary>Throws for an image, a document or an archive. The occupancy grid of a ROS map is an image.</summary>
    public static void RefuseBinary(ReadOnlySpan<byte> raw)
    {
        if (Image().IsMatch(Encoding.Latin1.GetString(raw[..Math.Min(raw.Length, 400)])))
        {
            throw new InputException($"it is an image, which cannot be read. {RedrawImage}");
        }

        if (raw.StartsWith("%PDF-"u8))
        {
            throw new InputException($"it is a PDF, which cannot be read. {SaveAsText}");
        }

        if (raw is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..])
        {
            throw new InputException("it is compressed, or a spreadsheet; unpack it, or save it as text or CSV.");
        }
    }

    /// <summary>Throws for a text format that is not read. Several have lines of two words, which would pass for edges.</summary>
    public static void RefuseText(SourceText text)
    {
        string top = Encoding.UTF8.GetString(text.Bytes.Span[..Math.Min(text.Bytes.Length, SearchedBytes)]).Replace('\t', ' ');
        foreach ((string pattern, string name, string advice) in Signatures)
        {
            if (Regex.Match(top, pattern, AnyCase) is { Success: true } match)
            {
                throw Error(top.AsSpan(0, match.Index + match.Length).Count('\n') + 1, name, advice);
            }
        }

        if (TgfDivider(text) is { } line)
        {
            throw Error(line, "TGF", "For an edge list, delete this line and the nodes above it.");
        }
    }

    public static InputException Error(int line, string name, string advice) =>
        InputErrors.At(line, $"this looks like {name}, which cannot be read. {advice}");

    public static InputException SvgError(int line) => Error(line, "an SVG image", RedrawImage);

    /// <summary>The Trivial Graph Format lists each node with a label, then a line of one '#', then edges between those nodes.</summary>
    private static int? TgfDivider(SourceText text)
    {
        if (text.Content().FirstOrDefault() is not { Number: > 0 } first || text.Bytes.Span[text.OffsetOf(first)..].IndexOf("#"u8) < 0
            || text.LinesFrom(first).FirstOrDefault(line => line.IsComment) is not { Trimmed: [(byte)'#'] } divider)
        {
            return null;
        }

        string[][] nodes = [.. text.Content().TakeWhile(line => line.Number < divider.Number).Select(Words)];
        HashSet<string> ids = [.. nodes.SelectMany(node => node.Take(1))];
        string[] labels = [.. nodes.Where(node => node.Length > 1 && node[1] != node[0]).Select(node => node[1])];
        Line[] edges = [.. text.LinesFrom(divider).Where(line => !line.IsComment).Take(SourceText.HeadLines)];
        bool joinsNodes = edges.Length > 0 && edges.All(edge => Words(edge).Take(2).All(ids.Contains));
        return ids.Count == nodes.Length && joinsNodes && 2 * labels.Count(ids.Contains) <= labels.Length ? divider.Number : null;

        static string[] Words(Line line) => line.Text.Split([' ', '\t'], 3, StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>PNG, JPEG, GIF, BMP, TIFF, WebP, and the Netpbm formats such as PGM.</summary>
    [GeneratedRegex(
        """
        \A(?: \x89PNG | \xFF\xD8\xFF | GIF8[79]a | BM[\s\S]{4}\0{4} | II\*\0 | MM\0\* | RIFF[\s\S]{4}WEBP
            | P[1-6][\ \t\r]*\n(?>\s+|\#.*)*\d+\s+\d+\s | P[2356]\ \d+\ \d+\ (?:255|65535)\s )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Image();
}
