using System.Xml.Linq;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Board;

/// <summary><c>dotnet build</c> does not build the .nfproj projects, so nothing else would notice that one is out of date.</summary>
[TestClass]
public sealed class ProjectFileTests
{
    private const string Board = "firmware/Bfdn.Robot.Esp32/Bfdn.Robot.Esp32.nfproj";
    private const string DeviceTests = "firmware/Bfdn.DeviceTests/Bfdn.DeviceTests.nfproj";

    [TestMethod]
    [DataRow("build/Portable.projitems", "shared/Bfdn.Protocol firmware/Bfdn.Robot")]
    [DataRow(Board, "firmware/Bfdn.Robot.Esp32")]
    [DataRow(DeviceTests, "firmware/Bfdn.DeviceTests")]
    public void A_project_names_every_source_file_of_its_folders(string project, string folders)
    {
        static string Short(string path) => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/');

        var listed = Elements(project, "Compile")
            .Select(item => item.Attribute("Include")!.Value.Replace("$(MSBuildThisFileDirectory)", "").Replace('\\', '/'))
            .Select(path => Short(Path.Combine(Path.GetDirectoryName(Repository.PathOf(project))!, path))).ToList();
        var present = folders.Split(' ')
            .SelectMany(folder => Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories))
            .Select(Short).Where(path => !path.Contains("/obj/")).ToList();
        Assert.AreEqual("", string.Join(' ', present.Except(listed)), $"Add these to {project}.");
        Assert.AreEqual("", string.Join(' ', listed.Except(present)), $"Take these out of {project}.");
    }

    [TestMethod]
    [DataRow(Board)]
    [DataRow(DeviceTests)]
    public void References_point_into_the_packages_that_are_restored_and_share_the_portable_builds_mscorlib(string project)
    {
        var packages = Elements(Path.Combine(Path.GetDirectoryName(project)!, "packages.config"), "package")
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}").ToList();
        CollectionAssert.AreEquivalent(
            packages, Elements(project, "HintPath").Select(path => path.Value.Split('\\')[2]).Distinct().ToList());

        var core = Elements("Directory.Packages.props", "PackageVersion")
            .Single(item => item.Attribute("Include")!.Value == "nanoFramework.CoreLibrary");
        Assert.Contains($"nanoFramework.CoreLibrary.{core.Attribute("Version")!.Value}", packages);
    }

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Repository.PathOf(file)).Descendants().Where(element => element.Name.LocalName == name);
}
