using Bfdn.Protocol;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// Reads and writes a cell's <see cref="TagRecord"/>. A copy takes four writes, so it can tear. It counts as written
    /// only once it reads back whole; if the robot dies first, the copy's checksum makes the next robot use the other.
    /// </summary>
    internal sealed class TagStore
    {
        private const int Attempts = 4;
        private const int BlockSize = 16;
        private const int PageSize = 4;

        private readonly ITagReader _reader;
        private readonly byte[] _bytes = new byte[TagRecord.Size(Ports.GridDegree)];
        private readonly byte[] _readBack = new byte[TagRecord.Size(Ports.GridDegree)];

        public TagStore(ITagReader reader) => _reader = reader;

        /// <summary>The tag's bytes, or null where no tag answers.</summary>
        public byte[]? Read()
        {
            for (int attempt = 0; attempt < Attempts; attempt++)
            {
                if (_reader.Wake() && _reader.ReadBlock(_bytes, 0) && _reader.ReadBlock(_bytes, BlockSize))
                {
                    return _bytes;
                }
            }

            return null;
        }

        /// <summary>Writes one copy of the bytes that <see cref="Read"/> returned.</summary>
        public bool Write(int copy)
        {
            for (int attempt = 0; attempt < Attempts; attempt++)
            {
                bool whole = _reader.Wake();
                for (int at = copy; whole && at < copy + BlockSize; at += PageSize)
                {
                    whole = _reader.WritePage(_bytes, at);
                }

                whole = whole && _reader.ReadBlock(_readBack, copy);
                for (int at = copy; whole && at < copy + BlockSize; at++)
                {
                    whole = _readBack[at] == _bytes[at];
                }

                if (whole)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
