namespace Bfdn.Robot.Motion
{
    /// <summary>Corrects the pose from the wall ahead, and tells that wall from something in the way.</summary>
    internal sealed class FrontWatch
    {
        private const float WallGateMm = 25;

        // Two samples in a row must agree this well, so that a wild one moves nothing.
        private const float SteadyMm = 12;

        private const float WallVariance = 36;

        // Further off, the cone also takes in posts and side walls.
        private const float TrustedMm = 140;

        // Room to stop from cruising speed through a sample's delay and a 100 ms pause.
        private const float StoppingMm = 50;

        // Clear samples needed to drive on after a steady obstacle, so that one dropout does not.
        private const int MaxSuspicion = 5;

        private readonly Calibration _sizes;
        private readonly Pose _pose;
        private int _suspicion;
        private float _lastExcess;

        public FrontWatch(Calibration sizes, Pose pose)
        {
            _sizes = sizes;
            _pose = pose;
        }

        public bool IsBlocked => _suspicion > 0;

        public void Restart() => _suspicion = 0;

        /// <summary>Takes a reading that was made <paramref name="lagMm"/> back along the way.</summary>
        public void See(int mm, float lagMm)
        {
            float range = mm - lagMm;
            float excess = range - _sizes.FrontWallMm + _pose.Along;
            bool wall = _pose.CouldBeOut(Scalar.Abs(excess) - WallGateMm);
            if (wall && mm < TrustedMm && Scalar.Abs(excess - _lastExcess) < SteadyMm)
            {
                _pose.CorrectAlong(-excess, WallVariance);
            }

            _lastExcess = excess;
            float clearance = range - _sizes.FrontWallMm + ((_sizes.CellMm - _sizes.WallMm) / 2) - _sizes.RadiusMm;
            if (!wall && excess < 0 && clearance < StoppingMm)
            {
                _suspicion += _suspicion < MaxSuspicion ? 1 : 0;
            }
            else if (_suspicion > 0)
            {
                _suspicion--;
            }
        }
    }
}
