namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Turns the samples of one side sensor into measurements of the pose. A wall gives the offset. The place where a wall starts
    /// or ends gives the distance along, and a post gives both. Landmarks on both sides show the heading.
    /// </summary>
    internal sealed class SideWallCorrector
    {
        /// <summary>How much longer than predicted the last sample was.</summary>
        public float Excess;

        /// <summary>What this sensor reads to a wall from the centre line.</summary>
        public float WallReading;

        // A landmark within this of where it should be needs no further support.
        private const float GateMm = 22;

        // A wall may read long by this share of what a robot in the next cell does.
        private const float WallShare = 0.65f;

        // A cone that is only partly on a post or a wall's end reads long, never short. So a reading this short always counts.
        private const float ShortMm = 4;
        private const float SteadyMm = 12;
        private const float AdriftMm = 15;
        private const float EdgeVariance = 20;
        private const float PostVariance = 16;

        // With a larger sigma of its offset the robot uses far walls too, which read true to this share of their range.
        private const float UnsureMm = 7;
        private const float FarWallShare = 0.06f;
        private const int FurthestWallMm = 450;

        // So many samples of a wall are no robot.
        private const int WallSamples = 4;

        private readonly PoseEstimator _pose;
        private readonly SlipDetector _slip;
        private readonly EdgeDetector _edges;
        private readonly float _sign;
        private readonly float _cellMm;
        private readonly float _halfCellMm;

        // The square of how far from the centre of a cell the cone is well clear of its posts.
        private readonly float _midCellSquare;
        private readonly float _robotMm;
        private readonly float _aheadMm;
        private readonly float _halfWidthMm;
        private readonly float _reachMm;
        private readonly float _postBiasMm;
        private bool _gapAtStart;
        private bool _gapAtEnd;

        // Of the wall or post in hand: its samples that were taken for a wall, and its two nearest, and the corrections by then.
        private int _wallSamples;
        private float _nearest;
        private float _secondNearest;
        private float _correctionAtNearest;

        public SideWallCorrector(int sensor, Calibration calibration, PoseEstimator pose, SlipDetector slip)
        {
            _pose = pose;
            _slip = slip;
            WallReading = calibration.WallReading(sensor);
            _edges = new EdgeDetector(calibration, WallReading);
            _sign = sensor == Sensor.Left ? 1 : -1;
            _cellMm = calibration.CellMm;
            _robotMm = calibration.ClearanceMm + calibration.WallMm;
            _aheadMm = calibration.SideAheadMm;
            _halfWidthMm = (calibration.CellMm - calibration.WallMm) / 2;
            _reachMm = (calibration.WallMm / 2) + calibration.BeamMm;
            _halfCellMm = _cellMm / 2;
            _midCellSquare = (_halfCellMm - (2 * _reachMm)) * (_halfCellMm - (2 * _reachMm));

            // A post reads long by the share of the cone that misses it, whose light comes back from far away.
            _postBiasMm = 0.1f * WallReading * FloatMath.Max(0, (2 * calibration.BeamMm / calibration.WallMm) - 1);
        }

        /// <summary>The last few samples have all found this side open.</summary>
        public bool SeesGap => _edges.FarSamples >= EdgeDetector.GapSamples;

        /// <summary>Whether this side is known to be open in the cell where a move starts, and in the one where it ends.</summary>
        public void SetGaps(bool atStart, bool atEnd)
        {
            _gapAtStart = atStart;
            _gapAtEnd = atEnd;
        }

        /// <summary>The next sample does not follow on from the last.</summary>
        public void Restart()
        {
            Excess = Sensor.NoTarget;
            _edges.Restart();
        }

        /// <summary>Corrects the pose at a landmark. Returns whether the sample is of a wall, which the caller uses.</summary>
        /// <param name="mm">The reading.</param>
        /// <param name="lagMm">How far back along the way it was made.</param>
        /// <param name="lagRadians">How far the robot has turned since.</param>
        public bool See(int mm, float lagMm, float lagRadians)
        {
            PoseEstimator pose = _pose;
            float sign = _sign;
            float heading = pose.Heading - lagRadians;
            float excess = mm - WallReading;
            excess += (sign * (pose.Offset + ((_aheadMm - lagMm) * heading))) - ((excess + _halfWidthMm) * heading * heading / 2);

            // Where the beam meets the line of the walls: from the centre of the cell, and then how far from the nearer centre.
            float back = lagMm + (sign * heading * _halfWidthMm);
            float beam = pose.Along + _aheadMm - back;
            bool inGap = _gapAtEnd;
            if (beam < -_halfCellMm)
            {
                inGap = _gapAtStart;
                beam += _cellMm;
            }

            bool atBoundary = beam * beam > _midCellSquare;

            // Nothing contradicts a wild sample, so one counts only if it agrees with the one before.
            float change = (excess - Excess) / pose.NoiseLevel;
            Excess = excess;
            bool isWall = change * change < SteadyMm * SteadyMm && (atBoundary
                ? excess - (change / 2) < -ShortMm
                : excess < (inGap ? _robotMm / 3 : _robotMm * WallShare));

            if (pose.OffsetSigma > UnsureMm && !atBoundary && mm < FurthestWallMm)
            {
                UseFarWall(mm, excess - _cellMm, change, lagMm);
            }

            // Only a wall's end, met sooner or later than expected, can be as near as a wall in a gap. Anything else is a robot.
            if (inGap && !atBoundary && excess > _robotMm / 3)
            {
                excess = _cellMm;
            }

            // Edges are placed by odometry alone. Otherwise an error that another sensor corrects meanwhile would be corrected twice.
            EdgeDetector edges = _edges;
            Edge edge = edges.See(pose.RolledAlong - back + (sign * (pose.Heading - pose.RolledHeading) * _halfWidthMm), excess);
            if (edges.FarSamples == 0 && (_wallSamples < WallSamples || edges.NearSamples == 1))
            {
                FollowRun(excess, isWall);
            }

            if (edge != Edge.None)
            {
                Pass(edge);
            }

            return isWall;
        }

        /// <summary>Takes a near sample of what may yet be a post.</summary>
        private void FollowRun(float excess, bool isWall)
        {
            bool isFirst = _edges.NearSamples == 1;
            _wallSamples = (isFirst ? 0 : _wallSamples) + (isWall ? 1 : 0);
            if (isFirst || excess < _nearest)
            {
                _secondNearest = isFirst ? _cellMm : _nearest;
                _nearest = excess;
                _correctionAtNearest = _pose.Offset - _pose.RolledOffset;
            }
            else if (excess < _secondNearest)
            {
                _secondNearest = excess;
            }
        }

        /// <summary>Without posts, the wall beyond the next lane may be all there is. Robots can mask one further off.</summary>
        private void UseFarWall(int mm, float excess, float change, float lagMm)
        {
            if (FloatMath.Abs(change) < FarWallShare * mm && FloatMath.Abs(excess) < _robotMm * WallShare)
            {
                _pose.CorrectOffset(-_sign * excess, _aheadMm - lagMm, FarWallShare * FarWallShare * mm * mm);
            }
        }

        private void Pass(Edge edge)
        {
            // A robot that passes an edge is moving, whatever is ahead of it.
            _slip.Restart();
            PoseEstimator pose = _pose;
            float leftMm = _sign * _halfWidthMm;
            float sinceMm = pose.RolledAlong - (pose.RolledHeading * leftMm) - _edges.Place;
            float expected = edge == Edge.Post ? 0 : edge == Edge.WallEnd ? _reachMm : -_reachMm;
            float innovation = expected - (pose.Along + _aheadMm - (pose.Heading * leftMm) + (_cellMm / 2) - sinceMm);
            while (innovation * innovation > _cellMm * _cellMm / 4)
            {
                innovation -= innovation > 0 ? _cellMm : -_cellMm;
            }

            // The nearest reading of a post has most of the cone on it. One that reads much longer than a wall may be a robot.
            float excess = _nearest + (_sign * (pose.Offset - pose.RolledOffset - _correctionAtNearest)) - _postBiasMm;
            if (_wallSamples == 0 && excess > (_robotMm + _postBiasMm) / 2)
            {
                return;
            }

            // More samples must bear out a landmark that would move the pose far, or would end a long stretch without any.
            // Otherwise three glitches in a corridor could make the robot sure of a wrong count.
            float beyondMm = FloatMath.Abs(innovation) - GateMm - (_edges.SpanMm / 2);
            if ((beyondMm > 0 || pose.AlongSigma > AdriftMm) && (_edges.Support < EdgeDetector.SureSamples || _edges.NearSamples < 2
                || (_wallSamples < WallSamples && beyondMm > 2 * pose.AlongSigma) || !pose.AdmitAlongError(innovation)))
            {
                return;
            }

            pose.CorrectAlong(innovation, leftMm, EdgeVariance + (_edges.SpanMm * _edges.SpanMm / 6));
            if (edge == Edge.WallStart)
            {
                return;
            }

            _edges.Dismiss();
            if (_wallSamples == 0)
            {
                // The longer a post reads, the less it says. A short reading that no other bears out may be a glitch.
                bool isLone = excess < -SteadyMm && _secondNearest - _nearest > SteadyMm;
                float doubtMm = (_postBiasMm / 2) + (excess > 0 || isLone ? FloatMath.Abs(excess) / 2 : 0);
                pose.CorrectOffset(-_sign * excess, _aheadMm - sinceMm, PostVariance + (doubtMm * doubtMm));
            }
        }
    }
}
