namespace Bfdn.Tests.Compatibility;

/// <summary>One line of a transcript: who acts, what they do, and the words that follow.</summary>
/// <param name="Place">The file and line, for a failure's message.</param>
internal sealed record Step(string Place, string Actor, string Verb, string[] Arguments)
{
    public string Text => string.Join(' ', Arguments);

    public byte[] Bytes => Convert.FromHexString(Arguments[0]);
}

/// <summary>All that happened in a mission, in order. The README of the samples describes the format.</summary>
internal sealed class Transcript
{
    public Transcript(string path)
    {
        var lines = File.ReadAllLines(path);
        for (var index = 0; index < lines.Length; index++)
        {
            if (lines[index].Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var actor, var verb, .. var arguments])
            {
                Steps.Add(new Step($"{Path.GetFileName(path)}, line {index + 1}", actor, verb, arguments));
            }
        }
    }

    public List<Step> Steps { get; } = [];

    public string Setting(string name) => Steps.Single(step => step.Actor == "mission" && step.Verb == name).Text;
}
