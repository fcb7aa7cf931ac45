using Bfdn.Protocol;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    [TestClass]
    public class PartitionTests
    {
        [TestMethod]
        [DataRow(2)]
        [DataRow(4)]
        [DataRow(9)]
        [DataRow(300)]
        public void Each_port_but_the_parent_is_handed_out_once_and_highest_first(int degree)
        {
            byte[] marks = new byte[JunctionMarks.Size(degree)];
            JunctionMarks.Reset(marks, 0, degree, 1);
            for (int port = degree; port > Ports.Parent; port--)
            {
                Assert.AreEqual(port, JunctionMarks.Partition(marks, 0));
            }

            Assert.AreEqual(Ports.None, JunctionMarks.Partition(marks, 0));
            Assert.AreEqual(Ports.None, JunctionMarks.Partition(marks, 0));
        }

        [TestMethod]
        public void Walls_and_finished_ports_are_skipped_and_a_port_handed_out_is_not_yet_finished()
        {
            byte[] marks = new byte[JunctionMarks.Size(4)];
            JunctionMarks.Reset(marks, 0, 4, 0b1001);
            JunctionMarks.Finish(marks, 0, 2);
            Assert.AreEqual(3, JunctionMarks.Partition(marks, 0));
            Assert.AreEqual(Ports.None, JunctionMarks.Partition(marks, 0));
            Assert.IsFalse(JunctionMarks.IsFinished(marks, 0, 3));
            Assert.IsTrue(JunctionMarks.IsFinished(marks, 0, 2));
        }

        [TestMethod]
        public void A_write_torn_after_any_byte_leaves_the_record_as_it_was()
        {
            const int Mission = -123456789;
            byte[] old = new byte[TagRecord.Size(4)];
            TagRecord.Seal(old, 4, TagRecord.Claim(old, 4, Mission, false, 2, 1));
            byte[] revised = new byte[old.Length];
            System.Array.Copy(old, revised, old.Length);
            int copy = TagRecord.Revise(revised, 4, 0);
            JunctionMarks.Partition(revised, copy + TagRecord.MarksOffset);
            TagRecord.Seal(revised, 4, copy);

            for (int i = copy; i < copy + TagRecord.CopySize(4); i++)
            {
                Assert.AreEqual(0, TagRecord.Find(old, 4, Mission));
                old[i] = revised[i];
            }

            Assert.AreEqual(copy, TagRecord.Find(old, 4, Mission));
            Assert.AreEqual(TagRecord.Unclaimed, TagRecord.Find(old, 4, Mission + 1));
        }
    }
}
