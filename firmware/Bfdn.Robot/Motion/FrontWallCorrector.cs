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

        private readonly Calibration _calibration;
        private readonly PoseEstimator _pose;
        private int _obstacleSamples;
        private float _lastExcess;

        public FrontWallCorrector(Calibration calibration, PoseEstimator pose)
        {
            _calibration = calibration;
            _pose = pose;
        }

        public bool IsBlocked => _obstacleSamples > 0;

        public void Restart() => _obstacleSamples = 0;

        /// <summary>Takes a reading that was made <paramref name="lagMm"/> back along the way.</summary>
        public void See(int mm, float lagMm)
        {
            float range = mm - lagMm;
            float excess = range - _calibration.FrontWallMm + _pose.Along;
            bool wall = _pose.CouldBeOut(FloatMath.Abs(excess) - WallGateMm);
            if (wall && mm < TrustedMm && FloatMath.Abs(excess - _lastExcess) < SteadyMm)
            {
                _pose.CorrectAlong(-excess, WallVariance);
            }

            _lastExcess = excess;
            float clearance = range - _calibration.FrontWallMm + ((_calibration.CellMm - _calibration.WallMm) / 2) - _calibration.RadiusMm;
            if (!wall && excess < 0 && clearance < StoppingMm)
            {
                _obstacleSamples += _obstacleSamples < MaxObstacleSamples ? 1 : 0;
            }
            else if (_obstacleSamples > 0)
            {
                _obstacleSamples--;
            }
        }
    }
}
