using Bfdn.Robot.Motion;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    /// <summary>The pose filter and an arc on this runtime.</summary>
    [TestClass]
    public class CornerTests
    {
        [TestMethod]
        public void A_granted_corner_is_taken_in_an_arc()
        {
            var robot = new ExactRobot(1);
            MotionController motion = robot.Scan();
            Assert.IsTrue(robot.DriveRoute(motion) > 3);
            Assert.IsTrue(motion.Fault == Fault.None && robot.IsNear(-360, 180));
        }

        [TestMethod]
        public void A_route_with_an_arc_allocates_nothing()
        {
            ExactRobot[] robots = { new(1), new(1), new(1) };
            MotionController[] motions = { robots[0].Scan(), robots[1].Scan(), robots[2].Scan() };
            long once = Heap.Used(() => robots[0].DriveRoute(motions[0]));
            long twice = Heap.Used(() =>
            {
                robots[1].DriveRoute(motions[1]);
                robots[2].DriveRoute(motions[2]);
            });
            Assert.AreEqual(0L, twice - once);
        }
    }
}
