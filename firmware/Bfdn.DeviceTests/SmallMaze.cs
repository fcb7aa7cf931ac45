using Bfdn.Protocol;
using Bfdn.Robot;

namespace Bfdn.DeviceTests
{
    /// <summary>A body in a maze of 4 × 4 cells with three loops. Moving allocates nothing.</summary>
    internal sealed class SmallMaze
    {
        public const int Cells = Size * Size;

        public const string Text =
            "o---o---o---o---o\n" +
            "|               |\n" +
            "o   o---o   o   o\n" +
            "|   |       |   |\n" +
            "o   o   o---o   o\n" +
            "|       |       |\n" +
            "o   o---o   o   o\n" +
            "| S         |   |\n" +
            "o---o---o---o---o\n";

        private const int Size = 4;
        private const int LineLength = (4 * Size) + 2;

        private readonly int[] _walls = new int[Cells];
        private readonly byte[][] _tags = new byte[Cells][];
        private int _behind = Compass.South;

        public SmallMaze()
        {
            for (int cell = 0; cell < Cells; cell++)
            {
                int centre = (((2 * (Size - (cell / Size))) - 1) * LineLength) + (4 * (cell % Size)) + 2;
                for (int side = 0; side < Ports.GridDegree; side++)
                {
                    _walls[cell] |= Text[centre + (2 * Compass.StepX(side)) - (LineLength * Compass.StepY(side))] == ' ' ? 0 : 1 << side;
                }

                _tags[cell] = new byte[TagRecord.Size(Ports.GridDegree)];
            }

            Sense();
        }

        public Surroundings Here { get; } = new();

        public int Cell { get; private set; }

        /// <summary>One bit for each cell.</summary>
        public int Visited { get; private set; }

        /// <summary>Returns false at a wall.</summary>
        public bool Move(int turn)
        {
            int side = (_behind + turn) & 3;
            if ((_walls[Cell] & (1 << side)) != 0)
            {
                return false;
            }

            Cell += Compass.StepX(side) + (Size * Compass.StepY(side));
            _behind = Compass.Opposite(side);
            Sense();
            return true;
        }

        private void Sense()
        {
            Here.Walls = Compass.Rotate(_walls[Cell], _behind);
            Here.Tag = _tags[Cell];
            Visited |= 1 << Cell;
        }
    }
}
