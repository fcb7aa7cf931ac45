namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Finds the place where a wall or a post starts or ends, in the samples of one side sensor. An edge takes three near samples
    /// and four far ones, because most glitches read far, and three in a row do happen.
    /// </summary>
    internal sealed class EdgeDetector
    {
        // A sample is near if it exceeds the reading of a wall by less than this.
        private const float NearMm = 40;

        // Between these two excesses the cone is partly on the wall, so the edge is within FlankMm of the sample.
        private const float PartlyOffMm = 12;
        private const float PartlyOnMm = 80;
        private const float FlankMm = 12;

        // Values of _history. A wall's end may be all that shows the distance before a turn, so a glitch before it must not hide it.
        private const int Start = 0b0000111;
        private const int End = 0b1110000;
        private const int EndAfterGlitch = 0b11010000;
        private const int EndAfterEarlierGlitch = 0b10110000;

        // Rings of the last eight samples.
        private readonly float[] _places = new float[8];
        private readonly float[] _excesses = new float[8];

        // One bit for each of them, newest lowest: whether it was near.
        private int _history;
        private int _samples;

        /// <summary>The last edge was a wall's end, and not its start.</summary>
        public bool IsEnd { get; private set; }

        public float Place { get; private set; }

        /// <summary>The length of the stretch in which the edge may lie.</summary>
        public float SpanMm { get; private set; }

        public void Restart() => _samples = _history = 0;

        /// <summary>Returns true for the sample that completes an edge.</summary>
        /// <param name="place">Millimetres along the way.</param>
        /// <param name="excess">How much longer the reading is than a wall's would be.</param>
        public bool See(float place, float excess)
        {
            int slot = _samples++ & 7;
            _places[slot] = place;
            _excesses[slot] = excess;
            int history = ((_history << 1) | (excess < NearMm ? 1 : 0)) & 0b11111111;
            _history = history;
            int lastSeven = history & 0b1111111;
            bool isEnd = lastSeven == End || history == EndAfterGlitch || history == EndAfterEarlierGlitch;
            if (!isEnd && (lastSeven != Start || _samples < 7))
            {
                return false;
            }

            IsEnd = isEnd;
            Locate();
            return true;
        }

        /// <summary>A late step leaves up to 45 mm between two samples, and the far sample beside the edge may be a glitch.</summary>
        private void Locate()
        {
            // In every pattern, the far sample beside the edge is the fourth from the newest.
            int outwards = IsEnd ? 1 : -1;
            int far = (_samples - 4) & 7;
            int near = (far - outwards) & 7;
            int further = (far + outwards) & 7;
            float from = _places[near];
            float to = _places[far];
            float doubtMm = 0;
            if (_excesses[far] < PartlyOnMm || _excesses[further] < PartlyOnMm)
            {
                // If only the further one is still on the wall, the one before it was a glitch.
                to = _excesses[far] < PartlyOnMm ? to : _places[further];
                from = to - FloatMath.Clamp(to - from, FlankMm);
            }
            else if (_excesses[near] > PartlyOffMm)
            {
                to = from + FloatMath.Clamp(to - from, FlankMm);
            }
            else
            {
                // Nothing bears out the far sample, so the wall may reach up to the next.
                doubtMm = FloatMath.Abs(_places[further] - to);
            }

            Place = (from + to) / 2;
            SpanMm = FloatMath.Max(FloatMath.Abs(to - from), doubtMm);
        }
    }
}
