using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Bfdn.Worlds.Formats;

/// <summary>
/// GraphML with one flat graph. Nodes are named by their ids, the first is the root, and directions and data are
/// ignored.
/// </summary>
internal sealed partial class GraphMl(int linesAbove)
{
    private readonly ParsedGraph _graph = new();

    // An edge may come before its nodes. By node: the line that declares it, or minus the line that first uses it.
    private readonly List<int> _declared = [];
    private bool _hasGraph;
    private bool _hasRoot;

    public static ParsedGraph? TryRead(SourceText text)
    {
        foreach (Line line in text.Content().Take(20))
        {
            ReadOnlySpan<byte> start = line.Trimmed;
            if (start.StartsWith("<?xml"u8) || start.StartsWith("<svg "u8)
                || (start is [(byte)'<', (byte)'!' or (byte)'g', ..] && text.Bytes.Span.IndexOf("<graphml"u8) >= 0))
            {
                // The text is UTF-8 by now, whatever it declares, so the parser gets characters. It fetches nothing.
                MemoryMarshal.TryGetArray(text.Bytes[text.OffsetOf(line)..], out ArraySegment<byte> bytes);
                using var characters = new StreamReader(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), Encoding.UTF8);
                using var xml = XmlReader.Create(
                    characters, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });
                return new GraphMl(line.Number - 1).Read(xml);
            }
        }

        return null;
    }

    public static void Write(TextWriter to, World world)
    {
        to.Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
        to.Write("  <graph edgedefault=\"undirected\">\n");
        for (int node = 0; node < world.NodeCount; node++)
        {
            to.Write($"    <node id=\"{Id(node)}\"/>\n");
        }

        foreach ((int from, int far) in world.Edges())
        {
            to.Write($"    <edge source=\"{Id(from)}\" target=\"{Id(far)}\"/>\n");
        }

        to.Write("  </graph>\n</graphml>\n");

        string Id(int node) => SecurityElement.Escape(world.Name(node)).Replace("\t", "&#9;");
    }

    private ParsedGraph Read(XmlReader xml)
    {
        string[] path = new string[WorldLimits.XmlNesting];
        int line = linesAbove + 1;
        try
        {
            while (xml.Read())
            {
                if (xml.NodeType == XmlNodeType.Element)
                {
                    line = linesAbove + ((IXmlLineInfo)xml).LineNumber;
                    if (xml.Depth == path.Length)
                    {
                        throw InputErrors.At(line, $"the elements are over the nesting limit of {WorldLimits.XmlNesting}.");
                    }

                    path[xml.Depth] = xml.LocalName;
                    ReadElement(xml, path.AsSpan(0, xml.Depth + 1), line);
                }
            }
        }
        catch (XmlException problem)
        {
            throw InputErrors.At(
                problem.LineNumber > 0 ? linesAbove + problem.LineNumber : line,
                Math.Max(1, problem.LinePosition),
                $"the XML is cut off or damaged: {InputErrors.OneLine(Position().Replace(problem.Message, ""), 200)}");
        }

        if (_declared.FindIndex(declared => declared < 0) is >= 0 and int unknown)
        {
            string name = InputErrors.Quote(_graph.Names.Name(unknown));
            throw InputErrors.At(-_declared[unknown], $"the edge ends at {name}, which no <node> declares.");
        }

        return _hasRoot ? _graph : throw InputErrors.At(line, "the GraphML has no <node> in a <graph>.");
    }

    private void ReadElement(XmlReader xml, ReadOnlySpan<string> path, int line)
    {
        switch (path)
        {
            case [not "graphml"]:
                throw path[0] == "svg"
                    ? UnsupportedFormats.SvgError(line)
                    : InputErrors.At(line, $"this XML is {InputErrors.Quote(path[0])}, not GraphML. Export a graph as GraphML.");
            case [_, "graph"] when _hasGraph:
                throw InputErrors.At(line, "a second graph starts here. Keep one in a file.");
            case [_, "graph"]:
                _hasGraph = true;
                break;
            case [_, "graph", "node" or "edge", "graph"] or [_, "graph", "hyperedge"]:
                throw InputErrors.At(
                    line, "nested graphs and hyperedges cannot be explored. Ungroup the nodes and join them with plain edges.");
            case [_, "graph", "node"]:
                Declare(Node(xml, "id", line), line);
                break;
            case [_, "graph", "edge"]:
                _graph.AddEdge(Node(xml, "source", line), Node(xml, "target", line), line);
                break;
        }
    }

    private void Declare(int node, int line)
    {
        if (_declared[node] > 0)
        {
            throw InputErrors.At(line, $"the node {InputErrors.Quote(_graph.Names.Name(node))} is repeated from line {_declared[node]}.");
        }

        _declared[node] = line;
        if (!_hasRoot)
        {
            _graph.Root = node;
            _hasRoot = true;
        }
    }

    private int Node(XmlReader xml, string attribute, int line)
    {
        string name = xml.GetAttribute(attribute) ?? "";
        if (name == "" || name.Any(letter => letter != '\t' && char.IsControl(letter)))
        {
            throw InputErrors.At(line,
                $"the {attribute} of this <{xml.LocalName}> is {(name == "" ? "missing" : "broken by a control character")}.");
        }

        int node = _graph.GetOrAddNode(Encoding.UTF8.GetBytes(name), line);
        if (node == _declared.Count)
        {
            _declared.Add(-line);
        }

        return node;
    }

    [GeneratedRegex(@" ?Line \d+, position \d+\.$")]
    private static partial Regex Position();
}
