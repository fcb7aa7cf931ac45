namespace Bfdn.Robot.Motion
{
    /// <summary>
    /// The speeds to set, in mm/s. They fall with the distance left and with the time that a step takes. So if the runtime blocks
    /// at any point, the motor watchdog stops the robot less than its clearance beyond where it meant to stop.
    /// </summary>
    internal sealed class SpeedProfile
    {
        private const float CreepMmPerS = 25;
        private const float DriveApproachPerS = 2.6f;
        private const float SpinApproachPerS = 4;

        // A robot that drives on does not creep up to its mark. It brakes ahead of it, by the way that it will still roll.
        private const float ArrivalMmPerS = 40;
        private const float BriskApproachPerS = 2.7f;
        private const float StartMmPerS = 60;
        private const float BriskSpinPerS = 8.5f;
        private const float MmPerS2 = 2200;
        private const float SpinMmPerS2 = 3500;

        // The six samples that a wall needs must fit into half a cell. A robot that reads none needs only two on each post.
        private const float ReadingMmPerStep = 13;
        private const float PassingMmPerStep = 16;

        // The rest of the motors' speed is kept for steering, and for a weak battery.
        private const float ShareOfTopSpeed = 0.8f;

        // In an arc the outer wheel may use this share, and half of it is for going forward.
        private const float ArcShareOfTopSpeed = 0.85f;
        private const float ArcBackMmPerS = 50;
        private const float MostArcPerS = 5;
        private const float ArcEasingPerMmS = 0.16f;
        private const float ArcCells = 0.22f;

        private readonly Calibration _calibration;
        private readonly StepTimer _timer;
        private readonly float _driveOnMmPerS;
        private readonly float _outerWheelMmPerS;
        private readonly float _arcMmPerS;
        private readonly float _arcPerS;

        public SpeedProfile(Calibration calibration, StepTimer timer)
        {
            _calibration = calibration;
            _timer = timer;
            _driveOnMmPerS = FloatMath.Min(calibration.DriveOnMmPerS, ShareOfTopSpeed * calibration.TopSpeedMmPerS);
            _outerWheelMmPerS = ArcShareOfTopSpeed * calibration.TopSpeedMmPerS;
            _arcMmPerS = FloatMath.Min(_driveOnMmPerS, _outerWheelMmPerS / 2);
            _arcPerS = FloatMath.Min(MostArcPerS, 1.2f * _outerWheelMmPerS / calibration.TrackMm);
            float roomMm = FloatMath.Min(ArcCells * calibration.CellMm, 1.5f * calibration.ClearanceMm);
            ArcMm = FloatMath.Min(roomMm, _arcMmPerS * FloatMath.QuarterTurn / _arcPerS);
        }

        /// <summary>How far before the centre of a cell an arc begins to bend.</summary>
        public float ArcMm { get; }

        /// <summary>An arc's rate of turn for each radian that is left of it.</summary>
        /// <param name="radiusMm">The offset that is left for each radian. A tight arc is nearly a spin, and may be as quick.</param>
        public float ArcPerS(float radiusMm) =>
            _timer.GainScale * FloatMath.Max(_arcPerS, BriskSpinPerS - (FloatMath.Abs(radiusMm) * ArcEasingPerMmS));

        public float ArcSpeed(float wanted, float last) =>
            FloatMath.Max(-ArcBackMmPerS, FloatMath.Min(FloatMath.Min(wanted, _arcMmPerS * _timer.GainScale), last + (MmPerS2 * StepS)));

        /// <summary>How much faster than <paramref name="speed"/> the outer wheel runs.</summary>
        public float ArcTurn(float wanted, float speed, float last) => FloatMath.Min(
            FloatMath.Min(wanted + CreepMmPerS, FloatMath.Min(_driveOnMmPerS, _outerWheelMmPerS - speed)),
            FloatMath.Max(last, StartMmPerS) + (SpinMmPerS2 * StepS));

        private float StepS => (_timer.MeanMs + 1) / 1000;

        /// <summary>For a robot that stops in every cell, or backs up.</summary>
        public float Drive(float remainingMm) => Approach(DriveApproachPerS * remainingMm);

        /// <summary>The speed of each tyre, for a robot that stops in every cell.</summary>
        public float Spin(float radians) => Approach(SpinApproachPerS * radians * _calibration.TrackMm / 2);

        /// <param name="remainingMm">To where it must be able to stop.</param>
        /// <param name="last">The speed that was set in the last step.</param>
        /// <param name="readsWalls">The walls of the cell ahead have to be read on the way in.</param>
        public float DriveOn(float remainingMm, float last, bool readsWalls) =>
            Ramp(ArrivalMmPerS + (BriskApproachPerS * remainingMm), last, MmPerS2, readsWalls ? ReadingMmPerStep : PassingMmPerStep);

        public float SpinBriskly(float radians, float last) =>
            Ramp(CreepMmPerS + (BriskSpinPerS * radians * _calibration.TrackMm / 2), last, SpinMmPerS2, PassingMmPerStep);

        private float Approach(float spareMmPerS) => FloatMath.Min(
            FloatMath.Min(_calibration.CruiseMmPerS, _timer.SpeedLimitMmPerS), _timer.GainScale * (CreepMmPerS + spareMmPerS));

        private float Ramp(float wanted, float last, float mmPerS2, float mmPerStep)
        {
            float stepS = StepS;
            float speed = wanted * _timer.GainScale;
            float most = (last > StartMmPerS ? last : StartMmPerS) + (mmPerS2 * stepS);
            speed = speed < most ? speed : most;
            speed = speed < _driveOnMmPerS ? speed : _driveOnMmPerS;
            return speed * stepS < mmPerStep ? speed : mmPerStep / stepS;
        }
    }
}
