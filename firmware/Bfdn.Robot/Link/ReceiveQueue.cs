namespace Bfdn.Robot.Link
{
    /// <summary>
    /// Hands messages from the MQTT client's thread to the control loop. When full it drops the oldest: a reply is asked
    /// for again, and of the mission's states only the newest counts.
    /// </summary>
    internal sealed class ReceiveQueue
    {
        private const int Capacity = 16;

        private readonly byte[]?[] _slots = new byte[Capacity][];
        private int _first;
        private int _count;

        public void Post(byte[] payload)
        {
            lock (_slots)
            {
                if (_count == Capacity)
                {
                    Take();
                }

                _slots[(_first + _count++) % Capacity] = payload;
            }
        }

        public byte[]? Take()
        {
            lock (_slots)
            {
                if (_count == 0)
                {
                    return null;
                }

                byte[]? payload = _slots[_first];
                _slots[_first] = null;
                _first = (_first + 1) % Capacity;
                _count--;
                return payload;
            }
        }
    }
}
