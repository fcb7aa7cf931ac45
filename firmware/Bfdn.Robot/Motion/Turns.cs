namespace Bfdn.Robot.Motion
{
    /// <summary>The sides of a cell, clockwise from the way in. Each is also the number of its bit in a set of walls.</summary>
    internal static class Turns
    {
        public const int Back = 0;
        public const int Left = 1;
        public const int Ahead = 2;
        public const int Right = 3;

        /// <summary>The turn after which the robot faces as it did before this one.</summary>
        public static int Undo(int turn) => (4 - turn) & 3;
    }
}
