namespace Bfdn.Protocol
{
    /// <summary>The planner's answer to a <see cref="BoxPiece"/>. It names all the pieces only once the box is safely stored.</summary>
    public sealed class BoxReceipt
    {
        public const int Size = Wire.HeaderSize + 8;

        public int BootId { get; set; }

        /// <summary>The box's.</summary>
        public int Number { get; set; }

        /// <summary>A bit for each piece that the planner has. After its restart there may be fewer than before.</summary>
        public long Held { get; set; }

        /// <summary>What <see cref="Held"/> is for a whole box.</summary>
        public static long All(int pieces) => long.MaxValue >> (BoxPiece.MostPieces - pieces);

        public int Write(byte[] to)
        {
            int at = Wire.WriteHeader(to, (int)ReplyKind.BoxReceipt, BootId, Number);
            return Wire.Write32(to, Wire.Write32(to, at, (int)Held), (int)(Held >> 32));
        }

        /// <summary>Returns false for any other message.</summary>
        public bool Read(byte[] from, int length)
        {
            if (length != Size || !Wire.HasHeader(from, length) || (from[0] & 15) != (int)ReplyKind.BoxReceipt)
            {
                return false;
            }

            BootId = Wire.Read32(from, 1);
            Number = Wire.Read16(from, 5);
            long held = 0;
            for (int at = Size - 1; at >= Wire.HeaderSize; at--)
            {
                held = (held << 8) + from[at];
            }

            Held = held;
            return true;
        }
    }
}
