using Bfdn.Protocol;
using Bfdn.Robot;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    [TestClass]
    public class MemoryTests
    {
        [TestMethod]
        [DataRow(4, 255, 514)]
        [DataRow(3, 10, 23)]
        [DataRow(1000, 2, 1020)]
        public void The_register_has_the_papers_size(int degree, int depth, int bits) =>
            Assert.AreEqual(bits, new Explorer(degree, depth, RobotTraits.None, 1, new Surroundings()).Memory.BitCount);

        [TestMethod]
        [DataRow(4, 255)]
        [DataRow(7, 40)]
        [DataRow(1000, 9)]
        public void A_full_stack_is_followed_down_and_popped_back_port_for_port(int degree, int depth)
        {
            Explorer robot = Joined(degree, depth);
            Reply go = Order(degree, depth);
            for (int level = 0; level < depth; level++)
            {
                Answer(robot, go);
                Assert.AreEqual(PortAt(level, degree) - 1, robot.Turn);
                robot.Arrive();
                go = new Reply { Kind = ReplyKind.Go };
            }

            for (int level = depth - 1; level >= 0; level--)
            {
                Answer(robot, new Reply { Kind = ReplyKind.Go, Port = Ports.Parent });
                Assert.AreEqual(level == depth - 1 ? 0 : degree + 1 - PortAt(level + 1, degree), robot.Turn);
                robot.Arrive();
                Assert.AreEqual(level, robot.Memory.Depth);
            }
        }

        [TestMethod]
        public void An_order_deeper_than_the_stack_is_refused_and_nothing_wraps()
        {
            Explorer robot = Joined(4, 8);
            Answer(robot, Order(4, 10));
            Assert.IsFalse(robot.HasMove);
            Assert.AreEqual(0, robot.Memory.AnchorDepth);
        }

        private static int PortAt(int level, int degree) => 2 + (((level * level * 331) + level) % (degree - 1));

        private static Reply Order(int degree, int depth)
        {
            byte[] stack = new byte[PackedPorts.Size(depth, Ports.Bits(degree))];
            for (int level = 0; level < depth; level++)
            {
                PackedPorts.Set(stack, 0, Ports.Bits(degree), level, PortAt(level, degree));
            }

            return new Reply { Kind = ReplyKind.Go, Stack = stack, StackCount = depth };
        }

        private static Explorer Joined(int degree, int depth)
        {
            var robot = new Explorer(degree, depth, RobotTraits.Placed, -7, new Surroundings { Degree = degree });
            Answer(robot, new Reply { Kind = ReplyKind.Welcome, MissionId = 1 });
            return robot;
        }

        private static void Answer(Explorer robot, Reply reply)
        {
            byte[] buffer = new byte[256];
            var request = new Request();
            Assert.IsTrue(request.Read(buffer, robot.Transmit(buffer)));
            reply.BootId = request.BootId;
            reply.Number = request.Number;
            robot.Receive(buffer, reply.Write(buffer, robot.Memory.PortBits));
        }
    }
}
