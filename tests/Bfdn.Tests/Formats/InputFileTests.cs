using Bfdn.Tests.Support;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

/// <summary>One small file of each kind that lies next to the documented formats.</summary>
[TestClass]
public class InputFileTests
{
    public static string PathOf(string file) => Repository.PathOf($"tests/Bfdn.Tests/Formats/Inputs/{file}");

    [TestMethod]
    [DataRow("block-as-edges.lay", 14, 13, 9, "each character is read as one cell")]
    [DataRow("block-no-centre-post.txt", 16, 16, 12, "--cell-size 2x2")]
    [DataRow("block-pitch.txt", 8, 8, 5, "--cell-size 4x2")]
    [DataRow("both-ways.txt", 4, 3, 2, "3 merged")]
    [DataRow("corner-start.txt", 8, 7, 6, "2 gaps in the outer wall")]
    [DataRow("entrance.txt", 15, 15, 10, "2 gaps in the outer wall")]
    [DataRow("extra-columns.tsv", 4, 3, 3, "first two of 4 columns")]
    [DataRow("hash-called-empty.txt", 12, 11, 10, "2 gaps in the outer wall")]
    [DataRow("hash-double.txt", 12, 11, 9, "--cell-size 4x2")]
    [DataRow("js-array.js", 256, 480, 30, null)]
    [DataRow("movingai-stations.map", 14, 16, 6, "'E' is read as free")]
    [DataRow("open-floor.txt", 28, 29, 12, "no whole outer wall")]
    [DataRow("own-picture.txt", 32, 41, 14, null)]
    [DataRow("pocket-root.map", 1, 0, 0, "--start 2,0")]
    [DataRow("self-loop.txt", 4, 3, 3, "1 dropped")]
    [DataRow("sheet.csv", 12, 12, 6, "each character is read as one cell")]
    [DataRow("tall-cells.txt", 6, 5, 5, null)]
    [DataRow("three-doors.txt", 33, 33, 13, "no whole outer wall")]
    [DataRow("titled-corridor.txt", 8, 7, 7, "each character is read as one cell")]
    [DataRow("top-line-lost.txt", 29, 28, 20, "has lost a line")]
    [DataRow("tree-as-c-array.nwk", 5, 4, 2, null)]
    [DataRow("underscore.txt", 20, 19, 17, null)]
    [DataRow("wide-cells.txt", 12, 11, 11, null)]
    public void The_file_is_read(string file, int nodes, int edges, int depth, string? note)
    {
        var loaded = Load(File.ReadAllBytes(PathOf(file)));
        Assert.AreEqual((nodes, edges, depth), (loaded.World.NodeCount, loaded.World.EdgeCount, loaded.World.Depth));
        if (note is null)
        {
            Assert.IsEmpty(loaded.Notes);
        }
        else
        {
            Assert.Contains(note, string.Join('\n', loaded.Notes));
        }
    }

    [TestMethod]
    [DataRow("bipartite.tsv", "bipartite")]
    [DataRow("cell-table.txt", "table of cells")]
    [DataRow("dimacs.col", "DIMACS")]
    [DataRow("dimacs-as-star.col", "DIMACS")]
    [DataRow("dot.dot", "DOT")]
    [DataRow("image.png", "image")]
    [DataRow("mtx-one-percent.mtx", "MatrixMarket")]
    [DataRow("newick-wrapped.nwk", "line break")]
    [DataRow("ros-yaml.yaml", "ROS")]
    [DataRow("sides-per-cell.csv", "table")]
    [DataRow("tgf.tgf", "TGF")]
    public void The_file_is_refused_by_name(string file, string name) => AssertRefused(() => Load(File.ReadAllBytes(PathOf(file))), name);
}
