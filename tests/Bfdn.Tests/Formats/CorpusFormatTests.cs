using Bfdn.Tests.Support;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Formats;

[TestClass]
public class CorpusFormatTests
{
    [TestMethod]
    public void Every_file_gives_its_listed_figures_without_a_doubt()
    {
        var rows = File.ReadLines(Repository.Corpus("worlds.tsv")).Skip(1).ToList();
        Assert.IsNotEmpty(rows);
        foreach (var row in rows)
        {
            var file = row.Split('\t')[0];
            var loaded = WorldLoader.Load(Repository.Corpus(file), null, () => Stream.Null);
            Assert.AreEqual(row, $"{file}\t{loaded.World.NodeCount}\t{loaded.World.EdgeCount}\t{loaded.World.Depth}");
            Assert.IsEmpty(loaded.Notes, file);
        }
    }

    [TestMethod]
    [DataRow("binary-88.maz", "binary")]
    [DataRow("mms-example1.num", "num")]
    [DataRow("movingai-maze-128-128-1.map", "movingai")]
    public void A_conversion_to_its_own_format_gives_the_same_bytes(string file, string format)
    {
        var bytes = File.ReadAllBytes(Repository.Corpus($"formats/{file}"));
        Assert.AreEqual(System.Text.Encoding.ASCII.GetString(bytes), Samples.Written(format, Samples.Load(bytes).World));
    }
}
