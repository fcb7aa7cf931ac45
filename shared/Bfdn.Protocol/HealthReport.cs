namespace Bfdn.Protocol
{
    /// <summary>What a robot says of its own condition, unasked. It is outside the numbering of requests, and gets no answer.</summary>
    public sealed class HealthReport
    {
        private const int FixedSize = Wire.HeaderSize + 12;
        private const int LongestFault = 80;
        private const int LongestOutcome = 240;
        private const int LowBatteryBit = 1;
        private const int TestingBit = 2;
        private const int FailedBit = 4;

        public static int MaxSize => FixedSize + 2 + LongestFault + 2 + LongestOutcome;

        public int BootId { get; set; }

        /// <summary>How many self-tests, calibrations and changes of settings have ended or been refused, modulo 65,536.</summary>
        public int Outcomes { get; set; }

        /// <summary>The robot asks to be sent home.</summary>
        public bool LowBattery { get; set; }

        /// <summary>A self-test or a calibration is running.</summary>
        public bool Testing { get; set; }

        /// <summary>The last of the <see cref="Outcomes"/> was no success.</summary>
        public bool Failed { get; set; }

        /// <summary>0 where it is not measured, as for the three figures below.</summary>
        public int BatteryMillivolts { get; set; }

        /// <summary>Of recent control steps in which the robot moved.</summary>
        public int MeanStepMs { get; set; }

        /// <summary>Since the robot was last started.</summary>
        public int WorstStepMs { get; set; }

        /// <summary>After the last garbage collection.</summary>
        public int FreeHeapBytes { get; set; }

        /// <summary>The firmware's own number for the last fault, which its light flashes, or 0.</summary>
        public int FaultNumber { get; set; }

        /// <summary>In words, of which 80 characters travel. Null means that the last one sent, if any, still holds.</summary>
        public string? LastFault { get; set; }

        /// <summary>The last of the <see cref="Outcomes"/>, in words, of which 240 characters travel. Null as above.</summary>
        public string? Outcome { get; set; }

        /// <summary>Whether a message is of this kind, sound or not.</summary>
        public static bool IsOne(byte[] from, int length) => Wire.HasHeader(from, length) && (from[0] & 15) == (int)RequestKind.Health;

        /// <summary>Writes the message and returns its length.</summary>
        public int Write(byte[] to)
        {
            int at = Wire.WriteHeader(to, (int)RequestKind.Health, BootId, Outcomes);
            at = Wire.Write8(to, at, (LowBattery ? LowBatteryBit : 0) | (Testing ? TestingBit : 0) | (Failed ? FailedBit : 0));
            at = Wire.Write16(to, at, Saturated(BatteryMillivolts));
            at = Wire.Write16(to, at, Saturated(MeanStepMs));
            at = Wire.Write16(to, at, Saturated(WorstStepMs));
            at = Wire.Write32(to, at, FreeHeapBytes);
            at = Wire.Write8(to, at, FaultNumber);
            at = Fields.WriteText(to, at, Fields.StopReason, LastFault, LongestFault);
            return Fields.WriteText(to, at, Fields.Outcome, Outcome, LongestOutcome);
        }

        /// <summary>Returns false for any other message. Flags and fields that it does not know are passed over.</summary>
        public bool Read(byte[] from, int length)
        {
            if (!IsOne(from, length) || length < FixedSize)
            {
                return false;
            }

            BootId = Wire.Read32(from, 1);
            Outcomes = Wire.Read16(from, 5);
            int flags = from[Wire.HeaderSize];
            LowBattery = (flags & LowBatteryBit) != 0;
            Testing = (flags & TestingBit) != 0;
            Failed = (flags & FailedBit) != 0;
            BatteryMillivolts = Wire.Read16(from, Wire.HeaderSize + 1);
            MeanStepMs = Wire.Read16(from, Wire.HeaderSize + 3);
            WorstStepMs = Wire.Read16(from, Wire.HeaderSize + 5);
            FreeHeapBytes = Wire.Read32(from, Wire.HeaderSize + 7);
            FaultNumber = from[Wire.HeaderSize + 11];
            LastFault = Fields.ReadText(from, FixedSize, length, Fields.StopReason, LongestFault);
            Outcome = Fields.ReadText(from, FixedSize, length, Fields.Outcome, LongestOutcome);
            return FreeHeapBytes >= 0;
        }

        private static int Saturated(int value) => value > 0xFFFF ? 0xFFFF : value;
    }
}
