using System.Text.RegularExpressions;
using System.Xml.Linq;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Architecture;

/// <summary>The line between what the packages offer and what is public only for our own projects.</summary>
[TestClass]
public class OfferedApiTests
{
    private static readonly string[] Libraries = ["Bfdn.Planner", "Bfdn.Worlds", "Bfdn.Emulator"];

    private static readonly string[] Recorded =
    [
        .. Libraries.SelectMany(library => Directory.GetFiles(Repository.PathOf($"server/{library}"), "PublicAPI.*.txt"))
            .SelectMany(File.ReadLines),
    ];

    [TestMethod]
    public void The_offered_API_names_no_type_that_is_not_offered()
    {
        var types = Libraries.SelectMany(library => System.Reflection.Assembly.Load(library).ExportedTypes).Select(type => type.FullName!);
        var named = Recorded.SelectMany(line => Regex.Matches(line, @"Bfdn[\w.]+")).Select(match => match.Value).Intersect(types).ToList();

        Assert.Contains("Bfdn.Emulator.Api.Mission", named);
        Assert.IsEmpty(named.Except(Recorded));
    }

    [TestMethod]
    public void The_XML_docs_warn_of_exactly_the_types_that_are_not_offered()
    {
        var exported = Libraries.SelectMany(library => System.Reflection.Assembly.Load(library).ExportedTypes)
            .Select(type => $"T:{type.FullName}").ToHashSet();
        var documented = Libraries
            .SelectMany(library => XDocument.Load(Path.Combine(AppContext.BaseDirectory, library + ".xml")).Descendants("member"))
            .Select(member => (Name: member.Attribute("name")!.Value, Summary: member.Element("summary")?.Value))
            .Where(type => exported.Contains(type.Name) && type.Summary is not null).ToList();

        Assert.IsNotEmpty(documented);
        foreach (var (name, summary) in documented)
        {
            Assert.AreNotEqual(Recorded.Contains(name[2..]), summary!.StartsWith("For bfdn's own", StringComparison.Ordinal), name);
        }
    }
}
