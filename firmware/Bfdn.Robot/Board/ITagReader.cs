namespace Bfdn.Robot.Board
{
    /// <summary>An NFC Forum type 2 tag under the robot. An offset is the same in the tag's user memory and in the array.</summary>
    public interface ITagReader
    {
        /// <summary>Wakes the tag. It is needed again after any failure.</summary>
        bool Wake();

        /// <summary>Reads 16 bytes.</summary>
        bool ReadBlock(byte[] into, int offset);

        /// <summary>Writes 4 bytes, which is all that a tag writes at once.</summary>
        bool WritePage(byte[] from, int offset);
    }
}
