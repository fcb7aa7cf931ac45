using Bfdn.Protocol;

namespace Bfdn.Robot
{
    /// <summary>How far the robot may go along the route in its stack, and what it must know of those moves. Moves count from 0.</summary>
    internal sealed class Authority
    {
        private const int GapMask = (1 << Reply.GapBits) - 1;

        private int _firstWithGaps;
        private int _gaps;
        private RunOn _lastRunOn;

        /// <summary>0 for a single move, which is no route.</summary>
        public int Granted { get; private set; }

        public void Take(Reply go)
        {
            Granted = go.Granted;
            _firstWithGaps = go.Keep;
            _gaps = go.RouteGaps;
            _lastRunOn = go.RunOn;
        }

        public void Clear() => Granted = 0;

        public KnownGaps GapsOf(int move) => (KnownGaps)((_gaps >> ((move - _firstWithGaps) * Reply.GapBits)) & GapMask);

        public RunOn RunOnOf(int move) => move == Granted - 1 ? _lastRunOn : RunOn.None;
    }
}
