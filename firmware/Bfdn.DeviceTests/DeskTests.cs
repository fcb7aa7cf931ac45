using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    [TestClass]
    public class DeskTests
    {
        [TestMethod]
        public void A_board_on_a_desk_runs_the_emulators_steps_and_times_them()
        {
            long clock = 5000000000;
            var robot = new DeskRobot(new Panel(), null, () => clock += 1234);
            const string Text = "broker_host = h";
            byte[] settings = new byte[Text.Length];
            for (int i = 0; i < settings.Length; i++)
            {
                settings[i] = (byte)Text[i];
            }

            var order = new StepMessage();
            order.Begin(StepMessage.Boot);
            order[StepMessage.BootId] = -7;
            order.Add(settings, settings.Length);
            var join = new Request();
            for (int number = 0; number < 20; number++)
            {
                order.Address(0x76543210, number);
                StepMessage done = StepMessage.Read(Sent(robot.Answer(Sent(order))!))!;
                Assert.AreEqual(number, done.Number);
                Assert.AreEqual(number == 0 ? 0 : 1234, done[StepMessage.Microseconds]);
                for (byte[]? parcel = done.Take(); parcel != null; parcel = done.Take())
                {
                    join.Read(parcel, parcel.Length);
                }

                order.Begin(StepMessage.Step);
                order[StepMessage.ElapsedMs] = 40;
            }

            Assert.AreEqual(-7, join.BootId);
        }

        private static byte[] Sent(StepMessage message)
        {
            byte[] bytes = new byte[message.Length];
            System.Array.Copy(message.Bytes, bytes, bytes.Length);
            return bytes;
        }

        private sealed class Panel : IPanel
        {
            public bool ReadButton() => false;

            public void SetLight(bool lit)
            {
            }

            public void Log(string line)
            {
            }
        }
    }
}
