using Bfdn.Protocol;
using Bfdn.Tests.Support;
using Bfdn.Worlds.Formats;
using Bfdn.Worlds.Generators;
using static Bfdn.Tests.Formats.Samples;

namespace Bfdn.Tests.Formats;

[TestClass]
public class LimitTests
{
    private const long LittleMemory = 2 << 20;

    [TestMethod]
    [DataRow("type octile\nheight 99999\nwidth 99999\nmap\n.")]
    [DataRow("type octile\nheight 4294967297\nwidth 4294967297\nmap\n.")]
    [DataRow("type octile\nheight 1\nwidth 99999999999999999999999\nmap\n.")]
    [DataRow("0 0 1 1 1 1\n50000 50000 1 1 1 1")]
    public void A_small_file_that_claims_a_huge_size_is_refused_in_little_memory(string text) =>
        Assert.IsLessThan(LittleMemory, Allocated(() => AssertRefused(text, "line", "limit")));

    [TestMethod]
    public void A_huge_file_is_refused_unread()
    {
        using var scratch = new Scratch();
        var path = scratch.PathOf("huge");
        using (var file = File.Create(path))
        {
            file.SetLength(WorldLimits.FileBytes + 1L);
        }

        Assert.IsLessThan(
            LittleMemory, Allocated(() => AssertRefused(() => WorldLoader.Load(path, null, () => Stream.Null), path, "128 MiB")));
    }

    [TestMethod]
    public void Endless_input_ends()
    {
        AssertRefused(
            () => WorldLoader.Load("-", null, () => new Pipe("y\n"u8.ToArray(), long.MaxValue)), "standard input", "128 MiB");
        Assert.IsLessThan(LittleMemory, Allocated(
            () => AssertRefused(() => WorldLoader.Load("-", null, () => new Pipe([0], long.MaxValue)), "not text")));
    }

    [TestMethod]
    public void A_pipe_is_read_to_its_end()
    {
        var bytes = System.Text.Encoding.UTF8.GetBytes(Written("edges", Trees.Path(50_000)));
        Assert.AreEqual(49_999, WorldLoader.Load("-", null, () => new Pipe(bytes, bytes.Length)).World.Depth);
    }

    [TestMethod]
    public void Degree_names_lines_and_nesting_have_limits()
    {
        var star = string.Concat(Enumerable.Range(1, Ports.MaxDegree).Select(leaf => $"hub n{leaf}\n"));
        Assert.AreEqual(Ports.MaxDegree, Load(star).World.MaxSides);
        AssertRefused(star + "more hub", "line 65536", "degree of 'hub'", "65,535");
        Assert.AreEqual(Ports.MaxDegree, Load(star + "n1 hub\nhub n9\nhub hub").World.MaxSides);
        AssertRefused($"a {new string('b', WorldLimits.NameBytes + 1)}", "line 1", "1,000 bytes");
        AssertRefused($"a b\n{new string('c', WorldLimits.LineBytes + 1)}", "line 2", "bytes for a line");
        AssertRefused($"a b\n{string.Join(' ', new int[WorldLimits.EdgeColumns + 1])}", "line 2", "100 fields");
        AssertRefused("<graphml>" + string.Concat(Enumerable.Repeat("<a>", WorldLimits.XmlNesting)), "line 1", "nesting limit");
        AssertRefused(new string('(', WorldLimits.Nodes + 1), "line 1", "5,000,000 nodes");
    }

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>Repeats some bytes up to a length that it does not tell, a few thousand at a time.</summary>
    private sealed class Pipe(byte[] pattern, long length) : MemoryStream
    {
        private long _given;

        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer)
        {
            var count = (int)Math.Min(Math.Min(buffer.Length, 4093), length - _given);
            var at = (int)(_given % pattern.Length);
            foreach (ref var value in buffer[..count])
            {
                value = pattern[at];
                at = at + 1 == pattern.Length ? 0 : at + 1;
            }

            _given += count;
            return count;
        }
    }
}
