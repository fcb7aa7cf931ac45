using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    /// <summary>Every message here is an example in docs/, and RecordingTests checks that it still is.</summary>
    [TestClass]
    public class CodecTests
    {
        private const int Mission = 0x0A0B0C0D;

        [TestMethod]
        public void A_robot_plays_the_documented_mission_byte_for_byte()
        {
            var here = new Surroundings { Walls = 0b1011 };
            var robot = new Explorer(4, 255, RobotTraits.Placed | RobotTraits.Grid, 0x11223344, here);
            Exchange(robot, "11 44 33 22 11 01 00 00 00 00 00 05 04 00 FF 00 00 00", "18 44 33 22 11 01 00 0D 0C 0B 4A 00");
            Exchange(robot, "11 44 33 22 11 02 00 0D 0C 0B 4A 05 04 00 FF 00 00 00", "19 44 33 22 11 02 00 0D 0C 0B 0A 00");
            Exchange(robot, "12 44 33 22 11 03 00 00 0D", "1A 44 33 22 11 03 00 00 02 00");
            Assert.AreEqual(2, robot.Turn);
            here.Walls = 0b1110;
            robot.Arrive();
            Exchange(robot, "12 44 33 22 11 04 00 00 0E", "1A 44 33 22 11 04 00 00 01 00");
            Assert.AreEqual(0, robot.Turn);
            robot.Arrive();
            Exchange(robot, "12 44 33 22 11 05 00 00 0D", "1B 44 33 22 11 05 00 04");
            robot.Receive(Bytes.Parse("1C 0D 0C 0B 0A 03"), StateMessage.Size);
            Assert.IsTrue(robot.Hold == HoldReason.Complete && robot.Phase == MissionPhase.Complete);
        }

        [TestMethod]
        public void An_order_is_read_and_written_as_documented()
        {
            const string Documented = "1A 44 33 22 11 06 00 01 00 00 00 00 00 00 00 00 00 00 00 00 03 00 00 00 2D";
            byte[] bytes = Bytes.Parse(Documented);
            var go = new Reply();
            Assert.IsTrue(go.Read(bytes, bytes.Length, 2));
            int ports = 0;
            for (int i = 0; i < go.StackCount; i++)
            {
                ports = (10 * ports) + PackedPorts.Get(bytes, go.StackOffset * 8, 2, i);
            }

            Assert.AreEqual(243, ports);
            byte[] again = new byte[bytes.Length];
            Assert.AreEqual(Documented, Bytes.Format(again, go.Write(again, 2)));
            Assert.IsFalse(go.Read(bytes, bytes.Length - 1, 2));
        }

        [TestMethod]
        public void Visits_with_a_report_and_in_a_graph_are_written_as_documented()
        {
            byte[] buffer = new byte[Request.MaxSize(4)];
            var visit = new Request
            {
                Kind = RequestKind.Visit,
                BootId = 0x11223344,
                Number = 13,
                Degree = 3,
                Entry = 1,
                JunctionId = 42,
                Distance = 2,
            };
            Assert.AreEqual("12 44 33 22 11 0D 00 06 03 00 01 00 2A 00 00 00 02 00 00 00", Bytes.Format(buffer, visit.Write(buffer)));

            visit = new Request { Kind = RequestKind.Visit, BootId = 0x11223344, Number = 12, OnGrid = true, Walls = 13, ReportPorts = 4 };
            visit.Report = new byte[] { 0b0111 };
            Assert.AreEqual("12 44 33 22 11 0C 00 08 0D F7", Bytes.Format(buffer, visit.Write(buffer)));
        }

        [TestMethod]
        public void A_tag_is_written_as_documented()
        {
            byte[] tag = new byte[TagRecord.Size(4)];
            int copy = TagRecord.Claim(tag, 4, Mission, false, Compass.South, 0b0101);
            JunctionMarks.Partition(tag, copy + TagRecord.MarksOffset);
            TagRecord.Seal(tag, 4, copy);
            Assert.AreEqual("01 00 0D 0C 0B 0A 00 02 00 03 00 F5 00 00 44 A6", Bytes.Format(tag, TagRecord.CopySize(4)));
        }

        [TestMethod]
        public void A_body_message_is_written_and_read_as_documented()
        {
            byte[] bytes = new byte[BodyMessage.Size];
            new BodyMessage { Kind = BodyMessage.Move, Session = 0x76543210, Number = 1, Value = 2 }.Write(bytes);
            Assert.AreEqual("F3 10 32 54 76 01 00 02", Bytes.Format(bytes, BodyMessage.Size - BodyMessage.TagSize));
            var read = new BodyMessage();
            Assert.IsTrue(read.Read(bytes) && read.Session == 0x76543210 && read.Number == 1 && read.Value == 2);
        }

        private static void Exchange(Explorer robot, string request, string reply)
        {
            byte[] buffer = new byte[Request.MaxSize(4)];
            Assert.AreEqual(request, Bytes.Format(buffer, robot.Transmit(buffer)));
            buffer = Bytes.Parse(reply);
            robot.Receive(buffer, buffer.Length);
        }
    }
}
