using Bfdn.Protocol;

namespace Bfdn.Tests.Protocol;

[TestClass]
public class TagRecordTests
{
    private const int Mission = 0x0A0B0C0D;

    /// <summary>A tag of format 1, as robots left it. Every later version must read it.</summary>
    [TestMethod]
    public void A_tag_of_the_first_format_opens()
    {
        var tag = Convert.FromHexString("01000D0C0B0A0002000300F5000044A601000D0C0B0A0102000100FD0000B50C");
        var copy = TagRecord.Find(tag, 4, Mission);
        Assert.AreEqual((16, false, Compass.South), (copy, TagRecord.IsRoot(tag, copy), TagRecord.Entry(tag, copy)));
        Assert.AreEqual(2, Enumerable.Range(1, 4).Single(port => !JunctionMarks.IsFinished(tag, copy + TagRecord.MarksOffset, port)));
        Assert.AreEqual(Ports.None, JunctionMarks.NextDangling(tag, copy + TagRecord.MarksOffset));
        Assert.AreEqual(TagRecord.Unclaimed, TagRecord.Find(tag, 4, Mission + 1));
    }

    [TestMethod]
    public void A_write_cut_at_any_byte_leaves_the_record_as_it_was_or_whole()
    {
        const int degree = 600;
        var size = TagRecord.CopySize(degree);
        var tag = new byte[TagRecord.Size(degree)];
        TagRecord.Seal(tag, degree, TagRecord.Claim(tag, degree, Mission, root: false, 0, absent: 1));

        // More than 256 writes, so that the generation wraps.
        for (var port = degree; port > 300; port--)
        {
            var before = tag.ToArray();
            var copy = TagRecord.Revise(tag, degree, TagRecord.Find(tag, degree, Mission));
            Assert.AreEqual(port, JunctionMarks.Partition(tag, copy + TagRecord.MarksOffset));
            TagRecord.Seal(tag, degree, copy);
            for (var cut = 0; cut <= size; cut++)
            {
                Array.Copy(tag, copy, before, copy, cut);
                var next = JunctionMarks.NextDangling(before, TagRecord.Find(before, degree, Mission) + TagRecord.MarksOffset);
                Assert.AreEqual(before.SequenceEqual(tag) ? port - 1 : port, next);
            }
        }
    }
}
