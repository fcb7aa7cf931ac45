namespace Bfdn.Robot.Board
{
    /// <summary>
    /// One button with two meanings. Any press stops the robot. A long press that begins after it has stopped says that
    /// it stands at the root, so however long a panicked hand stays down, it never starts the robot again.
    /// </summary>
    internal sealed class Button
    {
        private const int LongMs = 2000;

        // For the hand to get clear, and longer than any bounce.
        private const int ReleasedMs = 1000;

        private bool _armed;
        private int _downMs;
        private int _upMs = ReleasedMs;

        /// <summary>The press has been long enough: the operator can let go.</summary>
        public bool IsLong => _downMs >= LongMs;

        /// <summary>Returns true once, a moment after a long press has ended.</summary>
        public bool Step(int elapsedMs, bool down, bool stranded)
        {
            // After a blocking call, one look at the button says nothing about all the time before it.
            elapsedMs = elapsedMs > 100 ? 100 : elapsedMs;
            if (down)
            {
                _armed = stranded && (_armed || _upMs >= ReleasedMs);
                _downMs = !_armed ? 0 : IsLong ? LongMs : _downMs + elapsedMs;
                _upMs = 0;
                return false;
            }

            _upMs = _upMs < ReleasedMs ? _upMs + elapsedMs : ReleasedMs;
            if (IsLong && _upMs < ReleasedMs)
            {
                return false;
            }

            bool placed = IsLong && stranded;
            _downMs = 0;
            return placed;
        }
    }
}
