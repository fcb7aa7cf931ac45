namespace Bfdn.Robot.Motion
{
    /// <summary>Corrects the pose from the wall ahead, and tells that wall from something in the way.</summary>
    internal sealed class FrontWallCorrector
    {
        private const float WallGateMm = 25;

        // Two samples in a row must agree this well, so that a wild one moves nothing.
        private const float SteadyMm = 12;

        private const float WallVariance = 36;

        // Beyond this range the sensor's cone also takes in posts and side walls, so a reading does not correct the pose.
        private const float TrustedMm = 140;

        // Room to stop from cruising speed through a sample's delay and a 100 ms pause.
        private const float StoppingMm = 50;

        // Clear samples needed to drive on after a steady obstacle, so that one dropout does not.
        private const int MaxObstacleSamples = 5;

        // The lead that samples of a wall on the cell's own boundary need. A robot that crosses there is gone sooner.
        private const int WallSamples = 15;

        private readonly Calibration _calibration;
        private readonly PoseEstimator _pose;
        private readonly float _stoppingRange;
        private int _obstacleSamples;
        private int _wallSamples;
        private float _lastExcess;

        public FrontWallCorrector(Calibration calibration, PoseEstimator pose)
        {
            _calibration = calibration;
            _pose = pose;
            _stoppingRange = calibration.FrontWallMm - calibration.ClearanceMm + StoppingMm;
        }

        /// <summary>The cell ahead is known to be open on its far side, so what looks like its wall may be a robot.</summary>
        public bool FacesGap { get; set; }

        public bool IsBlocked => _obstacleSamples > 0;

        /// <summary>What blocks the way stands on the boundary of the cell that the robot is leaving, where a wall would.</summary>
        public bool IsWallInTheWay => _wallSamples >= WallSamples;

        public void Restart() => _obstacleSamples = _wallSamples = 0;

        /// <param name="mm">The reading.</param>
        /// <param name="lagMm">How far back along the way it was made.</param>
        /// <param name="spareMm">The further room that it needs to stop, above cruising speed.</param>
        public void See(int mm, float lagMm, float spareMm)
        {
            float range = mm - lagMm;
            float excess = range - _calibration.FrontWallMm + _pose.Along;
            bool wall = _pose.CouldBeOut(FloatMath.Abs(excess) - WallGateMm);
            if (wall && !FacesGap && mm < TrustedMm && FloatMath.Abs(excess - _lastExcess) < SteadyMm)
            {
                _pose.CorrectAlong(-excess, WallVariance);
            }

            _lastExcess = excess;
            if (!wall && excess < 0 && range < _stoppingRange + spareMm)
            {
                _obstacleSamples += _obstacleSamples < MaxObstacleSamples ? 1 : 0;
            }
            else if (_obstacleSamples > 0)
            {
                _obstacleSamples--;
            }

            if (_obstacleSamples > 0 && FloatMath.Abs(excess + _calibration.CellMm) < WallGateMm)
            {
                _wallSamples++;
            }
            else if (_wallSamples > 0)
            {
                _wallSamples--;
            }
        }
    }
}
