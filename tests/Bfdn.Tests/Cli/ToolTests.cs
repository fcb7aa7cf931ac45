using System.Text.RegularExpressions;
using Bfdn.Cli;
using Bfdn.Cli.Commands;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Cli;

[TestClass]
public class ToolTests
{
    private static readonly Terminal Nowhere = new(() => Stream.Null, TextWriter.Null, TextWriter.Null);

    [TestMethod]
    public async Task An_unknown_command_is_named() => (await ToolRun.Of("explore")).AssertRefused("no command 'explore'");

    [TestMethod]
    public async Task The_version_is_printed() => Assert.MatchesRegex(@"^\d+\.\d+\.\d+", (await ToolRun.Of("--version")).Out);

    [TestMethod]
    public async Task Every_commands_help_names_all_it_takes_and_has_an_example_that_parses()
    {
        var overview = (await ToolRun.Of("--help")).Out;
        Assert.DoesNotContain($"{GroupedHelp.Rest}:", overview);
        foreach (var command in Tool.Commands(Nowhere).Subcommands)
        {
            var help = (await ToolRun.Of(command.Name, "--help")).Out;
            Assert.Contains($"\n  {command.Name} ", overview);
            command.Options.Where(option => !option.Hidden).ToList().ForEach(option => Assert.Contains(option.Name, help));

            // An example that only repeats the command's name is left out.
            var example = Regex.Match(help, $"Example: bfdn ({command.Name}.*)");
            Assert.AreNotEqual(command.Name, example.Groups[1].Value.Trim());
            AssertParses(example.Success ? example.Groups[1].Value : command.Name, command.Name);
        }
    }

    [TestMethod]
    public async Task The_help_of_run_starts_with_what_most_people_need()
    {
        var help = await ToolRun.Of("run", "--robots", "x", "-h");
        Assert.AreEqual(0, help.Exit);
        Assert.MatchesRegex(@"\nMost used:\n  --robots <K> +The number of emulated robots\. Default: 4\.\n", help.Out);
        Assert.DoesNotContain($"{GroupedHelp.Rest}:", help.Out);
    }

    private static void AssertParses(string line, string where) =>
        Assert.AreEqual("", string.Join(' ', Tool.Commands(Nowhere).Parse(line).Errors), $"{where}: {line}");
}
