using Bfdn.Tests.Support;
using Bfdn.Viewer.Recordings;
using Bfdn.Viewer.Snapshots;

namespace Bfdn.Tests.Watching;

/// <summary>Short ways to make a recording and to read it.</summary>
internal static class Recorded
{
    /// <summary>A maze of 4×3 cells with one loop.</summary>
    public const string SmallMaze = """
        o---o---o---o---o
        |           |   |
        o   o---o   o   o
        |   |           |
        o   o   o---o   o
        | S     |       |
        o---o---o---o---o

        """;

    /// <summary>Names that would be markup, script or broken XML if they were ever taken for anything but text.</summary>
    public const string OddNames = "<b>root</b> </script><img/src=x>\n<b>root</b> a&amp;b\n</script><img/src=x> ]]>é😀\n";

    public static async Task<string> RunAsync(Scratch scratch, params string[] args)
    {
        var path = scratch.PathOf("mission.jsonl");
        var run = await ToolRun.Of(["run", .. args, "--transport", "direct", "--json", "--record", path]);
        Assert.IsLessThan(2, run.Exit, run.Error);
        return path;
    }

    /// <summary>Makes one thing of a recording with `replay`, and returns its path.</summary>
    public static async Task<string> ReplayAsync(string recording, string option, string output)
    {
        var replay = await ToolRun.Of("replay", recording, option, output);
        Assert.AreEqual(0, replay.Exit, replay.Error);
        return output;
    }

    public static List<Snapshot> Moments(byte[] recording) =>
        [.. RecordingReader.Read(new MemoryStream(recording), "recording").Select(read => read.Snapshot)];

    public static List<Snapshot> Moments(string path) => Moments(File.ReadAllBytes(path));
}
