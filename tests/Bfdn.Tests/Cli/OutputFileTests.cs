using System.Runtime.Versioning;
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

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [UnsupportedOSPlatform("windows")]
    public void A_file_behind_a_link_is_replaced_in_its_place_and_stays_private()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("map.txt", "old");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        using (var file = new OutputFile(File.CreateSymbolicLink(scratch.PathOf("latest"), "map.txt").FullName))
        {
            file.WriteText(text => text.Write("new"));
            file.Commit();
        }

        Assert.AreEqual(("new", UnixFileMode.UserRead | UnixFileMode.UserWrite), (File.ReadAllText(path), File.GetUnixFileMode(path)));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void An_error_of_the_system_names_the_users_file_once_and_no_draft()
    {
        using var scratch = new Scratch();
        Directory.CreateSymbolicLink(scratch.PathOf("loop"), "loop");
        var path = scratch.PathOf("loop/map.txt");
        var problem = Assert.Throws<IOException>(() => File.Create(path + ".tmp"));
        Assert.AreEqual($"cannot write {path}: Too many levels of symbolic links", InputException.CannotWrite(path, problem).Message);
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [DataRow("link")]
    [DataRow("here/maze.txt")]
    [DataRow("here/link")]
    public void A_link_does_not_hide_that_an_output_is_the_input(string output)
    {
        using var scratch = new Scratch();
        var maze = scratch.Write("maze.txt", "a b");
        File.CreateSymbolicLink(scratch.PathOf("link"), "maze.txt");
        Directory.CreateSymbolicLink(scratch.PathOf("here"), scratch.Folder);

        OutputFile.RefuseOverlap(maze, scratch.PathOf("here/map.txt"));
        Assert.Contains("named twice", Assert.Throws<InputException>(() => OutputFile.RefuseOverlap(maze, scratch.PathOf(output))).Message);
    }
}
