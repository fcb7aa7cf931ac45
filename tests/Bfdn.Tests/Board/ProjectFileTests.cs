using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Board;

/// <summary>The default build leaves out the projects for nanoCLR, so nothing else would notice that one has gone wrong.</summary>
[TestClass]
public sealed class ProjectFileTests
{
    [TestMethod]
    [DataRow("firmware/image/Image.csproj", "Bfdn.Robot.Esp32")]
    [DataRow("firmware/test/Test.csproj", "Bfdn.DeviceTests")]
    public async Task Both_projects_of_a_program_take_the_same_source_and_the_listed_packages(string project, string folder)
    {
        var sdk = await EvaluateAsync(project, "-t:CollectPackageDownloads");
        var ide = await EvaluateAsync($"firmware/{folder}/{folder}.nfproj");
        var source = new[] { "shared/Bfdn.Protocol", "firmware/Bfdn.Robot", $"firmware/{folder}" }
            .SelectMany(part => Directory.EnumerateFiles(Path.GetFullPath(Repository.PathOf(part)), "*.cs", SearchOption.AllDirectories))
            .Where(path => !path.Replace('\\', '/').Contains("/obj/")).ToList();
        CollectionAssert.AreEquivalent(source, sdk["Compile"]!.AsArray().Select(item => (string)item!["FullPath"]!).ToList());
        CollectionAssert.AreEquivalent(source, ide["Compile"]!.AsArray().Select(item => (string)item!["FullPath"]!).ToList());

        var listed = Elements($"firmware/{folder}/packages.config", "package")
            .Select(package => $"{package.Attribute("id")!.Value} [{package.Attribute("version")!.Value}]").ToList();
        var downloaded = sdk["PackageDownload"]!.AsArray().Select(item => $"{item!["Identity"]} {item["Version"]}");
        CollectionAssert.AreEquivalent(listed, downloaded.Where(package => !package.Contains("MetadataProcessor")).ToList());

        var core = Elements("Directory.Packages.props", "PackageVersion")
            .Single(item => item.Attribute("Include")!.Value == "nanoFramework.CoreLibrary");
        Assert.Contains($"nanoFramework.CoreLibrary [{core.Attribute("Version")!.Value}]", listed);
    }

    private static async Task<JsonNode> EvaluateAsync(string project, params string[] more)
    {
        string[] arguments = ["msbuild", Repository.PathOf(project), "-nodeReuse:false", "-getItem:Compile,PackageDownload", .. more];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        return JsonNode.Parse(await process.StandardOutput.ReadToEndAsync())!["Items"]!;
    }

    private static IEnumerable<XElement> Elements(string file, string name) =>
        XDocument.Load(Repository.PathOf(file)).Descendants().Where(element => element.Name.LocalName == name);
}
