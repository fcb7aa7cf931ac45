using Bfdn.Protocol;
using Bfdn.Tests.Support;
using CsCheck;

namespace Bfdn.Tests.Protocol;

[TestClass]
public class MarksAndStackTests
{
    [TestMethod]
    public void Partition_sends_no_two_robots_to_one_port_and_leaves_no_higher_port_behind() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 70], Gen.Int[0, 255], Gen.Int[1, 70].Array[0, 100]), 2000, given =>
        {
            var (degree, absent, returns) = (given.Item1, given.Item2 | 1, given.Item3);
            var marks = new byte[3 + JunctionMarks.Size(degree)];
            JunctionMarks.Reset(marks, 3, degree, absent);
            var children = Enumerable.Range(1, degree).Where(port => port > 8 || (absent & (1 << (port - 1))) == 0).ToList();
            HashSet<int> sent = [];
            for (var call = 0; call < degree + 2; call++)
            {
                if (call < returns.Length && sent.Contains(returns[call]))
                {
                    JunctionMarks.Finish(marks, 3, returns[call]);
                }

                var port = JunctionMarks.Partition(marks, 3);
                Assert.IsTrue(
                    port == Ports.None || (children.Contains(port) && sent.Add(port)), "a port was handed out twice, or is absent");
                Assert.IsTrue(sent.IsSupersetOf(children.Where(child => child >= port)), "a higher port was left behind");
            }
        });

    [TestMethod]
    public void Spread_always_picks_a_least_used_unfinished_port() =>
        Seeded.Check(Gen.Select(Gen.Int[2, 20], Gen.Int[2, 60].Array[1, 100]), 1000, given =>
        {
            var (degree, finishes) = given;
            var marks = new byte[JunctionMarks.Size(degree)];
            JunctionMarks.Reset(marks, 0, degree, absent: 1);
            var uses = Enumerable.Range(2, degree - 1).ToDictionary(port => port, _ => 0);
            foreach (var finished in finishes)
            {
                if (uses.Remove(finished))
                {
                    JunctionMarks.Finish(marks, 0, finished);
                }

                var port = JunctionMarks.Spread(marks, 0, degree);
                Assert.AreEqual(uses.Count == 0, port == Ports.None);
                if (port != Ports.None)
                {
                    Assert.AreEqual(uses.Values.Min(), uses[port]++);
                }
            }
        });

    [TestMethod]
    public void A_packed_port_reads_back_and_disturbs_no_other_bit() =>
        Seeded.Check(Gen.Select(Gen.Int[0, 16], Gen.Int[0, 15], Gen.Int[0, 9], Gen.Int[0, 65535], Gen.Byte.Array[24]), 3000, given =>
        {
            var (width, firstBit, index, value, before) = given;
            var port = (value % (1 << width)) + 1;
            var after = before.ToArray();
            PackedPorts.Set(after, firstBit, width, index, port);
            Assert.AreEqual(port, PackedPorts.Get(after, firstBit, width, index));
            var changed = Enumerable.Range(0, 24 * 8).Where(bit => ((before[bit / 8] ^ after[bit / 8]) & (1 << (bit % 8))) != 0);
            Assert.IsTrue(changed.All(bit => bit >= firstBit + (index * width) && bit < firstBit + ((index + 1) * width)));
        });

    [TestMethod]
    [DataRow("")]
    [DataRow("a/b")]
    [DataRow("+")]
    [DataRow("#")]
    [DataRow("é")]
    [DataRow("a-name-of-thirty-three-characters")]
    public void A_name_that_could_change_a_topic_is_refused(string name)
    {
        Assert.ThrowsExactly<ArgumentException>(() => new Topics(name));
        Assert.ThrowsExactly<ArgumentException>(() => new Topics("m").Up(name));
    }
}
