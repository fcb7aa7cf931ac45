using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>Reads a clock that counts microseconds.</summary>
    internal delegate long MicrosecondClock();

    /// <summary>
    /// A whole wheeled robot inside a board on a desk. The emulator sends each control step's readings, and this runs the step,
    /// times it, and answers with the duties. It stands in for the chassis, the link and the flash of that robot, so a rehearsal
    /// changes nothing that the board keeps.
    /// </summary>
    internal sealed class DeskRobot : IChassis, ILink, IPanel, IPlatform
    {
        private readonly IPanel _panel;
        private readonly IPlatform? _platform;
        private readonly MicrosecondClock _clock;
        private readonly StepMessage _done = new();
        private readonly int[] _ranges = new int[Sensor.Count];
        private string _settings = "";
        private ControlLoop? _loop;
        private ReceiveQueue? _received;
        private bool _isButtonDown;
        private int _rangeReads;
        private bool _hasDuty;
        private float _leftDuty;
        private float _rightDuty;

        /// <param name="panel">Gets the robot's light and its log.</param>
        /// <param name="platform">Collects and reads the battery's pin, so that those take their real time. Null on a PC.</param>
        /// <param name="clock">Read before and after each step.</param>
        public DeskRobot(IPanel panel, IPlatform? platform, MicrosecondClock clock)
        {
            _panel = panel;
            _platform = platform;
            _clock = clock;
        }

        public int LeftTicks { get; private set; }

        public int RightTicks { get; private set; }

        public bool IsOpen => _received != null;

        /// <summary>The answer to a message of the emulator, or null for any other. A repeat only gets its answer again.</summary>
        public StepMessage? Answer(byte[] payload)
        {
            StepMessage? order = StepMessage.Read(payload);
            if (order == null || order.Kind == StepMessage.Done)
            {
                return null;
            }

            bool sameSession = _loop != null && order.Session == _done.Session;
            if (sameSession && order.Number == _done.Number)
            {
                return _done;
            }

            if (sameSession ? order.Number != ((_done.Number + 1) & 0xFFFF) : order.Kind != StepMessage.Boot)
            {
                return null;
            }

            _done.Begin(StepMessage.Done);
            _hasDuty = false;
            _rangeReads = 0;
            ControlLoop loop = order.Kind == StepMessage.Boot ? Boot(order) : Step(order, _loop!);
            _done[StepMessage.RangeReads] = _rangeReads;
            _done[StepMessage.LeftDuty] = _hasDuty ? (int)(_leftDuty * StepMessage.FullDuty) : StepMessage.NoDuty;
            _done[StepMessage.RightDuty] = _hasDuty ? (int)(_rightDuty * StepMessage.FullDuty) : StepMessage.NoDuty;
            _done[StepMessage.Doing] = (int)loop.Doing;
            _done[StepMessage.State] = (int)loop.Explorer.State;
            _done[StepMessage.Hold] = (int)loop.Explorer.Hold;
            _done[StepMessage.Fault] = (int)loop.Fault;
            _done.Address(order.Session, order.Number);
            return _done;
        }

        public int ReadRange(int sensor)
        {
            int mm = _ranges[sensor];
            _ranges[sensor] = Sensor.NoSample;
            _rangeReads++;
            return mm;
        }

        public void SetDuty(float left, float right)
        {
            _hasDuty = true;
            _leftDuty = left;
            _rightDuty = right;
        }

        public void Open(ReceiveQueue received) => _received = received;

        public void Close() => _received = null;

        public void Publish(byte[] buffer, int length) => _done.Add(buffer, length);

        public bool ReadButton() => _isButtonDown;

        public void SetLight(bool lit) => _panel.SetLight(lit);

        public void Log(string line) => _panel.Log(line);

        public int CollectGarbage() => _platform == null ? int.MaxValue : _platform.CollectGarbage();

        /// <summary>On a bare board the pin floats, and its reading could pass for a flat battery.</summary>
        public int ReadBatteryPinMillivolts()
        {
            if (_platform != null)
            {
                _platform.ReadBatteryPinMillivolts();
            }

            return 0;
        }

        public string? ReadFile(string name) => name == SettingsStore.DeployedFile ? _settings : null;

        /// <summary>The write does not read back, and so a change of settings is refused.</summary>
        public void WriteFile(string name, string text)
        {
        }

        private ControlLoop Boot(StepMessage order)
        {
            byte[] ascii = order.Take() ?? new byte[0];
            char[] letters = new char[ascii.Length];
            for (int i = 0; i < ascii.Length; i++)
            {
                letters[i] = (char)ascii[i];
            }

            _settings = new string(letters);
            _loop = null;
            _received = null;
            _ranges[Sensor.Left] = _ranges[Sensor.Front] = _ranges[Sensor.Right] = Sensor.NoSample;
            _loop = ControlLoop.Start(this, this, this, this, order[StepMessage.BootId], null);
            return _loop;
        }

        private ControlLoop Step(StepMessage order, ControlLoop loop)
        {
            _isButtonDown = order[StepMessage.ButtonDown] != 0;
            LeftTicks = order[StepMessage.LeftTicks];
            RightTicks = order[StepMessage.RightTicks];
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                // A sample stays until it is read or the next one comes, as in a sensor.
                int mm = order[StepMessage.FirstRange + sensor];
                _ranges[sensor] = mm == Sensor.NoSample ? _ranges[sensor] : mm;
            }

            for (byte[]? parcel = order.Take(); parcel != null; parcel = order.Take())
            {
                _received?.Post(parcel);
            }

            int elapsedMs = order[StepMessage.ElapsedMs];
            long start = _clock();
            loop.Step(elapsedMs);
            long end = _clock();
            _done[StepMessage.Microseconds] = (int)(end - start);
            return loop;
        }
    }
}
