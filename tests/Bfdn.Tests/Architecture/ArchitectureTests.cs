using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Bfdn.Tests.Architecture;

/// <summary>The layers of docs/architecture.md, checked in the compiled code.</summary>
[TestClass]
public class ArchitectureTests
{
    /// <summary>Each project, with all the projects and libraries outside the base class library that it may use.</summary>
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Bfdn.Protocol"] = "",
        ["Bfdn.Robot"] = "Bfdn.Protocol",
        ["Bfdn.Planner"] = "Bfdn.Protocol",
        ["Bfdn.Worlds"] = "Bfdn.Protocol",
        ["Bfdn.Emulator"] = "Bfdn.Protocol Bfdn.Robot Bfdn.Planner Bfdn.Worlds",
        ["Bfdn.Viewer"] = "Bfdn.Protocol Bfdn.Robot Bfdn.Planner Bfdn.Worlds Bfdn.Emulator OxyPlot",
        ["Bfdn.Hosting"] = "Bfdn. MQTTnet Prometheus SQLitePCLRaw Microsoft.",
        ["bfdn"] = "Bfdn. Spectre.Console Microsoft.Extensions.Logging Microsoft.Extensions.Options Microsoft.AspNetCore.Routing",
    };

    public static IEnumerable<string> Projects => MayUse.Keys;

    public static IEnumerable<string> ServerProjects => MayUse.Keys.Skip(2);

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void References_run_one_way(string project)
    {
        using var module = Open(project);
        var allowed = MayUse[project].Split(' ', StringSplitOptions.RemoveEmptyEntries).Append("System").Append("Microsoft.Win32");
        Assert.IsEmpty(module.AssemblyReferences.Select(reference => reference.Name)
            .Where(name => !allowed.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))));
    }

    [TestMethod]
    [DynamicData(nameof(ServerProjects))]
    public void A_project_shows_its_internals_only_to_tests_and_benchmarks(string project)
    {
        using var module = Open(project);
        Assert.IsEmpty(module.Assembly.CustomAttributes.Where(attribute => attribute.AttributeType.Name == "InternalsVisibleToAttribute")
            .Select(attribute => (string)attribute.ConstructorArguments[0].Value).Except(["Bfdn.Tests", "Bfdn.Benchmarks"]));
    }

    [TestMethod]
    [DynamicData(nameof(Projects))]
    public void No_folders_depend_on_each_other_in_a_circle(string project)
    {
        using var module = Open(project);
        Assert.IsNull(FindCircle(FolderDependencies(module)));
    }

    [TestMethod]
    public void A_circle_is_found_and_named() =>
        Assert.AreEqual("b -> c -> b", FindCircle(new[] { ("a", "b"), ("b", "c"), ("c", "b") }.ToLookup(x => x.Item1, x => x.Item2)));

    [TestMethod]
    [DataRow("Bfdn.Planner", "System.Net System.IO.File System.IO.Stream System.Console System.DateTime System.TimeProvider System.Random")]
    [DataRow("Bfdn.Emulator", "System.Net")]
    public void The_core_does_no_input_or_output(string project, string forbidden)
    {
        using var module = Open(project);
        Assert.IsEmpty(module.GetTypeReferences().Select(type => type.FullName)
            .Where(name => forbidden.Split(' ').Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))));
    }

    [TestMethod]
    public void The_planner_names_no_command_line_flag_and_no_emulated_robot()
    {
        using var module = Open("Bfdn.Planner");
        var texts = module.GetTypes().SelectMany(Operands).OfType<string>().ToList();
        Assert.IsNotEmpty(texts);
        Assert.IsEmpty(texts.Where(text => Regex.IsMatch(text, "--[a-z]|emu-|'bfdn ")));
    }

    private static ModuleDefinition Open(string project) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, project + ".dll"));

    private static IEnumerable<object> Operands(TypeDefinition type) =>
        type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(step => step.Operand);

    /// <summary>A namespace is a folder.</summary>
    private static ILookup<string, string> FolderDependencies(ModuleDefinition module) =>
        (from type in module.GetTypes()
         from used in TypesUsedBy(type).SelectMany(WithArguments)
         where used.Scope == module
         let edge = (From: FolderOf(type), To: FolderOf(used))
         where edge.From != edge.To && edge.From.StartsWith("Bfdn", StringComparison.Ordinal)
         select edge).Distinct().ToLookup(edge => edge.From, edge => edge.To);

    private static string FolderOf(TypeReference type) => type.DeclaringType is { } outer ? FolderOf(outer) : type.Namespace;

    private static IEnumerable<TypeReference> TypesUsedBy(TypeDefinition type) =>
    [
        .. type.BaseType is null ? [] : new[] { type.BaseType },
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)),
        .. Operands(type).OfType<MemberReference>().Select(member => member as TypeReference ?? member.DeclaringType),
    ];

    private static IEnumerable<TypeReference> WithArguments(TypeReference type) => type switch
    {
        GenericParameter => [],
        GenericInstanceType generic => generic.GenericArguments.SelectMany(WithArguments).Append(generic.ElementType),
        TypeSpecification wrapper => WithArguments(wrapper.ElementType),
        _ => [type],
    };

    private static string? FindCircle(ILookup<string, string> uses)
    {
        return uses.Select(folder => Follow([folder.Key])).FirstOrDefault(circle => circle is not null);

        string? Follow(List<string> path) => path.IndexOf(path[^1]) is var first && first < path.Count - 1
            ? string.Join(" -> ", path[first..])
            : uses[path[^1]].Select(next => Follow([.. path, next])).FirstOrDefault(circle => circle is not null);
    }
}
