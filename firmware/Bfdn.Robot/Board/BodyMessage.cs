using System;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// What a board on a desk and the emulator that plays its body say to each other, on the robot's own two topics.
    /// Every kind has one layout, little-endian: kind (1 byte), session (4), number (2), a value (1) and a tag (32). A message goes at
    /// QoS 0 and is repeated until it is answered, and a repeat has no effect. Before the mission, the emulator answers anything
    /// with <see cref="Offer"/>.
    /// </summary>
    internal sealed class BodyMessage
    {
        public const int TagSize = 32;
        public const int Size = TagOffset + TagSize;

        /// <summary>Emulator: the robot stands at the root of a new session.</summary>
        public const int Offer = 0xF1;

        /// <summary>Board: look round without moving.</summary>
        public const int Scan = 0xF2;

        /// <summary>
        /// Board: leave the tag like this, turn by <see cref="Value"/> (0 back, 1 left, 2 ahead, 3 right) and go one cell.
        /// </summary>
        public const int Move = 0xF3;

        /// <summary>Emulator: done. <see cref="Value"/> has a bit for the wall at each turn, and this is the tag there.</summary>
        public const int Arrived = 0xF4;

        private const int TagOffset = 8;

        public int Kind { get; set; }

        /// <summary>Drawn by the emulator for each run, and never 0.</summary>
        public int Session { get; set; }

        /// <summary>The moves of this session so far, modulo 65,536. A repeat and its answer keep the number.</summary>
        public int Number { get; set; }

        public int Value { get; set; }

        public byte[] Tag { get; } = new byte[TagSize];

        public int Write(byte[] to)
        {
            to[0] = (byte)Kind;
            for (int i = 0; i < 4; i++)
            {
                to[1 + i] = (byte)(Session >> (8 * i));
            }

            to[5] = (byte)Number;
            to[6] = (byte)(Number >> 8);
            to[7] = (byte)Value;
            Array.Copy(Tag, 0, to, TagOffset, TagSize);
            return Size;
        }

        /// <summary>Returns false, with nothing changed, for any other message.</summary>
        public bool Read(byte[] from)
        {
            if (from.Length != Size || from[0] < Offer || from[0] > Arrived || from[7] > (from[0] == Move ? 3 : 15))
            {
                return false;
            }

            Kind = from[0];
            Session = from[1] | (from[2] << 8) | (from[3] << 16) | (from[4] << 24);
            Number = from[5] | (from[6] << 8);
            Value = from[7];
            Array.Copy(from, TagOffset, Tag, 0, TagSize);
            return true;
        }
    }
}
