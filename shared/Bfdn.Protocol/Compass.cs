namespace Bfdn.Protocol
{
    /// <summary>The sides of a grid cell, numbered clockwise. East is +x and north is +y.</summary>
    public static class Compass
    {
        public const int North = 0;
        public const int East = 1;
        public const int South = 2;
        public const int West = 3;

        public static int Opposite(int side) => side ^ 2;

        public static int StepX(int side) => side == East ? 1 : side == West ? -1 : 0;

        public static int StepY(int side) => side == North ? 1 : side == South ? -1 : 0;

        /// <summary>Turns a four-bit wall mask so that bit <paramref name="first"/> becomes bit 0.</summary>
        public static int Rotate(int walls, int first) => ((walls | (walls << 4)) >> (first & 3)) & 15;
    }
}
