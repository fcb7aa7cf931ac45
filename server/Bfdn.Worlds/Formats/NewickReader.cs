using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// Reads a tree in Newick form, such as "((a,b)c,d)root;". Branch lengths and [comments] are ignored. Nothing here recurses,
/// so brackets may nest as deep as there may be nodes.
/// </summary>
internal sealed partial class NewickReader(SourceText text, int next)
{
    private static readonly SearchValues<byte> WordEnds = SearchValues.Create("()[],:;\n"u8);

    // In preorder. Every node but the root follows a bracket or a comma, so counting those gives the capacity.
    private readonly List<NewickNode> _nodes = new(Math.Min(text.Bytes.Span.CountAny("(,"u8) + 1, WorldLimits.Nodes));
    private int _next = next;
    private int _line = text.LineAt(next);

    private ReadOnlySpan<byte> Rest => text.Bytes.Span[_next..];

    public static ParsedGraph? TryRead(SourceText text, List<string> notes)
    {
        Line[] head = [.. text.Content().Take(8)];
        int title = Array.FindIndex(head, OpensTree);
        if (title < 0)
        {
            bool leaf = head is [{ Trimmed: [_, .., (byte)';'] } only] && OneLabel().IsMatch(only.Text);
            return leaf ? new NewickReader(text, text.OffsetOf(head[0])).Read(notes) : null;
        }

        // Titles and edge lists have brackets too, as in "(0, 0) (0, 1)", but there they neither nest nor stay open.
        ReadOnlySpan<byte> first = head[title].Trimmed;
        int close = first.IndexOf((byte)')');
        bool nested = close < 0 || first[..close].Count((byte)'(') > 1;
        bool lonePair = head.Length == 1 && (close + 1 == first.Length || !" \t,;"u8.Contains(first[close + 1]));
        bool ended = text.Content().Last().Trimmed[^1] == ';'
            && !head.Take(title).Any(line => line.Trimmed.Contains((byte)';'));
        if (!ended && (title > 0 || !(nested || lonePair || first[^1] == ';')))
        {
            return null;
        }

        if (title > 0)
        {
            notes.Add($"line {head[0].Number}: {InputErrors.Quote(head[0].Trimmed)} is read as a title.");
        }

        return new NewickReader(text, text.OffsetOf(head[title])).Read(notes);
    }

    // Some programs put a comment such as [&R] first.
    private static bool OpensTree(Line line)
    {
        int comment = line.Trimmed[0] == '[' ? line.Trimmed.IndexOf((byte)']') + 1 : 0;
        return line.Trimmed[comment..].TrimStart(Line.Blanks).StartsWith((byte)'(');
    }

    private ParsedGraph Read(List<string> notes)
    {
        int node = Descend(-1);
        while (true)
        {
            int labelLine = _line;
            ReadLabel(node);
            int parent = _nodes[node].Parent;
            if (Rest is [(byte)';', ..] && parent < 0)
            {
                break;
            }

            if (parent < 0 || Rest is not [(byte)',' or (byte)')', ..])
            {
                throw Error(Rest switch
                {
                    [] => $"the tree is cut off before its {(parent < 0 ? "final ';'" : "closing ')'")}.",
                    [(byte)';', ..] => "the tree ends, but a '(' is not closed.",
                    [not ((byte)'(' or (byte)')' or (byte)','), ..] when _line > labelLine =>
                        "a line break splits a label or a number, or a comma is missing. Join the two lines.",
                    _ => $"expected {(parent < 0 ? "the final ';'" : "',' or ')'")}, but found {InputErrors.Quote(Rest)}. "
                        + "Quote a label that holds punctuation.",
                });
            }

            node = text.Bytes.Span[_next++] == ',' ? Descend(parent) : parent;
        }

        _next++;
        SkipBlanksAndComments();
        return text.Content().All(line => line.Number <= _line) && (Rest.IsEmpty || text.LineFrom(_next, _line).IsComment)
            ? NewickNode.ToGraph(_nodes, text, notes)
            : throw Error("there is more after the tree's ';'. Keep one tree in a file.");
    }

    /// <summary>Adds a child, and one below it for each '(' that follows. Returns the leaf.</summary>
    private int Descend(int parent)
    {
        for (; ; _next++)
        {
            SkipBlanksAndComments();
            if (_nodes.Count == WorldLimits.Nodes)
            {
                throw Error($"the tree is over the limit of {WorldLimits.Nodes:N0} nodes.");
            }

            _nodes.Add(new NewickNode(parent, _line, default));
            parent = _nodes.Count - 1;
            if (Rest is not [(byte)'(', ..])
            {
                return parent;
            }
        }
    }

    private void ReadLabel(int node)
    {
        SkipBlanksAndComments();
        int start = _next;
        if (Rest is [(byte)'\'' or (byte)'"', ..] && Rest[0] is var quote)
        {
            // A doubled quote reads as two quoted pieces.
            while (Rest.StartsWith(quote))
            {
                _next += Rest[1..].IndexOfAny(quote, (byte)'\n') is >= 0 and int end && Rest[end + 1] == quote
                    ? end + 2
                    : throw Error("this quoted label is not closed before the line break.");
            }
        }
        else
        {
            _next += Word().Length;
        }

        _nodes[node] = _nodes[node] with { Label = start.._next };
        SkipBlanksAndComments();
        if (Rest.StartsWith((byte)':'))
        {
            _next++;
            SkipBlanksAndComments();
            _next += Word().IsEmpty || double.TryParse(Word(), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
                ? Word().Length
                : throw Error($"the branch length {InputErrors.Quote(Word())} is not a number, or a line break splits it.");
            SkipBlanksAndComments();
        }
    }

    private ReadOnlySpan<byte> Word() =>
        Rest[..(Rest.IndexOfAny(WordEnds) is >= 0 and int end ? end : Rest.Length)].TrimEnd(Line.Blanks);

    private void SkipBlanksAndComments()
    {
        int start = _next;
        while (true)
        {
            _next = text.Bytes.Length - Rest.TrimStart(" \t\n"u8).Length;
            if (Rest is not [(byte)'[', ..])
            {
                break;
            }

            _next += Rest.IndexOf((byte)']') is >= 0 and int end
                ? end + 1
                : throw Error("the file is cut off: this comment never ends.");
        }

        _line += text.Bytes.Span[start.._next].Count((byte)'\n');
    }

    private InputException Error(string cause) => text.ErrorAt(_next, cause);

    [GeneratedRegex(@"^(?:[^\s,;']+|(?:'[^']*')+);$")]
    private static partial Regex OneLabel();
}
