using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

[TestClass]
public class EdgeListTests
{
    [TestMethod]
    [DataRow("a b\nb c")]
    [DataRow("a\tb\nb   c # last")]
    [DataRow("a,b\nb, c")]
    [DataRow("a;b;1,5\nb;c;2")]
    [DataRow("a b 1,5\nb c -2e3")]
    [DataRow("a,b,0.5\nb,c,")]
    [DataRow("a,\tb\nb,\tc")]
    [DataRow("a b\nb;c")]
    [DataRow("a -> b;\nb -- c;")]
    [DataRow("a b {}\nb c {'weight': 2, 'colour': '#fff'}")]
    [DataRow("\"a\",\"b\"\n'b',“c”")]
    [DataRow("source target\na b\nb c")]
    [DataRow("sep=;\nMy export;;\n;;\nFrom;To;Weight\na;b;1\nb;c;2\n;;")]
    [DataRow("My tree\nparent\tchild\na\tb\nb\tc")]
    [DataRow("von,nach,Länge\na,b,1\nb,c,2")]
    [DataRow(",source,target\n0,a,b\n1,b,c")]
    [DataRow("Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,1\nb,c,Undirected,1,,1")]
    [DataRow("% sym unweighted\n// note\na b\nb c")]
    [DataRow("# ----\n# ----\n# ----\na b\nb c")]
    [DataRow("a b\n# ----\n#\n# ----\n#####\nb c")]
    [DataRow("Edges\na b\nb c")]
    [DataRow("a b 1 1700000000\nb c 2 1700000060")]
    [DataRow("a b road\nb c stairs")]
    [DataRow("a,b,0.5,2020-01-01 10:00\nb,c,1,2020-01-02 11:30")]
    [DataRow("Links of the house\na\tb\tback door\t3\nb\tc\tgate\t4\nc\tb\tgate\t4")]
    [DataRow("a b\nb c\nb b")]
    [DataRow("a b\nb a\nb b\nb c")]
    [DataRow("a a\na b\nb a\nb c\nb c\nc c")]
    public void Every_dialect_gives_the_same_path(string text) => Assert.AreEqual("a: a-b b-c", Shape(text));

    [TestMethod]
    [DataRow("0,0 0,1", "0,0: 0,0-0,1")]
    [DataRow("0,0 0,1\n0,1 1,1", "0,0: 0,0-0,1 0,1-1,1")]
    [DataRow("0,0;0,1\n0,1;1,1", "0,0: 0,0-0,1 0,1-1,1")]
    [DataRow("home 0,0\n0,0 0,1", "home: 0,0-0,1 0,0-home")]
    [DataRow("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", "(0, 0): (0, 0)-(0, 1) (0, 1)-(1, 1)")]
    [DataRow("(0,0);(0,1)\n(0,1);(1,1)", "(0,0): (0,0)-(0,1) (0,1)-(1,1)")]
    [DataRow("New York,Boston\nBoston,Los Angeles", "New York: Boston-Los Angeles Boston-New York")]
    [DataRow("room 1\troom 2\nroom 2\troom 3", "room 1: room 1-room 2 room 2-room 3")]
    [DataRow("hall\troom 1\nhall\troom 2", "hall: hall-room 1 hall-room 2")]
    [DataRow("x,a 1\nx,a 2\nx,b 1\nx,b 2", "x: a 1-x a 2-x b 1-x b 2-x")]
    [DataRow("room 1,room 2", "room 1: room 1-room 2")]
    [DataRow("\"a \"\"b\"\", #c\" d", "a \"b\", #c: a \"b\", #c-d")]
    [DataRow("'s-Hertogenbosch O'Hare", "'s-Hertogenbosch: 's-Hertogenbosch-O'Hare")]
    [DataRow("* +\n+ /", "*: *-+ +-/")]
    [DataRow("*  +\n+  /", "*: *-+ +-/")]
    [DataRow("room 0,room 1,0\nroom 1,room 2,0", "room 0: room 0-room 1 room 1-room 2")]
    [DataRow("o p\no q", "o: o-p o-q")]
    [DataRow("o-o o\no +", "o-o: +-o o-o-o")]
    [DataRow("type map\nmap width", "type: map-type map-width")]
    [DataRow("07 7\n7 007", "07: 007-7 07-7")]
    [DataRow("0 -> 1\n1 -> 2", "0: 0-1 1-2")]
    [DataRow("root 1\n1 2", "root: 1-2 1-root")]
    [DataRow("Knoten Nachbar\n0 1\n1 2", "0: 0-1 1-2")]
    [DataRow("x,y\n0,1", "0: 0-1")]
    [DataRow("source target\nsource a", "source: a-source source-target")]
    [DataRow("r start\nstart end", "r: end-start r-start")]
    [DataRow("node1 node2\nnode2 node3", "node1: node1-node2 node2-node3")]
    [DataRow("# no header\nfrom to", "from: from-to")]
    [DataRow("0 1\n2 3", "0: 0-1")]
    [DataRow("a b\nc d", "a: a-b")]
    [DataRow("# single node: \"a b\"", "a b: ")]
    public void Names_that_look_like_something_else_stay_names(string text, string shape) => Assert.AreEqual(shape, Shape(text));

