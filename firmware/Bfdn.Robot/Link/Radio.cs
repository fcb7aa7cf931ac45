using System;

namespace Bfdn.Robot.Link
{
    /// <summary>Keeps a link open: connects with back-off, and reconnects when requests go unanswered. It never throws.</summary>
    internal sealed class Radio
    {
        private const int FirstWaitMs = 500;
        private const int LongestWaitMs = 16000;

        // M2Mqtt pings only when idle, so a robot that keeps asking would not notice a dead connection for minutes.
        private const int UnansweredMs = 15000;

        private readonly ILink _link;
        private readonly IPanel _panel;
        private readonly ReceiveQueue _received = new();
        private int _jitter;
        private int _backOffMs = FirstWaitMs;
        private int _connectInMs;
        private int _quietMs;
        private bool _awaiting;
        private bool _broken = true;

        /// <param name="seed">Different for each robot, so that a fleet does not connect to a restarted broker all at once.</param>
        public Radio(ILink link, IPanel panel, int seed)
        {
            _link = link;
            _panel = panel;
            _jitter = seed;
        }

        public bool IsUp => !_broken && _link.IsOpen;

        /// <param name="elapsedMs">The time since the last step.</param>
        /// <param name="mayBlock">Connecting stalls the loop, so it is allowed only while the wheels have nothing to do.</param>
        public void Step(int elapsedMs, bool mayBlock)
        {
            _quietMs = _awaiting && _quietMs <= UnansweredMs ? _quietMs + elapsedMs : _quietMs;
            if (IsUp && !(mayBlock && _quietMs > UnansweredMs))
            {
                return;
            }

            _broken = true;
            _connectInMs = _connectInMs > elapsedMs ? _connectInMs - elapsedMs : 0;
            if (mayBlock && _connectInMs == 0)
            {
                Connect();
            }
        }

        public byte[]? Take()
        {
            byte[]? payload = _received.Take();
            if (payload != null)
            {
                // Only traffic ends the back-off: a broker that accepts and at once drops the robot is not retried faster.
                _backOffMs = FirstWaitMs;
                _connectInMs = Jittered(FirstWaitMs);
                _awaiting = false;
                _quietMs = 0;
            }

            return payload;
        }

        /// <summary>A message that cannot go now is dropped. Whoever sent it repeats it.</summary>
        public void Send(byte[] buffer, int length, bool wantsAnswer)
        {
            if (length == 0 || !IsUp)
            {
                return;
            }

            try
            {
                _link.Publish(buffer, length);
                _awaiting |= wantsAnswer;
            }
            catch (Exception problem)
            {
                _broken = true;
                _panel.Log("link lost: " + problem.Message);
            }
        }

        private void Connect()
        {
            _connectInMs = Jittered(_backOffMs);
            _backOffMs = _backOffMs < LongestWaitMs ? _backOffMs * 2 : LongestWaitMs;
            _awaiting = false;
            _quietMs = 0;
            try
            {
                _link.Close();
                _link.Open(_received);
                _broken = false;
                _panel.Log("connected");
            }
            catch (Exception problem)
            {
                _panel.Log("cannot connect: " + problem.Message);
                Release();
            }
        }

        /// <summary>A client whose connection failed half-way keeps its threads, and M2Mqtt's spins, until it is closed.</summary>
        private void Release()
        {
            try
            {
                _link.Close();
            }
            catch (Exception problem)
            {
                _panel.Log("cannot close the link: " + problem.Message);
            }
        }

        /// <summary>From half of the time to all of it.</summary>
        private int Jittered(int ms)
        {
            _jitter = unchecked((_jitter * 1103515245) + 12345);
            return (ms / 2) + (((_jitter >> 16) & 0x7FFF) % (ms / 2));
        }
    }
}
