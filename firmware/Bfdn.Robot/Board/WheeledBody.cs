using System;
using Bfdn.Protocol;
using Bfdn.Robot.Diagnostics;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>The body of a robot on a real floor.</summary>
    internal sealed class WheeledBody : IBoardBody
    {
        private readonly IChassis _chassis;
        private readonly SettingsStore _settings;
        private readonly TagStore? _tags;
        private readonly BlackBox _box;
        private MotionController _motion;
        private DiagnosticRun? _diagnostic;

        public WheeledBody(IChassis chassis, SettingsStore settings, ITagReader? reader)
        {
            _chassis = chassis;
            _settings = settings;
            _box = new BlackBox(settings);
            _motion = NewController();
            _tags = reader == null ? null : new TagStore(reader);
        }

        public RobotTraits Traits => RobotTraits.Physical | RobotTraits.Grid | (_tags == null ? 0 : RobotTraits.TagReader);

        public Surroundings Here { get; } = new();

        public StepTimer Timer { get; } = new();

        public BlackBox Box => _box;

        public bool IsBusy => _diagnostic != null || _motion.IsBusy;

        public bool IsStanding => _diagnostic == null ? _motion.IsStanding : _diagnostic.IsStanding;

        public bool IsUnderWay => _motion.IsUnderWay;

        public bool CanDriveOn => _motion.CanDriveOn;

        public bool CanTakeNextMove => _motion.CanTakeNextMove;

        public Fault Fault => _motion.Fault;

        public bool WasBlocked => _motion.WasBlocked;

        public Finding Finding { get; private set; }

        public string Diagnosis { get; private set; } = "";

        /// <summary>Changed settings take effect here, where the pose starts afresh.</summary>
        public void Scan(bool amongRobots = false)
        {
            _diagnostic = null;
            _motion = NewController();
            _motion.Scan(amongRobots);
        }

        public void Look() => _motion.Look();

        public void Move(int turn, KnownGaps gaps = KnownGaps.None)
        {
            if (Here.ChangedCopy >= 0 && (_tags == null || !_tags.Write(Here.ChangedCopy)))
            {
                _motion.Stop(Fault.Tag);
            }

            Here.ChangedCopy = -1;
            _motion.Move(turn, gaps);
        }

        public void DriveOn(int turn, KnownGaps gaps, RunOn runOn) => _motion.DriveOn(turn, gaps, runOn);

        public bool TakePassedCell() => _motion.TakePassedCell();

        public void EndRunOn() => _motion.EndRunOn();

        public void Diagnose(bool calibrate)
        {
            _motion.Stop(Fault.None);
            _diagnostic = new DiagnosticRun(_chassis, _settings.Current.Calibration, Timer, calibrate);
        }

        public void Halt(Fault fault)
        {
            _diagnostic = null;
            _motion.Stop(fault);
        }

        public void Advance(int elapsedMs, bool hold)
        {
            if (_diagnostic != null)
            {
                _box.Skip(elapsedMs);
                _diagnostic.Step(elapsedMs);
                if (_diagnostic.IsDone)
                {
                    Conclude(_diagnostic);
                }

                return;
            }

            bool wasBusy = _motion.IsBusy;
            _motion.Step(elapsedMs, hold);
            _box.Record(elapsedMs);
            Here.IsRunningOn = _motion.IsRunningOn;
            if (wasBusy && !_motion.IsBusy && Fault == Fault.None)
            {
                Here.Walls = _motion.Walls;
                Here.DoubtsCount = _motion.Pose.DoubtsCount;
                _motion.Pose.DoubtsCount = false;
                Here.WasReadTwice = _motion.HasReadTwice;
                Here.Tag = _motion.IsUnderWay ? null : _tags?.Read();
            }
        }

        public bool Receive(byte[] payload) => false;

        private MotionController NewController()
        {
            var motion = new MotionController(_chassis, _settings.Current.Calibration, Timer);
            _box.Restart(motion.TraceRow, motion.Pose);
            return motion;
        }

        private void Conclude(DiagnosticRun run)
        {
            Finding = run.Finding;
            Diagnosis = Findings.Describe(Finding);
            if (run.Result != null)
            {
                Save(Settings.Describe(run.Result));
            }

            Halt(Finding == Finding.None ? Fault.None : Fault.SelfTest);
        }

        private void Save(string lines)
        {
            try
            {
                _settings.Change(lines, measured: true);
                Diagnosis = "saved";
                foreach (string line in lines.Split('\n'))
                {
                    Diagnosis += ", " + line;
                }
            }
            catch (Exception problem)
            {
                Finding = Finding.NotSaved;
                Diagnosis = Findings.Describe(Finding) + ": " + problem.Message;
            }
        }
    }
}
