namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// The places in the row of values that describes a control step for the black box. Each part writes its own, and a value that
    /// seldom changes is written only then, for the row is kept from step to step. Nothing may steer by it.
    /// </summary>
    internal static class Trace
    {
        /// <summary>The first three are what each <see cref="Sensor"/> returned, or this.</summary>
        public const int NotRead = -3;

        public const int StepMs = 3;

        /// <summary>The low 16 bits.</summary>
        public const int LeftTicks = 4, RightTicks = 5;

        /// <summary>In thousandths.</summary>
        public const int LeftDuty = 6, RightDuty = 7;

        /// <summary>As the <see cref="PoseEstimator"/> has them, in millimetres and milliradians.</summary>
        public const int Along = 8, Offset = 9, Heading = 10, CellX = 11, CellY = 12;

        /// <summary>The side that the pose's frame faces, plus 4 times the <see cref="MotionPhase"/>.</summary>
        public const int State = 13;

        /// <summary>The latest move that was granted: 1, plus 2 times its turn, 8 times its run-on and 32 times its known gaps.</summary>
        public const int Grant = 14;

        /// <summary>The latest sample in millivolts, or 0.</summary>
        public const int Battery = 15;
    }
}
