namespace Bfdn.Robot.Board
{
    internal enum ButtonCommand
    {
        None,

        /// <summary>The robot stands at the root.</summary>
        Start,
        SelfTest,
        Calibrate,
    }

    /// <summary>
    /// One button with several meanings. Any press stops the robot. A long press that begins after it has stopped gives a
    /// command by its length, so however long a panicked hand stays down, it never starts the robot again.
    /// </summary>
    internal sealed class Button
    {
        private const int StartMs = 2000;
        private const int SelfTestMs = 6000;
        private const int CalibrateMs = 10000;

        // For the hand to get clear, and longer than any bounce.
        private const int ReleasedMs = 1000;

        private bool _armed;
        private int _downMs;
        private int _upMs = ReleasedMs;

        /// <summary>What the press will command if the operator lets go now.</summary>
        public ButtonCommand Pending => _downMs switch
        {
            < StartMs => ButtonCommand.None,
            < SelfTestMs => ButtonCommand.Start,
            < CalibrateMs => ButtonCommand.SelfTest,
            _ => ButtonCommand.Calibrate,
        };

        /// <summary>Returns a command once, a moment after its press has ended.</summary>
        public ButtonCommand Step(int elapsedMs, bool down, bool stranded)
        {
            // After a blocking call, one look at the button says nothing about all the time before it.
            elapsedMs = elapsedMs > 100 ? 100 : elapsedMs;
            if (down)
            {
                _armed = stranded && (_armed || _upMs >= ReleasedMs);
                _downMs = _armed ? _downMs + elapsedMs : 0;
                _upMs = 0;
                return ButtonCommand.None;
            }

            _upMs = _upMs < ReleasedMs ? _upMs + elapsedMs : ReleasedMs;
            if (_downMs == 0 || (_downMs >= StartMs && _upMs < ReleasedMs))
            {
                return ButtonCommand.None;
            }

            ButtonCommand command = stranded ? Pending : ButtonCommand.None;
            _downMs = 0;
            return command;
        }
    }
}
