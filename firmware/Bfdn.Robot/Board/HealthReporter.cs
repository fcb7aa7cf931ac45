using Bfdn.Protocol;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>Sends the planner a <see cref="HealthReport"/> every few seconds, and at once when there is news.</summary>
    internal sealed class HealthReporter
    {
        private const int PeriodMs = 5000;

        // Writing the texts takes as long as several steps, so unless they are news they go seldom, and from a standstill.
        private const int TextPeriodMs = 30000;

        private readonly HealthMonitor _monitor;
        private readonly IBoardBody _body;
        private readonly Radio _radio;
        private readonly HealthReport _report = new();
        private readonly byte[] _buffer = new byte[HealthReport.MaxSize];
        private string? _lastFault;
        private string? _outcome;
        private int _dueInMs;
        private int _sinceTextMs;
        private bool _hasNews;

        public HealthReporter(HealthMonitor monitor, IBoardBody body, Radio radio, int bootId)
        {
            _monitor = monitor;
            _body = body;
            _radio = radio;
            _report.BootId = bootId;
        }

        public void NoteFault(Fault fault)
        {
            _report.FaultNumber = (int)fault;
            _lastFault = Faults.Describe(fault);
            SendAllIn(0);
        }

        public void NoteTesting()
        {
            _report.Testing = true;
            SendAllIn(0);
        }

        /// <param name="outcome">In words.</param>
        /// <param name="failed">It was no success.</param>
        /// <param name="testing">A test that began earlier still runs.</param>
        public void NoteOutcome(string outcome, bool failed, bool testing)
        {
            _report.Testing = testing;
            _outcome = outcome;
            _report.Failed = failed;
            _report.Outcomes = (_report.Outcomes + 1) & 0xFFFF;
            SendAllIn(0);
        }

        /// <summary>Brings the next report forward, and gives it the texts.</summary>
        public void SendAllIn(int ms)
        {
            _dueInMs = ms;
            _hasNews = true;
        }

        /// <param name="elapsedMs">The time since the last step.</param>
        /// <param name="stranded">A stranded robot has time to spare, and its operator waits for the texts.</param>
        public void Step(int elapsedMs, bool stranded)
        {
            _dueInMs -= elapsedMs;

            // A report takes a sixth of a step, so a routine one waits a while for a standstill.
            if (_dueInMs > 0 || !(_hasNews || _body.IsStanding || _dueInMs < -PeriodMs))
            {
                return;
            }

            bool withText = _hasNews || stranded || (_sinceTextMs >= TextPeriodMs && _body.IsStanding);
            _hasNews = false;
            _dueInMs = PeriodMs;
            _sinceTextMs = withText ? 0 : _sinceTextMs + PeriodMs;
            _report.LastFault = withText ? _lastFault : null;
            _report.Outcome = withText ? _outcome : null;
            _report.LowBattery = _monitor.IsBatteryLow;
            _report.BatteryMillivolts = _monitor.BatteryMillivolts;
            _report.FreeHeapBytes = _monitor.FreeHeapBytes;
            _report.MeanStepMs = (int)(_body.Timer.MeanMs + 0.5f);
            _report.WorstStepMs = _body.Timer.WorstMs;
            _radio.Send(_buffer, _report.Write(_buffer), wantsAnswer: false);
        }
    }
}
