using Bfdn.Protocol;
using Bfdn.Robot.Link;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// Sends a <see cref="BlackBox"/>'s frozen boxes, a small piece at a time. It goes round the pieces that the planner's last
    /// receipt lacks, so neither a lost message nor a restart of the planner needs a rule of its own.
    /// </summary>
    internal sealed class BoxSender
    {
        private const int PieceGapMs = 50;

        // A planner that is away, or too old to know of boxes, is asked only now and then.
        private const int MostUnanswered = 12;
        private const int UnansweredGapMs = 2000;

        private readonly BlackBox _box;
        private readonly Radio _radio;
        private readonly BoxPiece _piece = new();
        private readonly BoxReceipt _receipt = new();
        private readonly byte[] _buffer = new byte[BoxPiece.MaxSize];
        private long _held;
        private int _unanswered;
        private int _sinceMs;

        public BoxSender(BlackBox box, Radio radio, int bootId)
        {
            _box = box;
            _radio = radio;
            _piece.BootId = bootId;
        }

        private int Pieces => (_box.Oldest.Rows + BoxPiece.RowsPerPiece - 1) / BoxPiece.RowsPerPiece;

        /// <summary>Call it only while a box waits and the robot stands still, for writing a piece takes as long as a step.</summary>
        public void Step(int elapsedMs)
        {
            _sinceMs += elapsedMs;
            if (_sinceMs < (_unanswered < MostUnanswered ? PieceGapMs : UnansweredGapMs))
            {
                return;
            }

            FrozenBox box = _box.Oldest;
            _piece.Number = box.Number;
            _piece.Count = Pieces;
            _piece.AgeMs = (_box.ClockMs - box.AtMs) & int.MaxValue;
            do
            {
                _piece.Index = (_piece.Index + 1) % _piece.Count;
            }
            while (((_held >> _piece.Index) & 1) != 0);

            _sinceMs = 0;
            _unanswered += _unanswered < MostUnanswered ? 1 : 0;
            _radio.Send(_buffer, _piece.Write(_buffer, box.Values, box.Rows), wantsAnswer: false);
        }

        /// <summary>Sees each message while a box waits.</summary>
        public void Receive(byte[] payload)
        {
            if (!_receipt.Read(payload, payload.Length) || _receipt.BootId != _piece.BootId || _receipt.Number != _box.Oldest.Number)
            {
                return;
            }

            long all = BoxReceipt.All(Pieces);
            _held = _receipt.Held & all;
            _unanswered = 0;
            if (_held == all)
            {
                _held = 0;
                _box.Release();
            }
        }
    }
}
