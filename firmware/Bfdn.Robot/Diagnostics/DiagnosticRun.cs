using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Diagnostics
{
    /// <summary>One self-test, or one calibration, which begins with a self-test. The robot ends where it began.</summary>
    internal sealed class DiagnosticRun
    {
        // A self-test knows the wheels' scale to about 10%.
        private const float ScaleTolerance = 0.25f;

        private readonly IChassis _chassis;
        private readonly Calibration _settings;
        private readonly StepTimer _timer;
        private readonly Maneuvers _maneuvers;
        private readonly SelfTest _selfTest;
        private readonly bool _calibrates;
        private DeadEndCalibration? _deadEnd;
        private LapCalibration? _laps;

        /// <param name="chassis">Nothing else may set its duties during the run.</param>
        /// <param name="settings">A calibration takes the sizes of the maze and the design from it, and finds the rest anew.</param>
        /// <param name="timer">Times the steps in which the wheels turn.</param>
        /// <param name="calibrates">Whether to go on after the self-test.</param>
        public DiagnosticRun(IChassis chassis, Calibration settings, StepTimer timer, bool calibrates)
        {
            _chassis = chassis;
            _settings = settings;
            _timer = timer;
            _calibrates = calibrates;
            _maneuvers = new Maneuvers(chassis, timer);
            _selfTest = new SelfTest(_maneuvers, settings.CellMm);
            timer.Restart();
        }

        public bool IsDone { get; private set; }

        public bool IsStanding => _laps == null ? _maneuvers.IsStanding : _laps.IsStanding;

        public Finding Finding { get; private set; }

        /// <summary>Set when a calibration has ended with nothing wrong.</summary>
        public Calibration? Result { get; private set; }

        public void Step(int elapsedMs)
        {
            Finding = _laps == null ? StepInDeadEnd(elapsedMs) : _laps.Step(elapsedMs);
            if (_laps != null && _laps.IsDone)
            {
                Result = _laps.Result;
            }

            IsDone = Finding != Finding.None || Result != null || (_selfTest.IsDone && !_calibrates);
            if (IsDone)
            {
                _chassis.SetDuty(0, 0);
            }
        }

        private Finding StepInDeadEnd(int elapsedMs)
        {
            if (_maneuvers.IsBusy)
            {
                Finding finding = _maneuvers.Step(elapsedMs);
                _deadEnd?.Watch();
                if (finding != Finding.None || _maneuvers.IsBusy)
                {
                    return finding;
                }
            }

            if (!_selfTest.IsDone)
            {
                Finding finding = _selfTest.Next();
                return _selfTest.IsDone && !_calibrates && !AgreesWithSettings() ? Finding.NotCalibrated : finding;
            }

            if (_deadEnd == null)
            {
                Calibration rough = _settings.Copy();
                rough.LeftTicksPerMm = _selfTest.TicksPerMm(Maneuvers.Left);
                rough.RightTicksPerMm = _selfTest.TicksPerMm(Maneuvers.Right);
                _deadEnd = new DeadEndCalibration(_chassis, _maneuvers, rough);
            }

            if (!_deadEnd.IsDone)
            {
                return _deadEnd.Next();
            }

            _laps = new LapCalibration(_chassis, _deadEnd.Result, _timer);
            return Finding.None;
        }

        private bool AgreesWithSettings() =>
            FloatMath.Abs((_selfTest.TicksPerMm(Maneuvers.Left) / _settings.LeftTicksPerMm) - 1) < ScaleTolerance
            && FloatMath.Abs((_selfTest.TicksPerMm(Maneuvers.Right) / _settings.RightTicksPerMm) - 1) < ScaleTolerance;
    }
}
