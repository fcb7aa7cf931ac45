using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Diagnostics
{
    /// <summary>
    /// Checks the wiring of a robot that faces into a dead end. It rocks each wheel in turn, and the walls show what really
    /// moved: a wheel that rolls forward brings the front sensor nearer by half as much, and swings the side sensors, which
    /// sit ahead of the axle, away from its own side by less than that.
    /// </summary>
    internal sealed class SelfTest
    {
        private const int QuickSamples = 8;
        private const float NearestWallMm = 10;
        private const float FurthestWallCells = 0.72f;

        // Pulses of rising duty find the dead band. They end when a wall has moved, so a dead encoder cannot cause a runaway.
        private const int PulseMs = 130;
        private const float DutyStep = 0.03f;
        private const float FineDutyStep = 0.005f;
        private const float MostDuty = 0.7f;
        private const int MostCountedPulses = 20;
        private const float MovedMm = 9;
        private const int MovedTicks = 4;

        private const float RockMm = 22;
        private const float RockMmPerS = 50;

        // The watchdog's trial: a slow spin whose duty is set once. It must be over after the first wait.
        private const float TrialDuty = 0.1f;
        private const int CutOffMs = 500;
        private const int WatchMs = 300;

        private readonly Maneuvers _maneuvers;
        private readonly float _furthestWallMm;
        private readonly float[] _before = new float[Sensor.Count];

        // For each wheel: how each distance changed as it rolled from one end of its rocking to the other.
        private readonly float[][] _change = { new float[Sensor.Count], new float[Sensor.Count] };
        private readonly int[] _rockedTicks = new int[2];
        private readonly int[] _zeroTicks = new int[2];
        private readonly float[] _deadband = new float[2];
        private Stage _stage;
        private int _wheel;
        private float _duty;
        private int _countedPulses;
        private bool _confirming;
        private float _cutOffMm;

        /// <param name="maneuvers">Moves the wheels and reads the sensors.</param>
        /// <param name="cellMm">The size of the layout's cells.</param>
        public SelfTest(Maneuvers maneuvers, float cellMm)
        {
            _maneuvers = maneuvers;
            _furthestWallMm = FurthestWallCells * cellMm;
        }

        /// <summary>Each is named for what <see cref="Next"/> does in it.</summary>
        private enum Stage
        {
            MeasureStart,
            CheckWalls,
            MeasurePulse,
            CheckPulse,
            MeasureForward,
            RockBack,
            MeasureBack,
            Return,
            NextWheel,
            WatchCutOff,
            CheckWatchdog,
            Done,
        }

        public bool IsDone { get; private set; }

        /// <summary>To about 10%, and with the sign of the wheel's encoder. Known once the test has passed.</summary>
        public float TicksPerMm(int wheel)
        {
            float ticks = FloatMath.Abs(_rockedTicks[Maneuvers.Left]) + FloatMath.Abs(_rockedTicks[Maneuvers.Right]);
            float size = ticks / (2 * Response(Sensor.Front));
            return _rockedTicks[wheel] > 0 ? size : -size;
        }

        /// <summary>Judges the maneuver that has just ended, and starts the next.</summary>
        public Finding Next()
        {
            switch (_stage++)
            {
                case Stage.MeasureStart:
                case Stage.MeasureForward:
                case Stage.MeasureBack:
                    _maneuvers.Measure(RangeAverager.MostSamples);
                    return Finding.None;
                case Stage.CheckWalls:
                    return CheckWalls();
                case Stage.MeasurePulse:
                    _maneuvers.Measure(QuickSamples);
                    return Finding.None;
                case Stage.CheckPulse:
                    return CheckPulse();
                case Stage.RockBack:
                    Record(1);
                    Rock(-RockMm);
                    return Finding.None;
                case Stage.Return:
                    Record(-1);
                    Rock(0);
                    return Finding.None;
                case Stage.NextWheel when _wheel == Maneuvers.Left:
                    _wheel = Maneuvers.Right;
                    _stage = Stage.CheckWalls;
                    _maneuvers.Measure(RangeAverager.MostSamples);
                    return Finding.None;
                case Stage.NextWheel:
                    return CheckDirections();
                case Stage.WatchCutOff:
                    _cutOffMm = SpunMm();
                    _maneuvers.Wait(WatchMs);
                    return Finding.None;
                case Stage.CheckWatchdog:
                    Rock(0);
                    return SpunMm() - _cutOffMm > 1 + (_cutOffMm / 4) ? Finding.WatchdogDead : Finding.None;
                default:
                    IsDone = true;
                    return Finding.None;
            }
        }

        private Finding CheckWalls()
        {
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                _before[sensor] = _maneuvers.Ranges.Mean(sensor);
                if (_before[sensor] < NearestWallMm || _before[sensor] > _furthestWallMm)
                {
                    return Findings.For(Finding.LeftSensorSeesNoWall, sensor);
                }
            }

            if (_wheel == Maneuvers.Left)
            {
                _zeroTicks[Maneuvers.Left] = _maneuvers.Ticks(Maneuvers.Left);
                _zeroTicks[Maneuvers.Right] = _maneuvers.Ticks(Maneuvers.Right);
            }

            _duty = _countedPulses = 0;
            Pulse(DutyStep);
            return Finding.None;
        }

        private void Pulse(float rise)
        {
            _duty += rise;
            _confirming = false;
            _maneuvers.Pulse(_wheel == Maneuvers.Left ? _duty : 0, _wheel == Maneuvers.Right ? _duty : 0, PulseMs);
            _stage = Stage.MeasurePulse;
        }

        private Finding CheckPulse()
        {
            int ticks = _maneuvers.Ticks(_wheel) - _zeroTicks[_wheel];
            bool counted = FloatMath.Abs(ticks) >= MovedTicks;
            _deadband[_wheel] = counted ? _deadband[_wheel] : _duty;
            float movedMm = 0;
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                movedMm = FloatMath.Max(movedMm, FloatMath.Abs(_maneuvers.Ranges.Mean(sensor) - _before[sensor]));
            }

            if (movedMm < MovedMm && _duty < MostDuty && _countedPulses < MostCountedPulses)
            {
                _countedPulses += counted ? 1 : 0;
                Pulse(counted || movedMm > MovedMm / 2 ? FineDutyStep : DutyStep);
                return Finding.None;
            }

            if (!_confirming)
            {
                // A few wild samples can sway a quick measurement.
                _confirming = true;
                _stage = Stage.CheckPulse;
                _maneuvers.Measure(RangeAverager.MostSamples);
                return Finding.None;
            }

            if (movedMm < MovedMm)
            {
                return counted ? Finding.NoGrip : Findings.For(Finding.LeftMotorDead, _wheel);
            }

            float ticksPerMm = ticks / (2 * movedMm);
            if (FloatMath.Abs(ticksPerMm) < 0.5f)
            {
                bool otherCounted = _wheel == Maneuvers.Left
                    && FloatMath.Abs(_maneuvers.Ticks(Maneuvers.Right) - _zeroTicks[Maneuvers.Right]) > movedMm;
                return otherCounted ? Finding.EncodersExchanged : Findings.For(Finding.LeftEncoderDead, _wheel);
            }

            _maneuvers.Fit(_wheel, ticksPerMm, _deadband[_wheel], _zeroTicks[_wheel]);

            // The pulses may have left the wheel beyond the end of its rocking, and then it comes back to it.
            Rock(RockMm);
            return Finding.None;
        }

        private void Rock(float mm) => _maneuvers.Move(_wheel == Maneuvers.Left ? mm : 0, _wheel == Maneuvers.Right ? mm : 0, RockMmPerS);

        private void Record(int end)
        {
            _rockedTicks[_wheel] += end * (_maneuvers.Ticks(_wheel) - _zeroTicks[_wheel]);
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                _change[_wheel][sensor] += end * _maneuvers.Ranges.Mean(sensor);
            }
        }

        /// <summary>Summed over both wheels, which cancels what a crooked start adds to one and takes from the other.</summary>
        private float Response(int sensor) =>
            FloatMath.Abs(_change[Maneuvers.Left][sensor]) + FloatMath.Abs(_change[Maneuvers.Right][sensor]);

        private Finding CheckDirections()
        {
            if (FloatMath.Max(Response(Sensor.Left), Response(Sensor.Right)) > Response(Sensor.Front))
            {
                return Response(Sensor.Left) > Response(Sensor.Right)
                    ? Finding.LeftAndFrontSensorsExchanged
                    : Finding.RightAndFrontSensorsExchanged;
            }

            float[] left = _change[Maneuvers.Left];
            bool leftForward = left[Sensor.Front] < 0;
            bool rightForward = _change[Maneuvers.Right][Sensor.Front] < 0;
            bool turnedRight = left[Sensor.Left] > left[Sensor.Right];
            if (turnedRight != leftForward)
            {
                return Finding.SidesExchanged;
            }

            if (!leftForward)
            {
                return rightForward ? Finding.LeftLeadsSwapped : Finding.BothLeadsSwapped;
            }

            if (!rightForward)
            {
                return Finding.RightLeadsSwapped;
            }

            for (int wheel = Maneuvers.Left; wheel <= Maneuvers.Right; wheel++)
            {
                _maneuvers.Fit(wheel, TicksPerMm(wheel), _deadband[wheel], _zeroTicks[wheel]);
            }

            _maneuvers.Pulse(-_deadband[Maneuvers.Left] - TrialDuty, _deadband[Maneuvers.Right] + TrialDuty, CutOffMs);
            return Finding.None;
        }

        private float SpunMm() => _maneuvers.Servo(Maneuvers.Right).PositionMm - _maneuvers.Servo(Maneuvers.Left).PositionMm;
    }
}
