namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Notices wheels that turn while the distance ahead stands still. It compares means over short blocks of time, since at a
    /// low speed one sample differs from the next by less than its noise. Side walls look the same whether or not the robot moves.
    /// </summary>
    internal sealed class SlipDetector
    {
        // Further off, or at a larger angle, the floor and the side walls are in the cone. They too stay at one distance.
        private const float ClearMm = 200;
        private const float ClearCells = 1.35f;
        private const float CrookedRadians = 0.1f;

        private const int BlockMs = 90;

        // A glitch spoils two samples, since each must agree with the one before.
        private const int MostSkipped = 2;

        // A mean stands still within the first of these, and the wheels must roll the second. Both grow with the range.
        private const float StillMm = 6;
        private const float RolledMm = 25;
        private const float StillShare = 0.04f;
        private const float RolledShare = 0.07f;

        // The wheels must roll this share more, divided by the samples of a block, since a mean of few is noisier.
        private const float NoiseShare = 0.15f;
        private const int StillBlocks = 2;

        // Nearer than any robot is followed.
        private readonly float _contactRange;
        private readonly float _clearRange;
        private readonly PoseEstimator _pose;
        private int _lastMm;
        private int _skipped;
        private float _rangeSum;
        private float _rolledSum;
        private int _samples;
        private int _ms;

        // Since the range began to stand still: its extremes, the way rolled then, and the blocks after the first, or -1.
        private float _least;
        private float _most;
        private float _rolled;
        private int _blocks = -1;

        public SlipDetector(Calibration calibration, PoseEstimator pose)
        {
            _pose = pose;
            _clearRange = FloatMath.Min(ClearMm, ClearCells * calibration.CellMm);
            _contactRange = calibration.FrontWallMm - (calibration.ClearanceMm / 2);
        }

        public bool IsSlipping { get; private set; }

        public void Restart()
        {
            _rangeSum = _rolledSum = _samples = _ms = 0;
            _blocks = -1;
            IsSlipping = false;
        }

        /// <param name="mm">A reading of the front sensor.</param>
        /// <param name="elapsedMs">Since the last sample.</param>
        /// <param name="facesGap">What it sees may be a robot that drives ahead at the same speed.</param>
        public void See(int mm, int elapsedMs, bool facesGap)
        {
            int change = mm - _lastMm;
            _lastMm = mm;
            bool isClear = !facesGap && _pose.Heading * _pose.Heading < CrookedRadians * CrookedRadians;
            if (mm > (isClear ? _clearRange : _contactRange) || FloatMath.Abs(change) > 1.5f * (StillMm + (StillShare * mm)))
            {
                if (++_skipped == MostSkipped + 1)
                {
                    Restart();
                }

                return;
            }

            _skipped = 0;
            _rangeSum += mm;
            _rolledSum += _pose.RolledAlong;
            _samples++;
            _ms += elapsedMs;
            if (_ms < BlockMs)
            {
                return;
            }

            float range = _rangeSum / _samples;
            float rolled = _rolledSum / _samples;
            float share = RolledShare + (NoiseShare / _samples);
            _rangeSum = _rolledSum = _samples = _ms = 0;
            _least = FloatMath.Min(_least, range);
            _most = FloatMath.Max(_most, range);
            if (_blocks < 0 || _most - _least > StillMm + (StillShare * range))
            {
                _least = _most = range;
                _rolled = rolled;
                _blocks = 0;
            }
            else
            {
                float neededMm = (RolledMm + (share * range)) * _pose.NoiseLevel;
                IsSlipping = ++_blocks >= StillBlocks && FloatMath.Abs(rolled - _rolled) > neededMm;
            }
        }
    }
}
