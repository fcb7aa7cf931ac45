using System.Text.RegularExpressions;
using Bfdn.Worlds.Generators;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

/// <summary>The formats that list cells: mms num, binary, C arrays and MovingAI maps.</summary>
[TestClass]
public partial class WallTableTests
{
    private const string Num = "0 0 0 1 1 1\n0 1 1 0 0 1\n1 0 0 1 1 1\n1 1 1 1 0 0\n";
    private const string Map = "type octile\nheight 3\nwidth 3\nmap\n.@.\nS.@\nT.G\n";

    [TestMethod]
    [DataRow(Num)]
    [DataRow("X Y N E S W\n" + Num)]
    [DataRow("2 2\n" + Num)]
    [DataRow("x,y,n,e,s,w\n1,1,1,1,0,0\n0,0,0,1,1,1 # start\n,,,,,\n0,1,1,0,0,1\n1,0,0,1,1,1\n")]
    public void A_num_file_is_a_maze_and_not_an_edge_list(string text) =>
        Assert.AreEqual("0,0: 0,0-0,1 0,1-1,1 1,0-1,1", Shape(text));

    [TestMethod]
    [DataRow("1 0 0 1 1 1", "1 0 0 1 1 0", "line 3", "disagree")]
    [DataRow("1 0 0 1 1 1", "1 0 0 0 1 1", "line 3", "gap in the outer wall")]
    [DataRow("1 0 0 1 1 1", "1 0 0 2 1 1", "line 3", "found 2")]
    [DataRow("1 0 0 1 1 1", "0 0 0 1 1 1", "line 3", "repeated from line 1")]
    [DataRow("1 0 0 1 1 1", "-1 0 0 1 1 1", "line 3", "six whole numbers")]
    [DataRow("1 0 0 1 1 1", "99999999999 0 0 1 1 1", "line 3", "limit")]
    [DataRow("0 0 0 1 1 1", "0 0 0 1 1", "line 1", "six whole numbers")]
    [DataRow("0 0 0 1 1 1", "O 0 0 1 1 1", "line 1", "six whole numbers")]
    [DataRow("1 1 1 1 0 0", "", "line 3", "cell 1,1")]
    public void A_damaged_num_line_is_named(string line, string damaged, string place, string cause) =>
        AssertRefused(Num.Replace(line, damaged), place, cause);

    [TestMethod]
    public void Binary_cells_run_north_and_then_east()
    {
        var cells = Enumerable.Repeat((byte)15, 256).ToArray();
        (cells[0], cells[1], cells[17]) = (14, 9, 7);
        Assert.AreEqual("0,0: 0,0-0,1 0,1-1,1", Shape(Load([.. cells]).World));
        Assert.AreEqual("0,0: 0,0-0,1 0,1-1,1", Shape($"{{ {string.Join(", ", cells)} }}"));
        AssertRefused(() => Load(cells[..200]), "200", "cut off");
        AssertRefused(() => Load([.. cells[..17], 15, .. cells[18..]]), "byte 1:", "disagree", "byte 17");
        AssertRefused(() => Load([6, .. cells[1..]]), "byte 0", "outer wall");
        AssertRefused(() => Load([.. cells[..255], 0x8F]), "byte 255", "0x8F");
    }

    [TestMethod]
    [DataRow(16)]
    [DataRow(32)]
    public void Both_contest_sizes_survive_binary_and_C(int side)
    {
        var world = Mazes.WithLoops(side, side, 20, seed: 2);
        Assert.AreEqual(Shape(world), Shape(Written("binary", world)));
        Assert.AreEqual(Shape(world), Shape(Written("c", world)));
    }

    [TestMethod]
    public void A_C_array_may_have_rows_and_comments_and_its_picture_does_not_count()
    {
        var rows =
            Row().Replace(Written("c"), "{$0}, // {1, 2}").Replace("[256] =", "[16][16] PROGMEM =\n").Replace("0x0A", "10u");
        Assert.AreEqual(Shape(WorldFor("c")), Shape($"#include <stdint.h>\n/*\n{Maze}\n*/\n{rows}"));
    }

    [TestMethod]
    [DataRow("const maze = [", "];")]
    [DataRow("DIRECTIONS = [1, 2, 4, 8]\nmaze = np.array([", "])")]
    [DataRow("int steps[] = {1, 2, 4, 8};\nvar maze = new byte[] {", "};")]
    public void Arrays_of_other_languages_are_read(string opening, string closing) => Assert.AreEqual(
        Shape(WorldFor("c")), Shape($"{opening}\n{string.Join('\n', Row().Matches(Written("c")))}\n{closing}"));

    [TestMethod]
    public void A_damaged_C_array_is_named()
    {
        var array = Written("c");
        AssertRefused(array[..^10], "line 18", "cut off");
        AssertRefused(array.Replace("};", "0x0F };"), "line 2", "257");
        AssertRefused(array.Replace("{\n  0x0", "{\n  0x1"), "line 3, column 3", "0 to 15");
        AssertRefused(array.Replace("0x0A", "010"), "octal");
        AssertRefused(array + array, "line 21", "second array");
        AssertRefused($"/*\n{Maze}", "line 1", "cut off");
    }

    [TestMethod]
    public void A_MovingAI_map_starts_at_its_lowest_leftmost_free_cell()
    {
        var loaded = Load(Map);
        Assert.AreEqual("1,0: 0,1-0,2 0,1-1,1 1,0-1,1 1,0-2,0", Shape(loaded.World));
        Assert.AreEqual((3, 1), (loaded.Obstacles, loaded.Unreachable));
        Assert.AreEqual(Shape(Map), Shape(Map.ToLowerInvariant()));
        AssertRefused(() => Load(Map, "0,0"), "obstacle");
    }

    [TestMethod]
    [DataRow("T.G\n", "", "line 6", "cut off")]
    [DataRow("T.G\n", "T.", "line 7", "cut off")]
    [DataRow("T.G\n", "T.G\n...", "line 8", "more rows")]
    [DataRow("S.@", "S?@", "line 6, column 2", "'?'")]
    [DataRow("height 3", "height -3", "line 2", "'-3'")]
    [DataRow("height 3\n", "", "line 3", "no height")]
    [DataRow("map\n.@.\nS.@\nT.G\n", "", "line 3", "cut off")]
    [DataRow(".@.\nS.@\nT.G", "@@@\n@@@\n@@@", "line 4", "no free cell")]
    public void A_damaged_MovingAI_map_is_named(string part, string damaged, string place, string cause) =>
        AssertRefused(Map.Replace(part, damaged), place, cause);

    [GeneratedRegex("0x.*,")]
    private static partial Regex Row();
}
