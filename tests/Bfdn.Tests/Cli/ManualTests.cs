using System.Diagnostics;
using System.Text.RegularExpressions;
using Bfdn.Cli;
using Bfdn.Cli.Commands;
using Bfdn.Tests.Service;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Cli;

/// <summary>Holds the manual against the tool. A shell block marked "by-hand" needs a person, a board or an installation.</summary>
[TestClass]
public partial class ManualTests
{
    private const string Bash = "/bin/bash";
    private const string SampleSettings = "firmware/Bfdn.Robot.Esp32/deploy/bfdn.sample.ini";

    private static readonly Terminal Nowhere = new(() => Stream.Null, TextWriter.Null, TextWriter.Null);

    [TestMethod]
    public void Every_command_in_a_shell_block_parses()
    {
        var commands = Pages().SelectMany(page => Blocks(page).SelectMany(block => CommandLine().Matches(block.Text))
            .Select(line => (Page: page, Line: line.Groups[1].Value.Replace("$seed", "1")))).ToList();
        Assert.IsGreaterThan(20, commands.Count);
        foreach (var (page, line) in commands)
        {
            Assert.AreEqual("", string.Join(' ', Tool.Commands(Nowhere).Parse(line).Errors), $"{page}: {line}");
        }
    }

    [TestMethod]
    [DataRow("getting-started.md", "learned.txt mission.html rounds.svg")]
    [DataRow("real-robots.md", "rehearsal.html")]
    [DataRow("testing.md", "run-3.json floor.csv board.json")]
    public async Task A_guide_works_as_typed(string guide, string filesMade)
    {
        Repository.Require(File.Exists(Bash), "bash is missing");
        using var clone = new Scratch();
        Directory.CreateDirectory(Path.GetDirectoryName(clone.PathOf(SampleSettings))!);
        File.Copy(Repository.PathOf(SampleSettings), clone.PathOf(SampleSettings));
        var typed = Blocks(Repository.PathOf($"docs/{guide}")).Where(block => !block.IsByHand).Select(block => block.Text);

        var (exit, log) = await RunAsync(OnFreePorts(string.Concat(typed)), clone.Folder);

        Assert.AreEqual(0, exit, log);
        foreach (var file in filesMade.Split(' '))
        {
            Assert.IsGreaterThan(0, new FileInfo(clone.PathOf(file)).Length, file);
        }
    }

    [TestMethod]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var broken = Pages().SelectMany(page =>
            Link().Matches(File.ReadAllText(page)).Where(link => !Leads(page, link)).Select(link => $"{page}: {link.Value}"));
        Assert.AreEqual("", string.Join('\n', broken));
    }

    private static IEnumerable<string> Pages() =>
        new[] { "", "docs", "hardware" }.SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.md"));

    private static IEnumerable<(string Text, bool IsByHand)> Blocks(string page) => ShellBlock().Matches(File.ReadAllText(page))
        .Select(block => (block.Groups[2].Value.Replace("\\\n", ""), block.Groups[1].Success));

    private static bool Leads(string page, Match link)
    {
        var (file, heading) = (link.Groups[1].Value, link.Groups[2].Value);
        var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
        return Path.Exists(target) && (heading.Length == 0 || Headings(target).Contains(heading));
    }

    private static IEnumerable<string> Headings(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
        .Select(line =>
            string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-')));

    /// <summary>The default ports may belong to another test, or to a broker that is installed on this machine.</summary>
    private static string OnFreePorts(string script)
    {
        var broker = $"mqtt://127.0.0.1:{Mosquitto.FreePort()}";
        return script.Replace("mqtt://127.0.0.1:1883", broker)
            .Replace("bfdn serve ", $"bfdn serve --listen {broker} --http http://127.0.0.1:{Mosquitto.FreePort()} ")
            .Replace("--boards ", $"--listen {broker} --boards ");
    }

    /// <summary>Stops at the first command that fails, and leaves no background job behind.</summary>
    private static async Task<(int Exit, string Log)> RunAsync(string script, string folder)
    {
        var start = new ProcessStartInfo(Bash, ["-exc", $"exec 2>&1; trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n{script}"])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        start.Environment["PATH"] = $"{AppContext.BaseDirectory}:{start.Environment["PATH"]}";
        using var shell = Process.Start(start)!;
        using var limit = new CancellationTokenSource(Eventually.Limit);
        using var killer = limit.Token.Register(() => shell.Kill(entireProcessTree: true));
        var log = await shell.StandardOutput.ReadToEndAsync();
        await shell.WaitForExitAsync();
        return (shell.ExitCode, log);
    }

    [GeneratedRegex("```sh( by-hand)?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"^ *bfdn ([^#&|>\n]*)", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();
}
