using Bfdn.Robot.Board;
using Bfdn.Robot.Diagnostics;
using Bfdn.Robot.Motion;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    /// <summary>A whole self-test and calibration on this runtime, with a robot that has no noise.</summary>
    [TestClass]
    public class CalibrationTests
    {
        [TestMethod]
        public void A_calibration_is_found_saved_and_read_back()
        {
            var robot = new ExactRobot(1);
            Assert.IsTrue(robot.Calibrate().Finding == Finding.None);
            Calibration found = new SettingsStore(robot).Current.Calibration;
            string text = Settings.Describe(found);
            Assert.IsTrue(FloatMath.Abs(found.LeftTicksPerMm + ExactRobot.TicksPerMm) < 0.3f, text);
            Assert.IsTrue(FloatMath.Abs(found.RightTicksPerMm - ExactRobot.TicksPerMm) < 0.3f, text);
            Assert.IsTrue(FloatMath.Abs(found.TrackMm - ExactRobot.TrackMm) < 1, text);
            Assert.IsTrue(FloatMath.Abs(found.LeftWallMm - 54) < 2 && FloatMath.Abs(found.FrontWallMm - 46) < 2, text);
        }

        [TestMethod]
        public void A_swapped_lead_is_named() =>
            Assert.AreEqual("the left motor runs backwards: swap its two leads", new ExactRobot(-1).Calibrate().Diagnosis);

        [TestMethod]
        public void A_torn_write_leaves_the_settings_before_it()
        {
            var robot = new ExactRobot(1);
            var store = new SettingsStore(robot);
            store.Change("track_mm = 90.5");
            store.Change("track_mm = 91");
            Assert.IsTrue(new SettingsStore(robot).Current.Calibration.TrackMm == 91);
            robot.WriteFile("changes0.ini", robot.ReadFile("changes0.ini")!.Substring(0, 45));
            Assert.IsTrue(new SettingsStore(robot).Current.Calibration.TrackMm == 90.5f);
        }
    }
}
