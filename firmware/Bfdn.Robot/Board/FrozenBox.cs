using Bfdn.Protocol;

namespace Bfdn.Robot.Board
{
    /// <summary>Why a box was taken. The numbers travel, and are stored.</summary>
    internal enum Trigger
    {
        Fault = 1,
        Blocked = 2,
        Request = 3,

        /// <summary>Only an emulator knows of a touch.</summary>
        Touch = 4,

        /// <summary>The robot has stood still for a while in the middle of a move.</summary>
        HeldUp = 5,

        /// <summary>The planner no longer believes the robot's place.</summary>
        Stopped = 6,
    }

    /// <summary>A black box that waits to be sent: a heading row, and then a row for each step, oldest first.</summary>
    internal sealed class FrozenBox
    {
        public const int MostRows = BoxPiece.MostPieces * BoxPiece.RowsPerPiece;

        /// <summary>The layout of the rows.</summary>
        public const int Version = 1;

        /// <summary>Places in the heading row. The second has the <see cref="Trigger"/>, plus 256 times the fault's number.</summary>
        public const int VersionAt = 0, TriggerAt = 1;

        /// <summary>In tenths of a millimetre. The sensors' readings of a wall take three places.</summary>
        public const int CellAt = 2, WallAt = 3, RadiusAt = 4, TrackAt = 5, SideAheadAt = 6, WallReadingsAt = 7;

        /// <summary>In 32nds of a tick for each millimetre, left and then right.</summary>
        public const int TicksPerMmAt = 10, TicksScale = 32;

        public const int LowMillivoltsAt = 12;

        public short[] Values { get; } = new short[MostRows * BoxPiece.RowValues];

        public int Rows { get; set; }

        public int Number { get; set; }

        /// <summary>The time of its last step, on <see cref="BlackBox.ClockMs"/>.</summary>
        public int AtMs { get; set; }
    }
}
