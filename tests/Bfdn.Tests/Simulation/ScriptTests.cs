using Bfdn.Tests.Support;

namespace Bfdn.Tests.Simulation;

/// <summary>
/// Plays each file in Scripts. A line is a command of <see cref="Script"/>, and the indented lines after it are what it must print.
/// BFDN_REWRITE=1 writes down what it does print, to be read before it is committed.
/// </summary>
[TestClass]
public class ScriptTests
{
    private const string Indent = "    ";

    private static readonly string Folder = Repository.PathOf("tests/Bfdn.Tests/Simulation/Scripts");

    public static IEnumerable<string> Names => Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order();

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void A_script_plays_as_it_is_written(string name)
    {
        var path = Path.Combine(Folder, name);
        var written = File.ReadAllLines(path);
        var script = new Script();
        List<string> played = [];
        foreach (var line in written.Where(line => !line.StartsWith(Indent, StringComparison.Ordinal)))
        {
            played.Add(line);
            played.AddRange(script.Play(line).Select(output => Indent + output));
        }

        if (Environment.GetEnvironmentVariable("BFDN_REWRITE") is not null)
        {
            File.WriteAllLines(path, played);
            Assert.Inconclusive($"{name} was written anew.");
        }

        Assert.AreEqual(string.Join('\n', written), string.Join('\n', played));
    }
}
