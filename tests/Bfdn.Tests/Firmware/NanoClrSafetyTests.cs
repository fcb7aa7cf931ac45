using Bfdn.Tests.Support;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Bfdn.Tests.Firmware;

/// <summary>Reads the nanoFramework builds for constructs that compile, and then crash or misbehave on nanoCLR.</summary>
[TestClass]
public class NanoClrSafetyTests
{
    [TestMethod]
    [DataRow("shared", "Bfdn.Protocol")]
    [DataRow("firmware", "Bfdn.Robot")]
    public void The_portable_assemblies_hold_nothing_that_nanoCLR_cannot_run(string folder, string name)
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        var path = Repository.PathOf($"{folder}/{name}/bin/{configuration}/netnano1.0/{name}.dll");
        using var module = ModuleDefinition.ReadModule(path);

        Assert.AreEqual(new Version(1, 17, 11, 0), module.AssemblyReferences.Single(reference => reference.Name == "mscorlib").Version);
        Assert.IsEmpty(module.AssemblyReferences.Select(reference => reference.Name).Except(["mscorlib", "Bfdn.Protocol"]));
        Assert.IsNull(module.GetType("System.Runtime.CompilerServices.RefSafetyRulesAttribute"), "it makes nanoCLR misread attributes");
        Assert.AreEqual("", string.Join('\n', module.GetTypes().SelectMany(Hazards)));
    }

    [TestMethod]
    [DataRow(typeof(Generic<>), "generics")]
    [DataRow(typeof(UsesAList), "generics")]
    [DataRow(typeof(Matrix), "a multidimensional array")]
    [DataRow(typeof(IDefaulted), "a default interface method")]
    [DataRow(typeof(OnTheStack), "stackalloc")]
    [DataRow(typeof(Checked), "checked arithmetic")]
    [DataRow(typeof(Hides), "a hidden method")]
    [DataRow(typeof(ReadsAStatic), "another class's static")]
    [DataRow(typeof(Nul), "NUL")]
    [DataRow(typeof(NamesAnEnum), "an enum's name")]
    [DataRow(typeof(Pair), "a struct")]
    public void Each_hazard_is_found(Type sample, string hazard)
    {
        using var module = ModuleDefinition.ReadModule(sample.Assembly.Location);
        Assert.Contains(hazard, string.Join('\n', Hazards((TypeDefinition)module.LookupToken(sample.MetadataToken))));
    }

    private static IEnumerable<string> Hazards(TypeDefinition type)
    {
        var code = type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).ToList();
        var operands = code.Select(instruction => instruction.Operand).ToList();
        var used = type.Fields.Select(field => field.FieldType)
            .Concat(type.Interfaces.Select(implemented => implemented.InterfaceType))
            .Concat(type.Methods.SelectMany(
                method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)))
            .Concat(type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Variables)
                .Select(local => local.VariableType))
            .Concat(operands.OfType<MemberReference>().Select(member => member as TypeReference ?? member.DeclaringType))
            .Append(type.BaseType).OfType<TypeReference>().SelectMany(WithElements).ToList();
        var inherited = Bases(type).SelectMany(parent => parent.Methods).Where(method => !method.IsPrivate).Select(method => method.Name)
            .ToHashSet();
        var initialiser = type.Methods.FirstOrDefault(method => method.Name == ".cctor")?.Body.Instructions.ToArray() ?? [];

        (bool Found, string What)[] checks =
        [
            (type.HasGenericParameters || type.Methods.Any(method => method.HasGenericParameters)
                || used.Any(reference => reference.IsGenericInstance)
                || operands.Any(operand => operand is GenericInstanceMethod), "generics"),
            (used.Any(reference => reference is ArrayType { Rank: > 1 }), "a multidimensional array"),
            (type.IsInterface && type.Methods.Any(method => method.HasBody), "a default interface method"),
            (code.Any(instruction => instruction.OpCode == OpCodes.Localloc), "stackalloc"),
            (code.Any(instruction => instruction.OpCode.Name.Contains(".ovf")), "checked arithmetic, which never throws"),
            (type.Methods.Any(method => !method.IsConstructor && (!method.IsVirtual || method.IsNewSlot)
                && inherited.Contains(method.Name)), "a hidden method"),
            (initialiser.Any(instruction => instruction.OpCode == OpCodes.Ldsfld
                && ((FieldReference)instruction.Operand).DeclaringType != type),
                "an initialiser that reads another class's static"),
            (operands.Any(operand => operand is string text && text.Contains('\0')), "a NUL in a string"),
            (code.Any(instruction =>
                instruction is { Operand: TypeDefinition { IsEnum: true }, Next.Operand: MethodReference { Name: "ToString" } }),
                "an enum's name, which comes out as its number"),
            (type is { IsValueType: true, IsEnum: false, IsExplicitLayout: false }, "a struct, which allocates at every use"),
        ];
        return checks.Where(check => check.Found).Select(check => $"{type.FullName}: {check.What}");
    }

    private static IEnumerable<TypeReference> WithElements(TypeReference type) =>
        type is TypeSpecification wrapper ? WithElements(wrapper.ElementType).Append(type) : [type];

    private static IEnumerable<TypeDefinition> Bases(TypeDefinition type) =>
        type.BaseType is TypeDefinition parent ? Bases(parent).Append(parent) : [];

    private interface IDefaulted
    {
        int Value() => 1;
    }

    private enum Colour
    {
        Red,
    }

    private record struct Pair(int A, int B);

    private sealed class Generic<T>;

    private static class UsesAList
    {
        public static int Count() => new List<int>().Count;
    }

    private static class Matrix
    {
        public static int[,] Make() => new int[2, 2];
    }

    private static class OnTheStack
    {
        public static int Size(int count)
        {
            Span<int> numbers = stackalloc int[count];
            return numbers.Length;
        }
    }

    private static class Checked
    {
        public static int Twice(int value) => checked(value * 2);
    }

    private class Shows
    {
        public int Value() => GetHashCode();
    }

    private sealed class Hides : Shows
    {
        public new int Value() => -GetHashCode();
    }

    private static class ReadsAStatic
    {
        public static readonly string Copy = string.Empty;
    }

    private static class Nul
    {
        public static string Text() => "a\0b";
    }

    private static class NamesAnEnum
    {
        public static string Name(Colour colour) => colour.ToString();
    }
}
