using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;

namespace Bfdn.DeviceTests
{
    /// <summary>
    /// A robot in the calibration layout, small enough to run on a board: motors with no lag, and sensors with one ray.
    /// It starts at the origin and faces the end wall, along x.
    /// </summary>
    internal sealed class ExactRobot : IChassis, IPlatform
    {
        public const float TicksPerMm = 30;
        public const float TrackMm = 80;

        private const int StepMs = 35;
        private const float Nothing = Sensor.NoTarget;

        // The layout's walls, as a closed line through these corners.
        private readonly float[] _cornerX = { 84, -444, -444, -276, -276, 84, 84 };
        private readonly float[] _cornerY = { -84, -84, 264, 264, 84, 84, -84 };
        private readonly string?[] _changes = new string[2];
        private readonly int _leftLeads;
        private float _x;
        private float _y;
        private float _cos = 1;
        private float _sin;
        private float _leftMm;
        private float _rightMm;
        private float _leftDuty;
        private float _rightDuty;
        private int _sinceDutyMs;

        /// <param name="leftLeads">1, or -1 if they are swapped.</param>
        public ExactRobot(int leftLeads) => _leftLeads = leftLeads;

        public int LeftTicks => (int)(-_leftMm * TicksPerMm);

        public int RightTicks => (int)(_rightMm * TicksPerMm);

        public WheeledBody Calibrate()
        {
            var body = new WheeledBody(this, new SettingsStore(this), null);
            body.Diagnose(true);
            while (body.IsBusy)
            {
                Advance();
                body.Advance(StepMs, false);
            }

            return body;
        }

        /// <summary>Drives out of the dead end and round the corner, with each move granted ahead. Returns the steps in an arc.</summary>
        public int DriveRoute(MotionController motion)
        {
            int arcSteps = 0;
            for (int moves = 0; moves < 3 || motion.IsUnderWay;)
            {
                if (moves < 3 && (!motion.IsBusy || motion.CanTakeNextMove))
                {
                    motion.DriveOn(moves == 0 ? Turns.Back : moves == 1 ? Turns.Ahead : Turns.Right, KnownGaps.None, RunOn.None);
                    moves++;
                }

                Advance();
                motion.Step(StepMs, false);
                arcSteps += motion.Phase == MotionPhase.Arc ? 1 : 0;
            }

            return arcSteps;
        }

        /// <summary>Motion code that is calibrated for this robot, and has looked round.</summary>
        public MotionController Scan()
        {
            var sizes = new Calibration { LeftTicksPerMm = -TicksPerMm, RightTicksPerMm = TicksPerMm, TrackMm = TrackMm };
            var motion = new MotionController(this, sizes, new StepTimer());
            for (motion.Scan(); motion.IsBusy; motion.Step(StepMs, false))
            {
                Advance();
            }

            return motion;
        }

        public bool IsNear(float x, float y) => FloatMath.Abs(_x - x) + FloatMath.Abs(_y - y) < 25;

        public int ReadRange(int sensor)
        {
            if (sensor == Sensor.Front)
            {
                return (int)(Cast(_x, _y, _cos, _sin) - 38);
            }

            int side = sensor == Sensor.Left ? 1 : -1;
            return (int)(Cast(_x + (25 * _cos), _y + (25 * _sin), -side * _sin, side * _cos) - 30);
        }

        public void SetDuty(float left, float right)
        {
            _leftDuty = left * _leftLeads;
            _rightDuty = right;
            _sinceDutyMs = 0;
        }

        public int CollectGarbage() => 0;

        public int ReadBatteryPinMillivolts() => 0;

        public string? ReadFile(string name) => name == SettingsStore.DeployedFile ? "broker_host = h" : _changes[name[7] - '0'];

        public void WriteFile(string name, string text) => _changes[name[7] - '0'] = text;

        private float Roll(float duty) =>
            _sinceDutyMs < MotorWatchdog.TimeoutMs ? (duty - FloatMath.Clamp(duty, 0.1f)) * 0.55f * StepMs : 0;

        private void Advance()
        {
            float left = Roll(_leftDuty);
            float right = Roll(_rightDuty);
            _sinceDutyMs += StepMs;
            _leftMm += left;
            _rightMm += right;
            float turn = (right - left) / TrackMm;
            float cos = (_cos * FloatMath.Cos(turn)) - (_sin * FloatMath.Sin(turn));
            _sin = (_sin * FloatMath.Cos(turn)) + (_cos * FloatMath.Sin(turn));
            _cos = cos;
            _x += _cos * (left + right) / 2;
            _y += _sin * (left + right) / 2;
        }

        private float Cast(float x, float y, float dx, float dy)
        {
            float nearest = Nothing;
            for (int wall = 0; wall < _cornerX.Length - 1; wall++)
            {
                float alongX = _cornerX[wall + 1] - _cornerX[wall];
                float alongY = _cornerY[wall + 1] - _cornerY[wall];
                float cross = (dx * alongY) - (dy * alongX);
                if (cross != 0)
                {
                    float distance = (((_cornerX[wall] - x) * alongY) - ((_cornerY[wall] - y) * alongX)) / cross;
                    float share = (((_cornerX[wall] - x) * dy) - ((_cornerY[wall] - y) * dx)) / cross;
                    nearest = distance > 0 && share >= 0 && share <= 1 ? FloatMath.Min(nearest, distance) : nearest;
                }
            }

            return nearest;
        }
    }
}
