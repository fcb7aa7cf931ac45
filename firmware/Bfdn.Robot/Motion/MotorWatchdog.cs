namespace Bfdn.Robot.Motion
{
    /// <summary>What the firmware knows of the hardware timer that cuts the motors when no duty is set. See hardware/pins.md.</summary>
    internal static class MotorWatchdog
    {
        public const int TimeoutMs = 200;

        /// <summary>The part of a step in which the motors can have run. Time-outs count only this, so one pause trips none.</summary>
        public static int Limit(int elapsedMs) => elapsedMs < TimeoutMs ? elapsedMs : TimeoutMs;
    }
}
