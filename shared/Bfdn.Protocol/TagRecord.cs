using System;

namespace Bfdn.Protocol
{
    /// <summary>
    /// What a node's tag holds: two copies of its record. A change is written over the older copy, so a write that is cut
    /// short fails its checksum and leaves the record as it was. Methods name a copy by its offset in the tag's bytes.
    /// </summary>
    public static class TagRecord
    {
        /// <summary>In place of an offset: the tag holds no record of this mission.</summary>
        public const int Unclaimed = -1;

        /// <summary>Where the <see cref="JunctionMarks"/> start in a copy.</summary>
        public const int MarksOffset = 9;

        private const int Version = 1;
        private const int RootOffset = 1;
        private const int MissionOffset = 2;
        private const int GenerationOffset = 6;
        private const int EntryOffset = 7;
        private const int ChecksumSize = 2;
        private const int BlockSize = 16;

        /// <summary>The bytes of one copy: whole 16-byte blocks, and just one for up to 24 ports.</summary>
        public static int CopySize(int degree) =>
            (MarksOffset + JunctionMarks.Size(degree) + ChecksumSize + BlockSize - 1) / BlockSize * BlockSize;

        public static int Size(int degree) => 2 * CopySize(degree);

        /// <summary>The newest whole copy that this mission wrote, or <see cref="Unclaimed"/>.</summary>
        public static int Find(byte[] tag, int degree, int missionId)
        {
            int size = CopySize(degree);
            bool first = IsWhole(tag, 0, size, missionId);
            bool second = IsWhole(tag, size, size, missionId);
            if (first && second)
            {
                return ((tag[size + GenerationOffset] - tag[GenerationOffset]) & 0xFF) == 1 ? size : 0;
            }

            return first ? 0 : second ? size : Unclaimed;
        }

        public static bool IsRoot(byte[] tag, int copy) => tag[copy + RootOffset] != 0;

        /// <summary>The side by which the node was first entered, which is its port 1.</summary>
        public static int Entry(byte[] tag, int copy) => Wire.Read16(tag, copy + EntryOffset);

        /// <summary>Starts the first record of an unclaimed tag, and returns the copy to <see cref="Seal"/>.</summary>
        public static int Claim(byte[] tag, int degree, int missionId, bool root, int entry, int absent)
        {
            Array.Clear(tag, 0, CopySize(degree));
            tag[0] = Version;
            tag[RootOffset] = (byte)(root ? 1 : 0);
            Wire.Write32(tag, MissionOffset, missionId);
            Wire.Write16(tag, EntryOffset, entry);
            JunctionMarks.Reset(tag, MarksOffset, degree, absent);
            return 0;
        }

        /// <summary>Starts the next record from the current one, and returns the copy to change and <see cref="Seal"/>.</summary>
        public static int Revise(byte[] tag, int degree, int current)
        {
            int size = CopySize(degree);
            int next = size - current;
            Array.Copy(tag, current, tag, next, size);
            tag[next + GenerationOffset] = (byte)(tag[current + GenerationOffset] + 1);
            return next;
        }

        public static void Seal(byte[] tag, int degree, int copy)
        {
            int end = copy + CopySize(degree) - ChecksumSize;
            Wire.Write16(tag, end, Checksum(tag, copy, end));
        }

        private static bool IsWhole(byte[] tag, int copy, int size, int missionId) =>
            tag[copy] == Version
            && Wire.Read32(tag, copy + MissionOffset) == missionId
            && Wire.Read16(tag, copy + size - ChecksumSize) == Checksum(tag, copy, copy + size - ChecksumSize);

        /// <summary>CRC-16/CCITT-FALSE, a byte at a time and with no table.</summary>
        private static int Checksum(byte[] bytes, int from, int to)
        {
            int crc = 0xFFFF;
            for (int i = from; i < to; i++)
            {
                int top = (crc >> 8) ^ bytes[i];
                top ^= top >> 4;
                crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xFFFF;
            }

            return crc;
        }
    }
}
