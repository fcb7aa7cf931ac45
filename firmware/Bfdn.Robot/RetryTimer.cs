namespace Bfdn.Robot
{
    /// <summary>Numbers a robot's requests, and says when the one in hand is due to be sent again.</summary>
    internal sealed class RetryTimer
    {
        private const int FirstRetryMs = 250;

        /// <summary>The slowest repeat, by which the planner knows that a robot lives.</summary>
        private const int HeartbeatMs = 1000;

        private int _intervalMs;
        private int _dueInMs;

        public int Number { get; private set; }

        public bool IsDue => _dueInMs <= 0;

        public void Next()
        {
            Number = (Number + 1) & 0xFFFF;
            Hurry();
        }

        public void Hurry()
        {
            _dueInMs = 0;
            _intervalMs = FirstRetryMs;
        }

        public void Relax()
        {
            _dueInMs = HeartbeatMs;
            _intervalMs = HeartbeatMs;
        }

        public void Tick(int elapsedMs) => _dueInMs = elapsedMs >= _dueInMs ? 0 : _dueInMs - elapsedMs;

        public void Sent()
        {
            _dueInMs = _intervalMs;
            _intervalMs = _intervalMs * 2 > HeartbeatMs ? HeartbeatMs : _intervalMs * 2;
        }
    }
}
