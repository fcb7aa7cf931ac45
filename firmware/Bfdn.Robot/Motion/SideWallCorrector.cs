namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Corrects the pose from one side sensor. A wall gives the offset. The place where a wall or a post starts or ends
    /// gives the distance along, which would otherwise drift down a long corridor.
    /// </summary>
    internal sealed class SideWallCorrector
    {
        // A reading further than this from where the wall should be is something else: a gap, a robot, a glitch.
        private const float WallGateMm = 35;
        private const float EdgeGateMm = 25;
        private const float PostGateMm = 25;
        private const float RobotMm = 15;

        // A cone that is only partly on a post or a wall's end reads long, never short. So a reading this short always counts.
        private const float ShortMm = 6;
        private const float ShortGateMm = 50;

        // By about this much the best reading of a bare post is long.
        private const float PostBiasMm = 4;
        private const float SteadyMm = 12;
        private const float WallVariance = 25;
        private const float PostVariance = 25;
        private const float EdgeVariance = 25;

        private const float NoEdge = 1000;

        // A robot that has run on this far past the centre is coming to the next boundary.
        private const float RunOnMm = 25;

        private readonly Calibration _calibration;
        private readonly PoseEstimator _pose;
        private readonly float _wallReading;
        private readonly float _boundaryMm;
        private readonly int _sign;
        private readonly EdgeDetector _edges = new EdgeDetector();
        private bool _hasSample;
        private float _lastExcess;
        private float _nearest;
        private bool _sawWall;
        private float _startedAt = NoEdge;
        private float _endedAt = NoEdge;
        private bool _gapAtStart;
        private bool _gapAtEnd;

        public SideWallCorrector(int sensor, Calibration calibration, PoseEstimator pose)
        {
            _calibration = calibration;
            _pose = pose;
            _wallReading = calibration.WallReading(sensor);
            _boundaryMm = calibration.WallMm + (2 * calibration.BeamMm);
            _sign = sensor == Sensor.Left ? 1 : -1;
        }

        /// <summary>If set, the corrector of the other side. An edge that both see shows the heading, even among bare posts.</summary>
        public SideWallCorrector? Opposite { get; set; }

        /// <summary>Whether this side is known to be open in the cell where a move starts, and in the one where it ends.</summary>
        public void SetGaps(bool atStart, bool atEnd)
        {
            _gapAtStart = atStart;
            _gapAtEnd = atEnd;
        }

        public void Restart()
        {
            _hasSample = false;
            _edges.Restart();
            BeginCell();
        }

        /// <summary>The robot drives on into the next cell, so the samples so far can still be part of an edge.</summary>
        public void BeginCell()
        {
            _nearest = PostGateMm;
            _startedAt = _endedAt = NoEdge;
            _sawWall = false;
        }

        /// <summary>Takes a reading that was made <paramref name="lagMm"/> back along the way.</summary>
        public void See(int mm, float lagMm)
        {
            float ahead = _calibration.SideAheadMm;
            float excess = (mm * FloatMath.Cos(_pose.Heading)) - _wallReading + (_sign * (_pose.Offset + (ahead * _pose.Heading)));

            // Where the beam meets the line of the walls, from the boundary that this move crosses.
            float beam = _pose.Along - lagMm + ahead - (_sign * _pose.Heading * _wallReading) + (_calibration.CellMm / 2);
            bool inGap = beam < 0 ? _gapAtStart : _gapAtEnd;
            if (_pose.Along > RunOnMm)
            {
                beam -= _calibration.CellMm;
            }

            // Only a wall's end, met sooner or later than expected, can be as near as a wall here. Anything else is a robot.
            inGap = inGap && FloatMath.Abs(beam) > _boundaryMm;
            if (inGap && excess > RobotMm)
            {
                excess = _calibration.CellMm;
            }

            // Across a gap nothing contradicts a wild sample, so one counts only if it agrees with the one before.
            // Near a boundary the cone can be half on a wall's end.
            bool steady = _hasSample && !inGap && FloatMath.Abs(excess - _lastExcess) < SteadyMm;
            float mean = (excess + _lastExcess) / 2;
            _lastExcess = excess;
            _hasSample = true;
            if (steady && excess > -ShortGateMm && (mean < -ShortMm || (excess < WallGateMm && FloatMath.Abs(beam) > _boundaryMm)))
            {
                _pose.CorrectOffset(-_sign * excess, ahead, WallVariance);
                _sawWall = true;
            }
            else if (steady && mean < _nearest && mean >= -ShortMm)
            {
                _nearest = mean;
            }

            // Edges are placed by odometry alone. Otherwise an error that another sensor corrects meanwhile would be corrected twice.
            if (_edges.See(beam - _pose.AlongCorrection, excess))
            {
                PassEdge(_edges.IsEnd, _edges.Place);
            }
        }

        private void PassEdge(bool ended, float place)
        {
            float reach = (_calibration.WallMm / 2) + _calibration.BeamMm;
            float innovation = (ended ? reach : -reach) - (place + _pose.AlongCorrection);
            if (!_pose.CouldBeOut(FloatMath.Abs(innovation) - EdgeGateMm))
            {
                return;
            }

            float variance = EdgeVariance + (_edges.SpanMm * _edges.SpanMm / 4);
            _pose.CorrectAlong(innovation, variance);
            if (Opposite != null)
            {
                CompareEdges(place, ended ? Opposite._endedAt : Opposite._startedAt, variance);
                _endedAt = ended ? place : _endedAt;
                _startedAt = ended ? _startedAt : place;
            }

            if (ended && !_sawWall && _nearest < PostGateMm)
            {
                // A bare post. Its nearest reading is the one with most of the cone on it, and the longer that is the less it says.
                float excess = _nearest - PostBiasMm;
                _pose.CorrectOffset(-_sign * excess, 0, PostVariance + (excess > 0 ? excess * excess : 0));
            }
        }

        /// <summary>A robot that faces to the left sees an edge later on its left than on its right.</summary>
        private void CompareEdges(float place, float oppositeAt, float variance)
        {
            if (oppositeAt != NoEdge)
            {
                float width = _calibration.CellMm - _calibration.WallMm;
                float laterMm = (_sign * (place - oppositeAt)) - (_pose.Heading * (width - (2 * _wallReading)));
                _pose.CorrectHeading(laterMm / width, 2 * variance / (width * width));
            }
        }
    }
}
