using System.Text;
using System.Text.RegularExpressions;
using Bfdn.Hosting.Flashing;
using Bfdn.Hosting.Programs;
using Bfdn.Planner;
using Bfdn.Tests.Support;
using Bfdn.Worlds;

namespace Bfdn.Tests.Formats;

/// <summary>
/// Puts awkward values in place of a file's keys and values. A reader may take the file or refuse it, and nothing else.
/// <see cref="FuzzTests"/> does the same to the bytes of worlds.
/// </summary>
[TestClass]
public sealed partial class ReaderFuzzTests : IDisposable
{
    private static readonly string[] Awkward =
    [
        "null", "true", "[]", "{}", "[null]", "[[1]]", "\"\"", "\"x\"", "\"\\ud800\"", "\"\\udc00id\"", "\"moves\\ud83d\"", "\"\\u0000\"",
        "\"\\uffff<&]]>\"", "\"😀\"", "\ud800", "0", "-0", "1", "-1", "2", "7", "0.5", "1e3", "1e-40", "1e39", "1e999", "NaN",
        "Infinity", "٣", "65536", "16777216", "-16777216", "2147483647", "-2147483648", "4294967296", "9223372036854775807",
        "99999999999999999999999999999999", "", " ", "\"", "=", "#", ":", "\n", "\0", "mqtt://", "[::", new string('[', 100),
        new string('9', 400), $"\"{new string('w', 5000)}\"",
    ];

    private readonly Scratch _scratch = new();
    private readonly SeededRandom _random = new(1);

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    [DataRow("{\"\\ud800\": 1, \"id\": 1, \"moves\": [], \"\\ud800\\ud800\\ud800\": 1}")]
    [DataRow("{\"id\": 1, \"moves\": [{\"robot\": 1, \"side\": 0, \"\\udc00arget\": 0}]}")]
    public void Half_a_surrogate_pair_in_a_key_is_the_strategys_fault(string answer) =>
        Assert.Contains("surrogate", Assert.ThrowsExactly<StrategyException>(() => StrategyAnswerReader.Read(answer, 1)).Message);

    [TestMethod]
    public void A_strategys_answer_is_read_or_refused_in_one_line()
    {
        const string Answer = """{"id": 1, "moves": [{"robot": 1, "side": 0, "target": 1}, {"robot": 2, "side": 1}], "note": "x"}""";
        for (var round = 0; round < 5 * FuzzTests.Rounds; round++)
        {
            var answer = Mangle(Answer);
            try
            {
                StrategyAnswerReader.Read(answer, 1);
            }
            catch (StrategyException refusal)
            {
                Assert.IsFalse(refusal.Message.Any(char.IsControl), answer);
            }
        }
    }

    [TestMethod]
    public async Task Settings_are_checked_and_emulated_or_refused()
    {
        var sample = File.ReadAllText(Repository.PathOf("firmware/Bfdn.Robot.Esp32/deploy/bfdn.sample.ini"));
        string[] lines = [.. Setting().Matches(sample).Select(line => line.Groups[1].Value)];
        Assert.IsGreaterThan(20, lines.Length);
        var maze = _scratch.Write("maze.txt", "o---o---o\n| S     |\no---o---o\n");
        for (var round = 0; round < FuzzTests.Rounds / 4; round++)
        {
            var text = $"broker_host = lab\n{Mangle(lines[_random.Next(lines.Length)])}\n{lines[_random.Next(lines.Length)]}\n";
            var path = Write("bfdn.ini", text);
            try
            {
                Assert.IsNotEmpty(new SettingsFile(path).Shown);
            }
            catch (InputException refusal)
            {
                Assert.StartsWith(path, refusal.Message);
            }

            await TakenOrRefused(text, "run", maze, "--body", "physical", "--robots", "1", "--transport", "direct", "--settings", path);
        }
    }

    [TestMethod]
    [DataRow("version-1-run.jsonl")]
    [DataRow("version-1-serve.jsonl")]
    [DataRow("version-2-floor-goal.jsonl")]
    public async Task A_recording_is_drawn_or_refused(string sample)
    {
        string[] lines = [.. File.ReadLines(Repository.PathOf($"tests/Bfdn.Tests/Watching/Samples/{sample}")).Take(30)];
        for (var round = 0; round < FuzzTests.Rounds / 10; round++)
        {
            // The header and the first frames have most of the fields.
            var at = _random.Next(round % 2 == 0 ? 3 : lines.Length);
            var mangled = Mangle(lines[at]);
            var path = Write("mission.jsonl", string.Join('\n', [.. lines[..at], mangled, .. lines[(at + 1)..], ""]));
            await TakenOrRefused(mangled, "replay", path, "--svg", _scratch.PathOf("a.svg"), "--animation", _scratch.PathOf("b.svg"),
                "--html", _scratch.PathOf("c.html"));
        }
    }

    private static async Task TakenOrRefused(string input, params string[] args)
    {
        try
        {
            Assert.IsInRange(0, 2, (await ToolRun.Of(args)).Exit);
        }
        catch (Exception problem)
        {
            Assert.Fail($"{input}\n{problem}");
        }
    }

    private string Write(string name, string text)
    {
        File.WriteAllBytes(_scratch.PathOf(name), Encoding.UTF8.GetBytes(text));
        return _scratch.PathOf(name);
    }

    private string Mangle(string text)
    {
        for (var edits = 1 + (_random.Next(4) / 3); edits > 0 && Token().Matches(text) is { Count: > 0 } tokens; edits--)
        {
            var token = tokens[_random.Next(tokens.Count)];
            text = text[..token.Index] + Awkward[_random.Next(Awkward.Length)] + text[(token.Index + token.Length)..];
        }

        return text;
    }

    [GeneratedRegex("""(?<=:\s*)\[[^\[\]{}]*\]|"[^"]*"|[-\w.]+""")]
    private static partial Regex Token();

    [GeneratedRegex(@"^#? ?([a-z_]+ = \S*)", RegexOptions.Multiline)]
    private static partial Regex Setting();
}
