using System;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Esp32
{
    /// <summary>
    /// Makes a reading of one VL53L0X's result registers. It touches no hardware.
    /// A new sample almost always changes the light counts or the range, and then it takes one transfer, with the interrupt
    /// flag left set. Only when nothing changes is the flag cleared, so that it can announce a sample equal to the last.
    /// </summary>
    internal sealed class RangeDecoder
    {
        public const byte FirstRegister = 0x13;
        public const int Size = 13;

        /// <summary>Not a value of the interrupt status. A failed transfer leaves it in the first byte.</summary>
        public const byte Unread = 0xFF;

        private const int StatusAt = 0x14 - FirstRegister;
        private const int RangeAt = 0x1E - FirstRegister;
        private const int LastEightAt = Size - 8;

        // The sensor's own range statuses.
        private const int WeakSignal = 4;
        private const int PhaseOutOfRange = 6;
        private const int BelowMinimum = 8;
        private const int PhaseInconsistent = 9;
        private const int Clipped = 10;
        private const int Valid = 11;

        private long _last;
        private bool _repeated;
        private bool _flagCleared;

        /// <summary>The caller must now clear the interrupt flag.</summary>
        public bool WantsClear { get; private set; }

        /// <summary>Returns what <see cref="IChassis.ReadRange"/> does.</summary>
        public int Decode(byte[] registers)
        {
            WantsClear = false;
            if (registers[0] == Unread)
            {
                return Sensor.BusError;
            }

            if ((registers[0] & 7) == 0)
            {
                _flagCleared = true;
                return Sensor.NoSample;
            }

            long result = BitConverter.ToInt64(registers, LastEightAt);
            if (result == _last && !_flagCleared)
            {
                // Steps that are quicker than the sensor see each sample twice, which is no reason to clear.
                WantsClear = _flagCleared = _repeated;
                _repeated = true;
                return Sensor.NoSample;
            }

            _last = result;
            _flagCleared = _repeated = false;

            // With no target the range registers can hold a few millimetres, and only the status tells.
            return ((registers[StatusAt] >> 3) & 15) switch
            {
                Valid => (registers[RangeAt] << 8) | registers[RangeAt + 1],
                WeakSignal or PhaseOutOfRange or PhaseInconsistent => Sensor.NoTarget,
                BelowMinimum or Clipped => 0,
                _ => Sensor.NoSample,
            };
        }
    }
}
