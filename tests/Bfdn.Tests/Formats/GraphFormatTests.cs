using Bfdn.Worlds.Generators;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

/// <summary>GraphML and Newick.</summary>
[TestClass]
public class GraphFormatTests
{
    private const string Xml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <!DOCTYPE graphml SYSTEM "graphml.dtd">
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <graph edgedefault="directed">
            <edge source="b" target="a&amp;"/>
            <node id="a&amp;"><data key="d0"><node id="decoration"/></data></node>
            <node id="b"/>
            <node id="c"/>
            <edge source="c" target="b"/>
          </graph>
        </graphml>
        """;

    [TestMethod]
    public void GraphML_starts_at_its_first_node_and_has_no_directions() => Assert.AreEqual("a&: a&-b b-c", Shape(Xml));

    [TestMethod]
    [DataRow("<node id=\"c\"/>", "", "line 9", "no <node> declares")]
    [DataRow("<node id=\"c\"/>", "<node id=\"b\"/>", "line 8", "repeated from line 7")]
    [DataRow("<node id=\"c\"/>", "<node/>", "line 8", "id of this <node> is missing")]
    [DataRow("<node id=\"c\"/>", "<node id=\"c\"><graph/></node>", "line 8", "nested")]
    [DataRow("</graph>", "</graph><graph/>", "line 10", "second graph")]
    [DataRow("</graphml>", "", "line 10", "cut off")]
    [DataRow("graphml", "gexf", "line 3", "not GraphML")]
    public void Damaged_GraphML_is_named(string part, string damaged, string place, string cause) =>
        AssertRefused(Xml.Replace(part, damaged), place, cause);

    [TestMethod]
    public void GraphML_may_list_an_edge_both_ways_and_have_self_loops()
    {
        var loaded = Load(Xml.Replace("</graph>", "<edge source='b' target='c'/><edge source='c' target='c'/></graph>"));
        Assert.AreEqual(Shape(Xml), Shape(loaded.World));
        Assert.StartsWith("4 edges listed, 1 merged", loaded.Notes.Single());
    }

    [TestMethod]
    public void Entities_are_not_expanded() =>
        AssertRefused(
            "<!DOCTYPE graphml [<!ENTITY e 'x'>]>\n<graphml><graph><node id='&e;'/></graph></graphml>", "line 2", "entity");

    [TestMethod]
    [DataRow("((a,b)c,d)r;", "r: a-c b-c c-r d-r")]
    [DataRow("[&R] (\n  (a:0.1, b:2e-3[&x=1]) c : 1,\n  d\n) r:0;\n# end", "r: a-c b-c c-r d-r")]
    [DataRow("('it''s, (me)',Homo sapiens);", "node_0: Homo sapiens-node_0 it's, (me)-node_0")]
    [DataRow("(,node_1);", "node_0: node_0-node_1 node_0-node_1_")]
    [DataRow("((a)95,(b)95)r;", "r: 95-a 95-r 95_3-b 95_3-r")]
    [DataRow("alone;", "alone: ")]
    public void Newick_nodes_get_distinct_names(string text, string shape) => Assert.AreEqual(shape, Shape(text));

    [TestMethod]
    [DataRow("((a,b),c)", "line 1, column 10", "final ';'")]
    [DataRow("(a,b)", "line 1", "final ';'")]
    [DataRow("((a,\nb),c", "line 2", "cut off")]
    [DataRow("((a,b),c;", "column 9", "not closed")]
    [DataRow("(a,b));", "column 6", "found ');'")]
    [DataRow("(a:0.1\n25,b);", "line 2", "line break")]
    [DataRow("(a:x,b);", "column 4", "branch length")]
    [DataRow("('a,b);", "column 2", "not closed")]
    [DataRow("(a,b);\n(c,d);", "line 2", "one tree")]
    [DataRow("((a)x#H1,x#H1);", "line 1", "hybrid")]
    public void Damaged_Newick_is_named(string text, string place, string cause) => AssertRefused(text, place, cause);

    [TestMethod]
    public void Newick_nests_deeper_than_a_call_stack() =>
        Assert.AreEqual(99_999, Load(Written("newick", Trees.Path(100_000))).World.Depth);
}
