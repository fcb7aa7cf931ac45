using System.IO.Compression;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Compatibility;

/// <summary>
/// Finds what release 0.1.0 wrote. The samples stand for what users hold: when a test of one fails, mend the product or add a
/// migration, and leave the sample as it is.
/// </summary>
internal static class SampleFiles
{
    public static string PathOf(string relative) => Repository.PathOf($"tests/Bfdn.Tests/Compatibility/Samples/{relative}");

    public static IEnumerable<string> Names(string folder, string pattern) =>
        Directory.GetFiles(PathOf(folder), pattern).Select(path => Path.GetFileNameWithoutExtension(path)).Order();

    /// <summary>Unpacks a mission's files, and returns the path of its journal at the stage "half-way" or "finished".</summary>
    public static string UnpackJournal(string mission, string stage, Scratch scratch)
    {
        ZipFile.ExtractToDirectory(PathOf($"Journals/{mission}.zip"), scratch.Folder, overwriteFiles: true);
        return scratch.PathOf($"{stage}.db");
    }

    /// <summary>Returns the path of a copy, for opening a journal writes to it.</summary>
    public static string CopyJournal(string name, Scratch scratch)
    {
        var copy = scratch.PathOf($"{Path.GetFileName(name)}.db");
        File.Copy(PathOf($"{name}.db"), copy);
        return copy;
    }
}
