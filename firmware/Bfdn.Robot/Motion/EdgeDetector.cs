namespace Bfdn.Robot.Motion
{
    /// <summary>What a side sensor has just passed.</summary>
    internal enum Edge
    {
        None,
        WallStart,
        WallEnd,

        /// <summary>Both edges of something short: a bare post, or a wall seen end on.</summary>
        Post,
    }

    /// <summary>
    /// Finds the landmarks in the samples of one side sensor. Most glitches read far, so one near sample starts a wall or a post,
    /// and it takes several far ones to end it.
    /// </summary>
    internal sealed class EdgeDetector
    {
        /// <summary>The far samples that make a gap.</summary>
        public const int GapSamples = 3;

        /// <summary>So many glitches never come in a row. An end that is not dismissed is reported again with this support.</summary>
        public const int SureSamples = 6;

        /// <summary>The far samples since the last near one.</summary>
        public int FarSamples;

        /// <summary>The near samples of the last wall or post.</summary>
        public int NearSamples;

        // Between these two excesses the cone is partly on the wall, so the edge is within a beam of the sample.
        private readonly float _partlyOffMm;
        private readonly float _partlyOnMm;
        private readonly float _nearMm;
        private readonly float _beamMm;
        private readonly float _longestPostMm;
        private float _lastPlace;
        private float _lastExcess;
        private float _nearPlace;
        private float _nearExcess;

        // A lone near sample among the first far ones: whether it was the last sample, and its place if that is past _nearPlace.
        private bool _hasStray;
        private float _strayPlace;

        // If the last near sample followed a far one, it may be a glitch and the wall may have ended this much sooner.
        private float _doubtMm;

        // Of the wall or post in hand. The support is 0 if its start was not seen, or has been reported.
        private float _start;
        private float _startSpanMm;
        private int _startSupport;

        /// <param name="calibration">The sizes.</param>
        /// <param name="wallReading">What the sensor reads to a wall. Its cone grows with that.</param>
        public EdgeDetector(Calibration calibration, float wallReading)
        {
            _partlyOffMm = 0.22f * wallReading;
            _nearMm = 0.75f * wallReading;
            _partlyOnMm = 1.5f * wallReading;
            _beamMm = 0.22f * wallReading;
            _longestPostMm = calibration.WallMm + (4 * _beamMm);
        }

        /// <summary>Of the last edge, or of the middle of the last post.</summary>
        public float Place { get; private set; }

        /// <summary>The length of the stretch in which that may lie.</summary>
        public float SpanMm { get; private set; }

        /// <summary>The far samples beside it.</summary>
        public int Support { get; private set; }

        public void Restart() => FarSamples = NearSamples = 0;

        /// <summary>The last end or post has been used.</summary>
        public void Dismiss() => NearSamples = 0;

        /// <param name="place">Millimetres along the way.</param>
        /// <param name="excess">How much longer the reading is than a wall's would be.</param>
        public Edge See(float place, float excess)
        {
            if (excess >= _nearMm)
            {
                _hasStray = false;
                Edge edge = ++FarSamples <= SureSamples && NearSamples > 0 ? FollowEnd(place, excess) : Edge.None;
                _lastPlace = place;
                _lastExcess = excess;
                return edge;
            }

            if (FarSamples > 0 || NearSamples == 0)
            {
                if (NearSamples == 0 || FarSamples >= GapSamples || (NearSamples == 1 && FarSamples > 1))
                {
                    BeginRun(place, excess);
                }
                else if (!_hasStray && !CouldResume(excess))
                {
                    // Unless the next sample is near too, either this one is a glitch or the far ones were.
                    _strayPlace = place;
                    _hasStray = true;
                    return Edge.None;
                }
                else if (NearSamples == 1)
                {
                    // Either the first near sample or the far one was a glitch.
                    _startSpanMm = 2 * (place - _start);
                }
            }

            _doubtMm = FarSamples > 0 && NearSamples > 0 ? place - _nearPlace : 0;
            FarSamples = 0;
            NearSamples++;
            _nearPlace = _strayPlace = place;
            _nearExcess = excess;
            return _startSupport > 0 && NearSamples > 2 && place - _start > _longestPostMm ? ReportStart() : Edge.None;
        }

        /// <summary>A single far sample came straight after the wall, and this one reads as the wall did.</summary>
        private bool CouldResume(float excess) =>
            FarSamples == 1 && _lastExcess >= _partlyOnMm && FloatMath.Abs(excess - _nearExcess) < _partlyOffMm;

        private void BeginRun(float place, float excess)
        {
            Locate(place, excess, _lastPlace, _lastExcess);
            _start = Place;
            _startSpanMm = SpanMm;
            _startSupport = FarSamples > 1 ? FarSamples : 0;
            NearSamples = 0;
        }

        private Edge ReportStart()
        {
            Place = _start;
            SpanMm = _startSpanMm;
            Support = _startSupport;
            _startSupport = 0;
            return Edge.WallStart;
        }

        private Edge FollowEnd(float place, float excess)
        {
            if (FarSamples == 2)
            {
                // If only the second is still on the wall, the first was a glitch. If nothing bears out the first, it may be one.
                bool glitch = _lastExcess >= _partlyOnMm && excess < _partlyOnMm;
                if (!Locate(_nearPlace, _nearExcess, glitch ? place : _lastPlace, glitch ? excess : _lastExcess))
                {
                    SpanMm = FloatMath.Max(SpanMm, place - _lastPlace);
                }

                SpanMm = FloatMath.Max(SpanMm, _doubtMm);
                if (_startSupport > 0)
                {
                    Place = (Place + _start) / 2;
                    SpanMm = (SpanMm + _startSpanMm) / 3;
                }
            }
            else if (FarSamples == GapSamples || FarSamples == SureSamples)
            {
                if (_strayPlace > _nearPlace)
                {
                    float doubtMm = _strayPlace - _nearPlace;
                    Place += _startSupport > 0 ? doubtMm / 4 : doubtMm / 2;
                    SpanMm += doubtMm;
                    _strayPlace = _nearPlace;
                }

                Support = FarSamples;
                return _startSupport > 0 ? Edge.Post : Edge.WallEnd;
            }

            return Edge.None;
        }

        /// <summary>A late step leaves up to 45 mm between two samples. Returns whether one of them shows where the edge is.</summary>
        private bool Locate(float near, float nearExcess, float far, float farExcess)
        {
            float flankMm = FloatMath.Clamp(far - near, _beamMm);
            bool shown = farExcess < _partlyOnMm || nearExcess > _partlyOffMm;
            if (farExcess < _partlyOnMm)
            {
                near = far - flankMm;
            }
            else if (shown)
            {
                far = near + flankMm;
            }

            Place = (near + far) / 2;
            SpanMm = FloatMath.Abs(far - near);
            return shown;
        }
    }
}
