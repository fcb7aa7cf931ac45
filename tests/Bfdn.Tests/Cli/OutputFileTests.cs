using Bfdn.Cli;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Cli;

[TestClass]
public class OutputFileTests
{
    [TestMethod]
    [DataRow(true, "new")]
    [DataRow(false, "old")]
    public void A_file_is_replaced_only_by_a_commit(bool commit, string expected)
    {
        using var scratch = new Scratch();
        var path = scratch.Write("map.txt", "old");
        using (var file = new OutputFile(path))
        {
            file.WriteText(text => text.Write("new"));
            Assert.AreEqual("old", File.ReadAllText(path));
            if (commit)
            {
                file.Commit();
            }
        }

        Assert.AreEqual(expected, File.ReadAllText(path));
        Assert.HasCount(1, Directory.GetFiles(scratch.Folder));
    }
}
