namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// Reads the walls of a cell twice while the robot drives into it. In each reading, samples vote until wall or gap leads by
    /// a margin. The two share no sample and are taken at different places. If they differ, the robot must stop and look.
    /// </summary>
    internal sealed class MovingWallDetector
    {
        private const int Margin = 3;
        private const int AllSensors = (1 << Sensor.Count) - 1;
        private const int Sides = (1 << Sensor.Left) | (1 << Sensor.Right);

        // A side beam counts from this far beyond the post at the cell's entrance, which allows for an error in the pose.
        private const float PastPostMm = 8;

        // From further away than this share of a cell, the front sensor's cone takes in the side walls. They can pass for
        // a wall ahead, but never for a gap.
        private const float FrontFromCells = 0.75f;

        // At a larger angle a beam can clip a post.
        private const float CrookedRadians = 0.17f;

        private readonly PoseEstimator _pose;
        private readonly float[] _fromMm = new float[Sensor.Count];
        private readonly float[] _limitMm = new float[Sensor.Count];
        private readonly int[] _lead = new int[Sensor.Count];

        // One bit for each sensor.
        private int _readOnce;
        private int _readTwice;
        private int _walls;
        private int _differed;

        public MovingWallDetector(Calibration calibration, PoseEstimator pose)
        {
            _pose = pose;
            float side = ((calibration.WallMm - calibration.CellMm) / 2) + calibration.BeamMm + PastPostMm - calibration.SideAheadMm;
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                _fromMm[sensor] = sensor == Sensor.Front ? -FrontFromCells * calibration.CellMm : side;
                _limitMm[sensor] = calibration.WallLimit(sensor);
            }
        }

        public bool IsDecided => _readTwice == AllSensors && _differed == 0;

        /// <summary>Bit 1 left, bit 2 ahead, bit 3 right.</summary>
        public int Walls => _walls << 1;

        /// <summary>So far the way ahead has been read as open.</summary>
        public bool SeesWayAhead => (_readOnce & ~_walls & (1 << Sensor.Front)) != 0;

        /// <summary>A side has been read as open, or is one sample from it.</summary>
        public bool SeesSideGap => (_readOnce & ~_walls & Sides) != 0 || _lead[Sensor.Left] <= 1 - Margin
            || _lead[Sensor.Right] <= 1 - Margin;

        public void Restart()
        {
            _lead[Sensor.Left] = _lead[Sensor.Front] = _lead[Sensor.Right] = 0;
            _readOnce = _readTwice = _walls = _differed = 0;
        }

        /// <summary>Takes a reading that was made <paramref name="lagMm"/> back along the way.</summary>
        public void See(int sensor, int mm, float lagMm)
        {
            int bit = 1 << sensor;
            if ((_readTwice & bit) != 0)
            {
                return;
            }

            float along = _pose.Along - lagMm;

            // The second reading waits until the beam is in this cell even if the pose is out by all that it may be.
            float fromMm = (_readOnce & bit & Sides) == 0 ? _fromMm[sensor] : _fromMm[sensor] + (3 * _pose.AlongSigma);
            bool isWall = mm + (sensor == Sensor.Front ? along : 0) < _limitMm[sensor];
            if ((along < fromMm && (isWall || sensor != Sensor.Front))
                || _pose.Heading * _pose.Heading > CrookedRadians * CrookedRadians)
            {
                return;
            }

            int lead = _lead[sensor] + (isWall ? 1 : -1);
            if (lead == Margin || lead == -Margin)
            {
                int wall = lead > 0 ? bit : 0;
                _differed |= _readOnce & bit & (_walls ^ wall);
                _readTwice |= _readOnce & bit;
                _readOnce |= bit;
                _walls |= wall;
                lead = 0;
            }

            _lead[sensor] = lead;
        }
    }
}
