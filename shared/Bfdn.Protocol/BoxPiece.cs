namespace Bfdn.Protocol
{
    /// <summary>
    /// A piece of a black box, which is rows of 16-bit values. It is outside the numbering of requests, and is answered with a
    /// <see cref="BoxReceipt"/>.
    /// </summary>
    public sealed class BoxPiece
    {
        public const int RowValues = 16;
        public const int RowsPerPiece = 8;
        public const int MostPieces = 63;

        /// <summary>Where the rows start in a message.</summary>
        public const int RowsAt = Wire.HeaderSize + 6;
        public const int MaxSize = RowsAt + (2 * PieceValues);

        private const int PieceValues = RowsPerPiece * RowValues;

        public int BootId { get; set; }

        /// <summary>Counts the boxes since the boot, modulo 65,536.</summary>
        public int Number { get; set; }

        /// <summary>From 0.</summary>
        public int Index { get; set; }

        /// <summary>How many pieces the box has.</summary>
        public int Count { get; set; }

        /// <summary>The time since the box's last step.</summary>
        public int AgeMs { get; set; }

        public static bool IsOne(byte[] from, int length) =>
            Wire.HasHeader(from, length) && (from[0] & 15) == (int)RequestKind.BoxPiece;

        /// <summary>Writes piece <see cref="Index"/> of a box, and returns its length.</summary>
        public int Write(byte[] to, short[] box, int rows)
        {
            int at = Wire.WriteHeader(to, (int)RequestKind.BoxPiece, BootId, Number);
            at = Wire.Write32(to, Wire.Write8(to, Wire.Write8(to, at, Index), Count), AgeMs);
            int end = Index == Count - 1 ? rows * RowValues : (Index + 1) * PieceValues;
            for (int value = Index * PieceValues; value < end; value++)
            {
                to[at++] = (byte)box[value];
                to[at++] = (byte)(box[value] >> 8);
            }

            return at;
        }

        /// <summary>Returns false for a malformed message. Only a box's last piece may have fewer rows than the others.</summary>
        public bool Read(byte[] from, int length)
        {
            if (!IsOne(from, length) || length <= RowsAt || length > MaxSize || (length - RowsAt) % (2 * RowValues) != 0)
            {
                return false;
            }

            BootId = Wire.Read32(from, 1);
            Number = Wire.Read16(from, 5);
            Index = from[Wire.HeaderSize];
            Count = from[Wire.HeaderSize + 1];
            AgeMs = Wire.Read32(from, Wire.HeaderSize + 2);
            return Index < Count && Count <= MostPieces && AgeMs >= 0 && (length == MaxSize || Index == Count - 1);
        }
    }
}
