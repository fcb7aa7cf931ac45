using System.Text;

namespace Bfdn.Worlds.Formats;

/// <summary>A node of a Newick tree: the index of its parent, its line, and where its label stands in the text.</summary>
internal readonly record struct NewickNode(int Parent, int Line, Range Label)
{
    /// <summary>Names each node by its label. One whose label is missing or repeated gets a new name that no label has.</summary>
    public static ParsedGraph ToGraph(List<NewickNode> preorder, SourceText text, List<string> notes)
    {
        var graph = new ParsedGraph(preorder.Count - 1);
        int[] named = new int[preorder.Count];
        for (int index = 0; index < named.Length; index++)
        {
            ReadOnlySpan<byte> label = preorder[index].LabelIn(text);
            bool free = !label.IsEmpty && graph.Names.Find(label) == NameTable.Unknown;
            named[index] = free ? graph.GetOrAddNode(label, preorder[index].Line) : NameTable.Unknown;
        }

        bool noted = false;
        for (int index = 0; index < named.Length; index++)
        {
            NewickNode node = preorder[index];
            if (named[index] == NameTable.Unknown)
            {
                string label = Encoding.UTF8.GetString(node.LabelIn(text));
                string name = node.FreshName(label, index, graph.Names);
                named[index] = graph.GetOrAddNode(Encoding.UTF8.GetBytes(name), node.Line);
                if (label != "" && !noted)
                {
                    notes.Add($"line {node.Line}: the label {InputErrors.Quote(label)} is repeated; "
                        + $"such nodes get names like {InputErrors.Quote(name)}.");
                    noted = true;
                }
            }

            if (index > 0)
            {
                graph.AddEdge(named[node.Parent], named[index], node.Line);
            }
        }

        graph.Root = named[0];
        return graph;
    }

    private string FreshName(string label, int index, NameTable taken)
    {
        if (label.Contains("#H", StringComparison.Ordinal))
        {
            throw InputErrors.At(
                Line, $"{InputErrors.Quote(label)} is a hybrid node of extended Newick. Give a network as an edge list.");
        }

        string name = $"{(label == "" ? "node" : label)}_{index}";
        while (taken.Find(name) != NameTable.Unknown)
        {
            name += "_";
        }

        return name;
    }

    private ReadOnlySpan<byte> LabelIn(SourceText text)
    {
        ReadOnlySpan<byte> label = text.Bytes.Span[Label];
        return label is [(byte)'\'' or (byte)'"', ..] ? NameTable.Unescape(label[1..^1], label[0]) : label;
    }
}
