using System;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>Carries out self-tests, calibrations and changes of settings, and reports how each ended.</summary>
    internal sealed class Maintenance
    {
        private readonly IBoardBody _body;
        private readonly IPanel _panel;
        private readonly SettingsStore? _settings;
        private readonly HealthReporter? _reporter;

        /// <param name="settings">Null on a PC, like <paramref name="reporter"/>.</param>
        public Maintenance(IBoardBody body, IPanel panel, SettingsStore? settings, HealthReporter? reporter)
        {
            _body = body;
            _panel = panel;
            _settings = settings;
            _reporter = reporter;
        }

        public bool IsTesting { get; private set; }

        /// <summary>The test that is running goes on to calibrate.</summary>
        public bool IsCalibrating { get; private set; }

        /// <param name="calibrate">Whether to go on after the self-test.</param>
        /// <param name="stranded">A robot that has a place in a mission must not drive off it.</param>
        public void StartTest(bool calibrate, bool stranded)
        {
            if (!stranded)
            {
                Report(Title(calibrate) + "not started, because the robot is busy: press its button first", failed: true);
                return;
            }

            IsTesting = true;
            IsCalibrating = calibrate;
            _body.Diagnose(calibrate);
            _reporter?.NoteTesting();
        }

        /// <summary>Call it when the body has ended the test by itself.</summary>
        public void ConcludeTest()
        {
            if (_body.Fault != Fault.None)
            {
                _reporter?.NoteFault(_body.Fault);
            }

            EndTest(_body.Diagnosis, _body.Fault != Fault.None);
        }

        public void AbortTest(string reason) => EndTest("stopped: " + reason, failed: true);

        /// <param name="text"><c>key = value</c>, divided by semicolons.</param>
        /// <param name="idle">A write to the flash blocks, so the wheels must have nothing to do.</param>
        public void Configure(string text, bool idle)
        {
            if (!idle || _settings == null)
            {
                Report("settings: not changed, because the robot is busy", failed: true);
                return;
            }

            try
            {
                string lines = "";
                foreach (string line in text.Split(';'))
                {
                    lines += line + "\n";
                }

                _settings.Change(lines);
                Report("settings: saved " + text, failed: false);
            }
            catch (Exception problem)
            {
                Report("settings: not changed: " + problem.Message, failed: true);
            }
        }

        private static string Title(bool calibrate) => calibrate ? "calibration: " : "self-test: ";

        private void EndTest(string outcome, bool failed)
        {
            IsTesting = false;
            Report(Title(IsCalibrating) + outcome, failed);
        }

        private void Report(string outcome, bool failed)
        {
            _panel.Log(outcome);
            _reporter?.NoteOutcome(outcome, failed, IsTesting);
        }
    }
}