    [TestMethod]
    [DataRow("a b\nb c\nc", "line 3", "1 field")]
    [DataRow("a\na b\nb c", "line 1", "1 field")]
    [DataRow("5\n1 2\n2 3", "line 1", "1 field")]
    [DataRow("a b c\nb c\nc d", "line 1", "3 fields")]
    [DataRow("a b\nb c d", "line 2", "3 fields")]
    [DataRow("0 1\n1 2 3", "line 2", "every line or on none")]
    [DataRow("0: 1 2\n1: 3 4", "line 1", "'0:'")]
    [DataRow("3 2\n1 2 7\n1 3 2", "line 2", "If line 1 is a title or gives sizes")]
    [DataRow(",1\n1,2\n1,3", "line 1", "a name is empty")]
    [DataRow("a,b\n,c", "line 2", "empty")]
    [DataRow("a b\nb \"c", "line 2", "not closed")]
    [DataRow("My tree\noak elm\nelm ash", "line 1", "could be a header")]
    [DataRow("u v\na b\nb c", "line 1", "could be a header")]
    [DataRow("source,target", "line 1", "no edge follows")]
    [DataRow("id,x,y\n0,5,6\n1,6,7", "line 1", "which two columns")]
    [DataRow("source,target\na,b,c", "line 2", "header has 2")]
    [DataRow("#N/A,a\na,b", "line 1", "spreadsheet")]
    [DataRow("a,b,c,d", "line 1", "no known maze format")]
    [DataRow("hello", "line 1", "no known maze format")]
    [DataRow("this is not a maze\nat all", "line 1", "no known maze format")]
    [DataRow("a a\nb b", "line 1", "no line joins two different names")]
    [DataRow("a likes b\nb likes c", "line 1", "no known maze format")]
    [DataRow("a b c\nb c a\nc a b", "line 1", "no known maze format")]
    [DataRow("name,city,job\nAda,Oslo,cook\nBo,Oslo,pilot", "line 1", "no known maze format")]
    [DataRow("year,month,rain,sun\n2020,1,80,31\n2020,2,64,55", "line 1", "no known maze format")]
    [DataRow("5.1,3.5,1.4,0.2\n3.5,3.0,1.4,0.2", "line 1", "no known maze format")]
    [DataRow("0 -> 1 -> 2\n1 -> 3 -> 4", "line 1", "no known maze format")]
    [DataRow("%.  %%\n%%  .%", "line 1", "no known maze format")]
    public void What_is_broken_or_ambiguous_is_named(string text, string place, string cause) =>
        AssertRefused(text, place, cause);

