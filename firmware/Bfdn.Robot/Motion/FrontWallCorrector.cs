namespace Bfdn.Robot.Motion
{
    /// <summary>Corrects the pose from the wall ahead, and tells that wall from something in the way.</summary>
    internal sealed class FrontWallCorrector
    {
        /// <summary>The cell ahead is known to be open on its far side, so what looks like its wall may be a robot.</summary>
        public bool FacesGap;

        public bool IsBlocked;

        // Within this and so many sigmas of where the wall should be, a reading is of the wall. So is one half a cell out.
        private const float GateMm = 25;
        private const float GateSigmas = 2.5f;
        private const float MostCells = 0.55f;

        // Two samples in a row must agree this well, so that a wild one moves nothing. Each pair is one measurement.
        private const float SteadyMm = 12;
        private const float PairVariance = 25;

        // The noise of a reading grows with its range.
        private const float RangeVariance = 0.002f;

        // Room to stop from cruising speed through a sample's delay and a 100 ms pause.
        private const float StoppingMm = 50;

        // Clear samples needed to drive on after a steady obstacle, so that one dropout does not.
        private const int MaxObstacleSamples = 5;

        // The lead that samples of a wall on the cell's own boundary need. A robot that crosses there is gone sooner.
        private const int WallSamples = 15;

        private readonly PoseEstimator _pose;
        private readonly float _cellMm;
        private readonly float _wallReading;
        private readonly float _stoppingRange;

        // Further off, the cone also takes in posts and side walls. A wall half a cell out is within this before it is reported.
        private readonly float _trustedRange;
        private int _obstacleSamples;
        private int _wallSamples;
        private float _lastExcess = Sensor.NoTarget;

        public FrontWallCorrector(Calibration calibration, PoseEstimator pose)
        {
            _pose = pose;
            _cellMm = calibration.CellMm;
            _wallReading = calibration.FrontWallMm;
            _stoppingRange = _wallReading - calibration.ClearanceMm + StoppingMm;
            _trustedRange = _wallReading + calibration.ClearanceMm + (0.65f * _cellMm);
        }

        /// <summary>What blocks the way stands on the boundary of the cell that the robot is leaving, where a wall would.</summary>
        public bool IsWallInTheWay => _wallSamples >= WallSamples;

        public void Restart()
        {
            _obstacleSamples = _wallSamples = 0;
            IsBlocked = false;
        }

        /// <param name="mm">The reading.</param>
        /// <param name="lagMm">How far back along the way it was made.</param>
        /// <param name="spareMm">The further room that it needs to stop, above cruising speed.</param>
        public void See(int mm, float lagMm, float spareMm)
        {
            float range = mm - lagMm;
            float excess = range - _wallReading + _pose.Along;
            if (!FacesGap && mm < _trustedRange)
            {
                Correct(mm, excess);
            }
            else
            {
                _lastExcess = Sensor.NoTarget;
            }

            if (excess < -GateMm && range < _stoppingRange + spareMm)
            {
                _obstacleSamples += _obstacleSamples < MaxObstacleSamples ? 1 : 0;
            }
            else if (_obstacleSamples + _wallSamples == 0)
            {
                return;
            }
            else if (_obstacleSamples > 0)
            {
                _obstacleSamples--;
            }

            IsBlocked = _obstacleSamples > 0;
            if (_obstacleSamples > 0 && FloatMath.Abs(excess + _cellMm) < GateMm)
            {
                _wallSamples++;
            }
            else if (_wallSamples > 0)
            {
                _wallSamples--;
            }
        }

        private void Correct(int mm, float excess)
        {
            float change = (excess - _lastExcess) / _pose.NoiseLevel;
            float mean = (excess + _lastExcess) / 2;
            _lastExcess = excess;
            if (change * change < SteadyMm * SteadyMm
                && FloatMath.Abs(mean) < FloatMath.Min(GateMm + (GateSigmas * _pose.AlongSigma), MostCells * _cellMm))
            {
                _pose.CorrectAlong(-mean, 0, PairVariance + (RangeVariance * mm * mm));
                _lastExcess = Sensor.NoTarget;
            }
        }
    }
}
