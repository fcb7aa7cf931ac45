namespace Bfdn.Robot.Motion
{
    /// <summary>The little of System.Math that is needed: nanoFramework's mscorlib has none of it.</summary>
    internal static class FloatMath
    {
        public const float QuarterTurn = 1.5707964f;

        public static float Abs(float value) => value < 0 ? -value : value;

        public static float Min(float a, float b) => a < b ? a : b;

        public static float Max(float a, float b) => a > b ? a : b;

        public static float Clamp(float value, float limit)
        {
            if (value > limit)
            {
                return limit;
            }

            return value < -limit ? -limit : value;
        }

        /// <summary>Good to 0.005 within a quarter turn. Beyond it the robot is spinning, and all but stands still.</summary>
        public static float Sin(float angle) => angle * (1 - (angle * angle / 6 * (1 - (angle * angle / 20))));

        public static float Cos(float angle) => 1 - (angle * angle / 2 * (1 - (angle * angle / 12 * (1 - (angle * angle / 30)))));
    }
}