    [TestMethod]
    [DataRow("a b\nb c\nx y", "2 of its 5 nodes")]
    [DataRow("Knoten Nachbar\n0 1", "'Knoten Nachbar' is read as a title")]
    [DataRow("from to\nto a", "read as an edge")]
    [DataRow("Tree 1\n0 1\n1 2", "is a title")]
    [DataRow("4 3\n1 2\n1 3\n2 4", "counts the nodes")]
    [DataRow("0 1 2\n1 3 4", "weight")]
    [DataRow("child,parent\nb,a", "column 'child'")]
    [DataRow("Java C#", "'#' starts a comment")]
    public void A_guess_is_never_silent(string text, string note) => Assert.Contains(note, Load(text).Notes.Single());

    [TestMethod]
    [DataRow("1 2\n2 1\n2 3\n3 2", "4 edges listed, 2 merged as repeated (edges have no direction), 2 kept.")]
    [DataRow("1 2\n2 2\n2 3", "3 edges listed, 1 dropped as a self-loop, 2 kept.")]
    [DataRow("1 1\n1 2\n1 2\n2 3\n1 1",
        "5 edges listed, 1 merged as repeated (edges have no direction), 2 dropped as self-loops, 2 kept.")]
    public void One_note_counts_what_was_merged_and_dropped(string text, string note)
    {
        Assert.AreEqual("1: 1-2 2-3", Shape(text));
        Assert.AreEqual(note, Load(text).Notes.Single());
    }

    [TestMethod]
    public void Repeats_leave_the_ports_in_the_order_of_each_edge_s_first_line()
    {
        var world = Load("r c\nb r\nc r\nr r\nr a\nr b").World;
        var neighbours = Enumerable.Range(0, world.Sides(0)).Select(side => world.Name(world.Neighbour(0, side)));
        Assert.AreEqual("c b a", string.Join(' ', neighbours));
    }

    [TestMethod]
    public void The_start_option_names_the_root_and_settles_a_doubtful_first_line()
    {
        Assert.AreEqual("b: a-b b-c", Shape("a b\nb c", "b"));
        Assert.AreEqual("from: from-to", Shape("from to\noak elm", "from"));
        AssertRefused(() => Load("a b", "z"), "--start 'z'");
    }

    [TestMethod]
    [DataRow("5 2147483647\n5 0", "5 2147483647 0")]
    [DataRow("5 2147483648\n5 0", "0 1 2")]
    [DataRow("5 05\n5 0", "0 1 2")]
    public void Junction_ids_are_the_names_only_where_all_are_numbers(string text, string ids) =>
        Assert.AreEqual(ids, string.Join(' ', Enumerable.Range(0, 3).Select(Load(text).World.JunctionId)));

    [TestMethod]
    public void Awkward_names_survive_every_graph_format()
    {
        string[] names =
        [
            "a", "0", "1", "07", "0,0", "1,0", "a b", " a", "a\tb", "\"", "'", "it's", "#", "%", "//", ";", ",", "a;", "x:",
            "(", ")", "(a)", "[", "{", "= {1", "/*", "<graphml>", "<?xml", "&", "-", "->", "|", "o---o", "source", "target",
            "from", "type", "octile", "map", "height", "sep=;", "é", "“a”", "🙂", "```", "node_1", "1.5", "graph",
        ];
        var random = new SeededRandom(1);
        for (var round = 0; round < 1500; round++)
        {
            random.Shuffle(names.AsSpan());
            var edges = Enumerable.Range(1, round % 4)
                .Select(node => (From: names[node], To: names[random.Next(node)])).Reverse().ToList();
            using var text = new StringWriter();
            EdgeListWriter.Write(text, names[0], edges);
            try
            {
                var world = Load(text.ToString()).World;
                var pairs = edges.Select(edge => string.Join('-', new[] { edge.From, edge.To }.Order(StringComparer.Ordinal)));
                Assert.AreEqual(
                    $"{names[0]}: {string.Join(' ', pairs.Order(StringComparer.Ordinal))}", Shape(world), text.ToString());
                foreach (var format in new[] { "graphml", "newick" })
                {
                    text.Write(Written(format, world));
                    Assert.AreEqual(Shape(world), Shape(Written(format, world)), text.ToString());
                }
            }
            catch (InputException problem)
            {
                Assert.Fail($"{problem.Message}\n{text}");
            }
        }
    }
}
