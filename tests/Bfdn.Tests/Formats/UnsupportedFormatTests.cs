using System.Text;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

[TestClass]
public class UnsupportedFormatTests
{
    [TestMethod]
    [DataRow("graph {\na -- b\n}", "line 1", "DOT")]
    [DataRow("/* a\n b */\nstrict digraph \"x y\"\n{\n1 -> 2;\n}", "line 4", "DOT")]
    [DataRow("Creator \"yEd\"\ngraph\n[\nnode [ id 1 ]\n]", "line 3", "GML")]
    [DataRow("{\"nodes\": []}", "line 1", "JSON")]
    [DataRow("[[0, 1], [1, 2]]", "line 1", "JSON")]
    [DataRow("<!DOCTYPE html>\n<html lang=en>", "line 1", "HTML")]
    [DataRow("<svg width='9'>\n</svg>", "line 1", "image")]
    [DataRow("*Vertices 2\n*Edges\n1 2", "line 1", "Pajek")]
    [DataRow("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5", "line 1", "MatrixMarket")]
    [DataRow("4 4 3\n2 1 1\n3 2 1\n4 2 1", "line 1", "MatrixMarket")]
    [DataRow("c roads\np sp 3 2\nc arcs\na 1 2 7\na 2 3 9", "line 4", "DIMACS")]
    [DataRow("e 2 1\ne 3 1\ne 4 2", "line 3", "DIMACS")]
    [DataRow("# lab\nresolution: 0.05\nmode: trinary\nimage: lab.png", "line 4", "ROS")]
    [DataRow("1\n2\n3\n#\n1 2\n2 3", "line 4", "TGF")]
    [DataRow("a Great hall\nb Kitchen\n#\na b door", "line 3", "TGF")]
    [DataRow("x,y,walls\n0,0,14\n0,1,9\n1,0,6\n1,1,3\n2,0,7\n2,1,3", "line 2", "table of cells")]
    [DataRow("1 1 wall\n1 2 free\n2 1 free\n2 2 free", "line 1", "table of cells")]
    [DataRow("1 1 1 1\n1 0 0 1\n1 1 1 1", "line 1", "matrix")]
    [DataRow("3 4\n1 1 1 1\n1 0 0 1\n1 1 1 1", "line 2", "matrix")]
    [DataRow("1 0 1 1 1\n1 0 0 0 1\n1 S 1 G 1\n1 1 1 1 1", "line 1", "matrix")]
    [DataRow("0,1,1\n1,0,0\n1,0,0", "line 1", "matrix")]
    [DataRow("0 2.5 0 0\n2.5 0 1 0\n0 1 0 7\n0 0 7 0", "line 1", "matrix")]
    [DataRow("9 1 5 3\n10 12 3 10\n8 5 6 10\n14 13 5 6", "line 1", "matrix")]
    [DataRow("maze = [[1,1,1,1,1,1],\n[1,0,0,0,0,1],\n[1,1,1,1,1,1]]", "line 1", "matrix")]
    public void A_text_format_is_named_with_its_place(string text, string place, string name) => AssertRefused(text, place, name);

    [TestMethod]
    [DataRow("\u00FF\u00D8\u00FF\u00E0\0\u0010JFIF", "image")]
    [DataRow("GIF89a\t\0\t\0", "image")]
    [DataRow("BM6\u0001\0\0\0\0\0\06\0", "image")]
    [DataRow("P5\n# CREATOR: map_saver\n3 2\n255\n\u00FE\u00FE\u00CD\u00FE\u00FE\u00FE", "image")]
    [DataRow("P1\n2 2\n0 1\n1 0", "image")]
    [DataRow("%PDF-1.7\n1 0 obj", "PDF")]
    public void An_image_is_named(string bytes, string name) => AssertRefused(() => Load(Encoding.Latin1.GetBytes(bytes)), name);

    [TestMethod]
    [DataRow("graph floor\nfloor attic", "graph: attic-floor floor-graph")]
    [DataRow("P1 P2\nP2 P3", "P1: P1-P2 P2-P3")]
    [DataRow("1 2\n2 3\n3 4\n#\n1 3", "1: 1-2 1-3 2-3 3-4")]
    [DataRow("p tw 3 2\n10 20\n20 30", "10: 10-20 20-30")]
    [DataRow("1 3 1\n1 4 1\n2 3 1\n2 4 1", "1: 1-3 1-4 2-3 2-4")]
    [DataRow("1 2 1\n2 2 1\n2 1 1", "1: 1-2")]
    [DataRow("1 2 0 0 5 170\n2 3 0 0 5 180", "1: 1-2 2-3")]
    [DataRow("source target a b\n1 2 1 1\n2 1 1 1", "1: 1-2")]
    [DataRow("[0,0] [0,1]\n[0,1] [1,1]", "[0,0]: [0,0]-[0,1] [0,1]-[1,1]")]
    public void An_edge_list_that_resembles_one_is_read(string text, string shape) => Assert.AreEqual(shape, Shape(text));
}
