using Bfdn.Protocol;

namespace Bfdn.Robot.Motion
{
    /// <summary>Reads the distance sensors, and hands each sample to the parts that correct the pose and that decide on walls.</summary>
    internal sealed class Perception
    {
        public readonly SideWallCorrector Left;
        public readonly SideWallCorrector Right;
        public readonly FrontWallCorrector Front;
        public readonly WallDetector StandingWalls;
        public readonly MovingWallDetector MovingWalls;
        public readonly SlipDetector Slip;

        /// <summary>The walls of the cell ahead are to be read on the way in.</summary>
        public bool ReadsOnTheMove;

        /// <summary>A sensor has given no sample for too long.</summary>
        public bool HasLostSensor;

        private const int SensorTimeoutMs = 300;

        // A sample is about this old when it is read: half its exposure, and half the time between samples.
        private const float SampleAgeMs = 32;

        // At a larger angle a side beam is too far from where the small-angle model has it.
        private const float CrookedRadians = 0.35f;

        // Samples of side walls go to the filter as one mean for this many steps, which costs less and says as much.
        private const int BatchSteps = 3;
        private const float WallVariance = 12;

        // The share of a corridor's misfit that each pair of samples moves the sensors' readings of a wall by.
        private const float WidthGain = 0.04f;

        // After a larger correction, the samples so far may have been of another cell's walls.
        private const float JumpMm = 20;

        private readonly IChassis _chassis;
        private readonly PoseEstimator _pose;
        private readonly short[] _trace;
        private readonly float _sideAheadMm;
        private readonly int[] _silentMs = new int[Sensor.Count];
        private float _lastRolledAlong;
        private float _lastRolledHeading;
        private float _innovationSum;
        private int _innovations;
        private int _batchSteps;

        public Perception(IChassis chassis, Calibration calibration, PoseEstimator pose, short[] trace)
        {
            _trace = trace;
            _chassis = chassis;
            _pose = pose;
            _sideAheadMm = calibration.SideAheadMm;
            Slip = new SlipDetector(calibration, pose);
            Left = new SideWallCorrector(Sensor.Left, calibration, pose, Slip);
            Right = new SideWallCorrector(Sensor.Right, calibration, pose, Slip);
            Front = new FrontWallCorrector(calibration, pose);
            StandingWalls = new WallDetector(calibration);
            MovingWalls = new MovingWallDetector(calibration, pose);
        }

        public void SetGaps(KnownGaps gaps)
        {
            Front.FacesGap = (gaps & KnownGaps.Ahead) != 0;
            Left.SetGaps((gaps & KnownGaps.LeftAtStart) != 0, (gaps & KnownGaps.Left) != 0);
            Right.SetGaps((gaps & KnownGaps.RightAtStart) != 0, (gaps & KnownGaps.Right) != 0);
        }

        /// <summary>Forgets what a phase has seen. Only an edge may be found by the samples of a drive and the look after it.</summary>
        public void Begin(MotionPhase phase)
        {
            _silentMs[Sensor.Left] = _silentMs[Sensor.Front] = _silentMs[Sensor.Right] = 0;
            _innovationSum = _innovations = _batchSteps = 0;
            _lastRolledAlong = _pose.RolledAlong;
            _lastRolledHeading = _pose.RolledHeading;
            StandingWalls.Restart();
            MovingWalls.Restart();
            Front.Restart();
            Slip.Restart();
            if (phase == MotionPhase.Spin || phase == MotionPhase.Arc || phase == MotionPhase.Reverse)
            {
                Left.Restart();
                Right.Restart();
            }
        }

        /// <summary>Reads every sensor. Returns false at the first whose bus fails, since each try can block for a second.</summary>
        /// <param name="phase">One in which the sensors are read.</param>
        /// <param name="elapsedMs">Since the last step.</param>
        /// <param name="spareMm">The further room that the robot needs to stop, above cruising speed.</param>
        public bool Sense(MotionPhase phase, int elapsedMs, float spareMm)
        {
            PoseEstimator pose = _pose;
            float along = pose.Along;
            float lag = elapsedMs > 0 ? SampleAgeMs / elapsedMs : 0;
            float lagMm = lag * (pose.RolledAlong - _lastRolledAlong);
            float lagRadians = lag * (pose.RolledHeading - _lastRolledHeading);
            _lastRolledAlong = pose.RolledAlong;
            _lastRolledHeading = pose.RolledHeading;
            bool usesSides = phase != MotionPhase.Reverse && pose.Heading * pose.Heading < CrookedRadians * CrookedRadians;
            int walls = 0;
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                int mm = _chassis.ReadRange(sensor);
                _trace[sensor] = (short)mm;
                if (mm < 0)
                {
                    HasLostSensor |= (_silentMs[sensor] += elapsedMs) > SensorTimeoutMs;
                    if (mm == Sensor.BusError)
                    {
                        return false;
                    }

                    continue;
                }

                if (phase >= MotionPhase.Look)
                {
                    StandingWalls.See(sensor, mm);
                }
                else if (ReadsOnTheMove && phase == MotionPhase.Drive)
                {
                    MovingWalls.See(sensor, mm, lagMm);
                }

                if (sensor == Sensor.Front)
                {
                    Front.See(mm, lagMm, spareMm);
                    Slip.See(mm, elapsedMs + _silentMs[sensor], Front.FacesGap);
                }
                else if (usesSides && (sensor == Sensor.Left ? Left : Right).See(mm, lagMm, lagRadians))
                {
                    _innovationSum += sensor == Sensor.Left ? -Left.Excess : Right.Excess;
                    walls++;
                }

                _silentMs[sensor] = 0;
            }

            if (walls + _innovations > 0)
            {
                UseSideWalls(walls, lagMm);
            }

            along -= pose.Along;
            if (along * along > JumpMm * JumpMm)
            {
                StandingWalls.Restart();
                MovingWalls.Restart();
            }

            return true;
        }

        private void UseSideWalls(int walls, float lagMm)
        {
            if (walls == 2)
            {
                // What both sensors read too long is their own error, and would pull the robot aside where only one sees a wall.
                float misfitMm = WidthGain * (Left.Excess + Right.Excess) / 2;
                Left.WallReading += misfitMm;
                Right.WallReading += misfitMm;
            }

            // The sum is kept free of the filter's corrections, or one that a post makes meanwhile would be made twice.
            float correctionMm = _pose.Offset - _pose.RolledOffset;
            _innovationSum += walls * correctionMm;
            int count = _innovations += walls;
            if (++_batchSteps >= BatchSteps)
            {
                _pose.CorrectByWall((_innovationSum / count) - correctionMm, _sideAheadMm - (2 * lagMm), WallVariance / count);
                _innovationSum = _innovations = _batchSteps = 0;
            }
        }
    }
}
