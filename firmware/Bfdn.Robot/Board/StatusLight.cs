using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>The status light's patterns: 32 slots of 125 ms, lowest bit first.</summary>
    internal static class StatusLight
    {
        public const int PeriodMs = 32 * SlotMs;

        public const int Working = -1;
        public const int Offline = 0x55555555;
        public const int Stranded = 0x0F0F0F0F;
        public const int Waiting = 0x7F7F7F7F;
        public const int SelfTest = 0x11111111;
        public const int Calibration = 0x05050505;

        /// <summary>Three flashes each second, for the operator who has asked which robot this is.</summary>
        public const int Blink = 0x15151515;

        /// <summary>Off the floor, and not yet invited: lit for one second in four.</summary>
        public const int Queued = 0x000000FF;

        /// <summary>It may be put down now: a long flash and a short one, each second.</summary>
        public const int Invited = 0x2F2F2F2F;

        public const int CannotStart = 0x0000FFFF;

        private const int SlotMs = 125;

        /// <summary>As many short flashes as the fault's number, then darkness. Only ten fit, so beyond that a long one is ten.</summary>
        public static int Of(Fault fault)
        {
            int flashes = (int)fault;
            return flashes > 10 ? 0x3F | (Of(fault - 10) << 9) : 0x09249249 & ((1 << (3 * flashes)) - 1);
        }

        public static bool IsLit(int pattern, int clockMs) => ((pattern >> (clockMs % PeriodMs / SlotMs)) & 1) != 0;
    }
}
