using System.Text.Json;
using Bfdn.Cli;
using Bfdn.Cli.Commands;

namespace Bfdn.Tests.Support;

/// <summary>What one call of the tool printed, run inside the test process.</summary>
internal sealed record ToolRun(int Exit, string Out, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public static Task<ToolRun> Of(params string[] args) => WithInput([], args);

    public static async Task<ToolRun> WithInput(byte[] input, params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var exit = await Tool.RunAsync(args, new Terminal(() => new MemoryStream(input), output, error));
        return new ToolRun(exit, output.ToString(), error.ToString());
    }

    /// <summary>Checks for exit status 1, and these words in what was printed.</summary>
    public void AssertFailed(string words)
    {
        Assert.AreEqual(1, Exit, Out + Error);
        Assert.Contains(words, Out + Error);
    }

    /// <summary>Checks for exit status 2 and a single line that holds each of the given words.</summary>
    public void AssertRefused(params string[] words)
    {
        Assert.AreEqual(2, Exit, Error);
        Assert.AreEqual("", Out);
        Assert.HasCount(1, Error.TrimEnd().Split('\n'), Error);
        foreach (var word in words)
        {
            Assert.Contains(word, Error);
        }
    }
}
