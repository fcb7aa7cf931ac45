using System.Text;
using BenchmarkDotNet.Attributes;
using Bfdn.Worlds;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;

namespace Bfdn.Benchmarks.Speed;

/// <summary>From the bytes of a file to a world of 1,000,000 nodes.</summary>
[MemoryDiagnoser]
public class LoadingBenchmark
{
    private byte[] _file = [];

    [Params("numbered tree", "named tree", "maze text")]
    public string File { get; set; } = "";

    [GlobalSetup]
    public void WriteFile()
    {
        using var text = new StringWriter();
        if (File == "maze text")
        {
            MazeTextWriter.Write(text, Mazes.WithLoops(1000, 1000, loops: 0, seed: 1).Grid!, default);
        }
        else
        {
            string prefix = File == "named tree" ? "n" : "";
            World tree = Trees.RandomRecursive(1_000_000, seed: 1);
            EdgeListWriter.Write(
                text, prefix + "0", tree.Edges().Select(edge => (prefix + tree.Name(edge.From), prefix + tree.Name(edge.To))));
        }

        _file = Encoding.UTF8.GetBytes(text.ToString());
    }

    [Benchmark]
    public int Load() => WorldLoader.Load("-", null, () => new MemoryStream(_file)).World.NodeCount;
}
