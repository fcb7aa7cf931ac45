using System;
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
    /// <summary>Takes the board's own code through its paces on this runtime. Its harder tests need the emulator.</summary>
    [TestClass]
    public class BoardTests
    {
        private const RobotFeatures Routes = RobotFeatures.DriveOn | RobotFeatures.Routes;

        [TestMethod]
        public void Settings_are_read()
        {
            Settings settings = Settings.Parse("\uFEFFbroker_host = \"mqtt://h:1883\" # ours\r\n\r\n# note\rbody = desk\nleft_ticks_per_mm = -20.25\n");
            Assert.AreEqual("h:1883", settings.BrokerHost + ":" + settings.BrokerPort);
            Assert.IsTrue(settings.Body == BodyKind.Desk && settings.Calibration.LeftTicksPerMm == -20.25f);
            Assert.AreEqual("esp-240aff", Settings.RobotName(new byte[] { 0x24, 0x0A, 0xFF }));
        }

        [TestMethod]
        public void A_wrong_setting_is_named()
        {
            string message = "";
            try
            {
                Settings.Parse("\ntrack_mm = 1");
            }
            catch (ArgumentException problem)
            {
                message = problem.Message;
            }

            Assert.AreEqual("line 2: track_mm must be a number from 20 to 500", message);
        }

        [TestMethod]
        public void A_long_press_makes_the_robot_look_round_and_join_and_a_Go_drives_it_one_cell()
        {
            var board = new Board();
            board.Start();
            Assert.IsTrue(board.Heard.Kind == RequestKind.Visit);
            Assert.AreEqual(0b1111, board.Heard.Walls);
            Assert.AreEqual(7700, board.Health.BatteryMillivolts);

            board.Drive();
            Assert.AreEqual(1, board.Loop.Explorer.Memory.Depth);
            Assert.IsTrue(board.ForwardMm > 172 && board.ForwardMm < 188, "went " + board.ForwardMm);
            Assert.AreEqual(0b1110, board.Heard.Walls);
        }

        [TestMethod]
        public void A_robot_that_drives_on_visits_inside_the_cell_before_its_centre_with_the_walls_read_twice()
        {
            var board = new Board();
            board.Start(RobotFeatures.DriveOn);
            board.Drive();
            Assert.IsTrue(board.ForwardMm > 140 && board.ForwardMm < 172, "went " + board.ForwardMm);
            Assert.IsTrue(board.Heard.ReadTwice && !board.Heard.RunsOn);
            Assert.AreEqual(0b1110, board.Heard.Walls);
        }

        [TestMethod]
        public void A_control_step_allocates_nothing() => AssertAllocatesNothing(RobotFeatures.None);

        [TestMethod]
        public void A_control_step_that_drives_on_allocates_nothing() => AssertAllocatesNothing(RobotFeatures.DriveOn);

        [TestMethod]
        public void A_robot_on_a_route_passes_a_cell_and_visits_where_its_grant_ends()
        {
            var board = new Board();
            board.Start(Routes);
            board.Drive();
            Assert.IsTrue(board.ForwardMm > 500 && board.ForwardMm < 548, "went " + board.ForwardMm);
            Assert.IsTrue(board.Heard.Kind == RequestKind.Visit && board.Heard.Made == 3 && board.Heard.Granted == 3);
        }

        [TestMethod]
        public void A_control_step_on_a_route_allocates_nothing() => AssertAllocatesNothing(Routes);

        private static void AssertAllocatesNothing(RobotFeatures agreed)
        {
            Board[] boards = { new(), new(), new() };
            foreach (Board board in boards)
            {
                board.Start(agreed);
            }

            long once = Heap.Used(() => boards[0].Drive());
            long twice = Heap.Used(() =>
            {
                boards[1].Drive();
                boards[2].Drive();
            });
            Assert.AreEqual(0L, twice - once);
        }

        /// <summary>Perfect wheels between walls, the one ahead of which moves a cell on when the robot is sent there.</summary>
        private sealed class Board : IChassis, ILink, IPanel, IPlatform
        {
            private readonly Reply _reply = new() { MissionId = 1, Port = 2 };
            private byte[] _go = new byte[10];
            private ReceiveQueue? _received;
            private float _left;
            private float _right;
            private int _wallMm = 46;
            private bool _pressed;

            public Board()
            {
                var settings = new SettingsStore(this);
                var health = new HealthMonitor(this, settings);
                Loop = new ControlLoop(new WheeledBody(this, settings, null), new Radio(this, this, 1), this, 255, 1, health);
            }

            public ControlLoop Loop { get; }

            public Request Heard { get; } = new();

            public HealthReport Health { get; } = new();

            public int ForwardMm => (int)((_left + _right) / 2);

            public int LeftTicks => (int)(_left * 20.9f);

            public int RightTicks => (int)(_right * 20.9f);

            public bool IsOpen => _received != null;

            public void Start(RobotFeatures agreed = RobotFeatures.None)
            {
                for (int step = 0; step < 400; step++)
                {
                    _pressed = step < 110;
                    Loop.Step(ControlLoop.PeriodMs);
                }

                _reply.Features = agreed;
                Answer(ReplyKind.Welcome, new byte[agreed == RobotFeatures.None ? 12 : 16]);
                if (agreed == Routes)
                {
                    // Four moves ahead, of which three are granted.
                    _go = new byte[30];
                    _reply.Port = Ports.None;
                    _reply.Stack = new byte[] { 0x55 };
                    _reply.StackCount = 4;
                    _reply.Granted = 3;
                }
            }

            public void Drive()
            {
                _wallMm += _reply.Granted == 0 ? 180 : 180 * _reply.Granted;
                Answer(ReplyKind.Go, _go);
                for (int step = 0; step < 400 && Loop.Explorer.State == ExplorerState.Moving; step++)
                {
                    Loop.Step(ControlLoop.PeriodMs);
                }
            }

            public int ReadRange(int sensor) => sensor == Sensor.Front ? _wallMm - ForwardMm : 54;

            public void SetDuty(float left, float right)
            {
                _left += left * 10;
                _right += right * 10;
            }

            public void Open(ReceiveQueue received) => _received = received;

            public void Close() => _received = null;

            public void Publish(byte[] buffer, int length)
            {
                if (!Health.Read(buffer, length))
                {
                    Heard.Read(buffer, length);
                }
            }

            public int CollectGarbage() => 4000000;

            public int ReadBatteryPinMillivolts() => 1400;

            public string? ReadFile(string name) => name == SettingsStore.DeployedFile ? "broker_host = h\nbattery_divider = 5.5" : null;

            public void WriteFile(string name, string text) => throw new InvalidOperationException();

            public bool ReadButton() => _pressed;

            public void SetLight(bool lit)
            {
            }

            public void Log(string line)
            {
            }

            private void Answer(ReplyKind kind, byte[] buffer)
            {
                _reply.Kind = kind;
                _reply.BootId = Heard.BootId;
                _reply.Number = Heard.Number;
                _reply.Write(buffer, 2);
                _received!.Post(buffer);
                Loop.Step(ControlLoop.PeriodMs);
            }
        }
    }
}
