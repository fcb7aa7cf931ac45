using System.Globalization;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;

namespace Bfdn.Tests.Support;

/// <summary>The corpus's worlds, and the rounds that an independent model takes on them.</summary>
internal static class Corpus
{
    public static IReadOnlyList<(string File, World World)> Worlds(string folder)
    {
        var files = Directory.GetFiles(Repository.Corpus(folder)).Order(StringComparer.Ordinal).ToList();
        Assert.IsNotEmpty(files);
        return [.. files.Select(path => ($"{folder}/{Path.GetFileName(path)}", WorldLoader.Load(path, null, () => Stream.Null).World))];
    }

    /// <summary>The geometric mean, over a folder, of our rounds divided by the model's.</summary>
    public static double RatioToModel(string folder, int robots, string column, Func<string, World, long> rounds)
    {
        var rows = File.ReadLines(Repository.Corpus("rounds.tsv")).Select(line => line.Split('\t')).ToList();
        var index = Array.IndexOf(rows[0], column);
        var model = rows.Where(row => row[1] == $"{robots}")
            .ToDictionary(row => row[0], row => double.Parse(row[index], CultureInfo.InvariantCulture));
        return Math.Exp(Worlds(folder).Average(entry => Math.Log(rounds(entry.File, entry.World) / model[entry.File])));
    }
}
