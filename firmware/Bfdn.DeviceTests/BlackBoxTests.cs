using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#endif

namespace Bfdn.DeviceTests
{
    [TestClass]
    public class BlackBoxTests
    {
        [TestMethod]
        [DataRow(7, 35, 7)]
        [DataRow(600, 35, 286)]
        [DataRow(1024, 20, 500)]
        [DataRow(700, 10, 503)]
        public void A_box_has_the_last_ten_seconds_in_order_and_later_steps_leave_it_alone(int steps, int stepMs, int kept)
        {
            var rig = new Rig();
            rig.Record(steps, stepMs);
            rig.Box.Freeze(Trigger.Fault, Fault.Stall);
            rig.Record(600, stepMs);
            FrozenBox box = rig.Box.Oldest;
            Assert.AreEqual(1 + kept, box.Rows);
            Assert.AreEqual(0x0201, (int)box.Values[FrozenBox.TriggerAt]);
            for (int row = 1; row <= kept; row++)
            {
                Assert.AreEqual(steps - kept + row, (int)box.Values[(row * BoxPiece.RowValues) + Trace.LeftTicks]);
            }
        }

        [TestMethod]
        public void One_event_makes_one_box_and_a_third_takes_the_place_of_the_second()
        {
            var rig = new Rig();
            for (int incident = 0; incident < 3; incident++)
            {
                rig.Record(9, 20);
                rig.Box.Freeze(Trigger.Touch);
                rig.Record(1, 20);
                rig.Box.Freeze(Trigger.Fault, Fault.StopButton);
            }

            Assert.AreEqual(2, rig.Box.Waiting);
            Assert.AreEqual(1, rig.Box.Oldest.Number);
            Assert.AreEqual(3, rig.Box.Newest.Number);
        }

        [TestMethod]
        public void Recording_freezing_and_sending_the_largest_box_allocate_nothing()
        {
            Rig[] rigs = { new(), new(), new() };
            long once = Heap.Used(() => rigs[0].SendLargestBox());
            long twice = Heap.Used(() =>
            {
                rigs[1].SendLargestBox();
                rigs[2].SendLargestBox();
            });
            Assert.AreEqual(0L, twice - once);
            Assert.AreEqual(BoxPiece.MostPieces, rigs[2].Pieces);
            Assert.AreEqual(0, rigs[2].Box.Waiting);
        }

        /// <summary>A black box and its sender, with a planner that gets every piece.</summary>
        private sealed class Rig : ILink, IPanel
        {
            private readonly short[] _row = new short[BoxPiece.RowValues];
            private readonly byte[] _answer = new byte[BoxReceipt.Size];
            private readonly BoxPiece _piece = new();
            private readonly BoxReceipt _receipt = new() { BootId = 7, Number = 1 };
            private readonly BoxSender _sender;

            public Rig()
            {
                Box = new BlackBox(new SettingsStore(new ExactRobot(1)));
                Box.Restart(_row, new PoseEstimator(180));
                var radio = new Radio(this, this, 1);
                radio.Step(0, mayBlock: true);
                _sender = new BoxSender(Box, radio, 7);
            }

            public BlackBox Box { get; }

            public int Pieces { get; private set; }

            public bool IsOpen => true;

            public void Record(int steps, int stepMs)
            {
                for (int step = 0; step < steps; step++)
                {
                    _row[Trace.LeftTicks]++;
                    Box.Record(stepMs);
                }
            }

            public void SendLargestBox()
            {
                Record(600, 10);
                Box.Freeze(Trigger.Request);
                for (int step = 0; step < 100 && Box.Waiting > 0; step++)
                {
                    _sender.Step(50);
                    _sender.Receive(_answer);
                }
            }

            public void Publish(byte[] buffer, int length)
            {
                Pieces += _piece.Read(buffer, length) ? 1 : 0;
                _receipt.Held |= 1L << _piece.Index;
                _receipt.Write(_answer);
            }

            public void Open(ReceiveQueue received)
            {
            }

            public void Close()
            {
            }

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
