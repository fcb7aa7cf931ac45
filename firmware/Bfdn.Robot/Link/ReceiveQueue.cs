namespace Bfdn.Robot.Link
{
    /// <summary>
    /// Hands messages from the MQTT client's thread to the control loop. When full it drops the oldest: a reply is asked
    /// for again, and of the mission's states only the newest counts.
    /// </summary>
#pragma warning disable CA1711 // It is a queue, and nanoFramework has no generic one to derive from.
    public sealed class ReceiveQueue
#pragma warning restore CA1711
    {
        private const int Capacity = 16;

        private readonly byte[]?[] _slots = new byte[Capacity][];
        private int _first;
        private int _count;

        /// <summary>Takes a message from the robot's down topic or the state topic, on any thread. It keeps the array.</summary>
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

        internal byte[]? Take()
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
