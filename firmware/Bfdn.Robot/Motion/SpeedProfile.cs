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
        private const float ArrivalMmPerS = 60;
        private const float BriskSpinPerS = 5;
        private const float MmPerS2 = 1500;
        private const float SpinMmPerS2 = 2500;

        // It steers by the ends of walls, and slows down by itself where there are only posts.
        private const float DriveOnMmPerStep = 13;

        // The rest of the motors' speed is kept for steering, and for a weak battery.
        private const float ShareOfTopSpeed = 0.7f;

        private readonly Calibration _calibration;
        private readonly StepTimer _timer;
        private readonly float _driveOnMmPerS;

        public SpeedProfile(Calibration calibration, StepTimer timer)
        {
            _calibration = calibration;
            _timer = timer;
            _driveOnMmPerS = FloatMath.Min(calibration.DriveOnMmPerS, ShareOfTopSpeed * calibration.TopSpeedMmPerS);
        }

        /// <summary>For a robot that stops in every cell, or backs up.</summary>
        public float Drive(float remainingMm) => Approach(DriveApproachPerS * remainingMm);

        /// <summary>The speed of each tyre, for a robot that stops in every cell.</summary>
        public float Spin(float radians) => Approach(SpinApproachPerS * radians * _calibration.TrackMm / 2);

        /// <param name="remainingMm">To where it must be able to stop.</param>
        /// <param name="last">The speed that was set in the last step.</param>
        public float DriveOn(float remainingMm, float last) =>
            Ramp(ArrivalMmPerS + (DriveApproachPerS * remainingMm), last, MmPerS2);

        public float SpinBriskly(float radians, float last) =>
            Ramp(CreepMmPerS + (BriskSpinPerS * radians * _calibration.TrackMm / 2), last, SpinMmPerS2);

        private float Approach(float spareMmPerS) => FloatMath.Min(
            FloatMath.Min(_calibration.CruiseMmPerS, _timer.SpeedLimitMmPerS), _timer.GainScale * (CreepMmPerS + spareMmPerS));

        private float Ramp(float wanted, float last, float mmPerS2)
        {
            float stepS = (_timer.MeanMs + 1) / 1000;
            float most = FloatMath.Min(_driveOnMmPerS, DriveOnMmPerStep / stepS);
            return FloatMath.Min(FloatMath.Min(most, _timer.GainScale * wanted), FloatMath.Max(last, ArrivalMmPerS) + (mmPerS2 * stepS));
        }
    }
}
