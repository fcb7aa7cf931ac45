namespace Bfdn.Robot.Motion
{
    /// <summary>Holds one wheel to a speed, and notices when it is driven and does not turn.</summary>
    internal sealed class WheelController
    {
        private const int StallMs = 600;
        private const float StallMm = 1;

        // The integral term: mm/s for each millimetre that the wheel has fallen behind, and the limit that stops wind-up.
        // It is a speed and not a duty, or the loop would oscillate with faster motors.
        private const float IntegralPerS = 8;
        private const float MaxLagMm = 20;

        // A motor takes about this long to follow its duty, and the last duty holds for this share of a step.
        private const float MotorLagMs = 50;
        private const float HeldShare = 0.75f;

        // The strength of a motor is learnt above this speed, at this rate, and within this share of its setting.
        private const float LearningMmPerS = 120;
        private const float LearningPerS = 1.5f;
        private const float MostWeakness = 0.3f;

        private readonly StepTimer _timer;
        private readonly float _ticksPerMm;
        private readonly float _deadband;
        private readonly float _dutyPerSpeed;
        private int _ticks;
        private float _speed;
        private float _speedBefore;
        private float _expected;
        private float _weakness;
        private float _lagMm;
        private float _progressMm;
        private int _stuckMs;

        public WheelController(float ticksPerMm, Calibration calibration, StepTimer timer)
        {
            _timer = timer;
            _ticksPerMm = ticksPerMm;
            _deadband = calibration.DeadbandPercent / 100;
            _dutyPerSpeed = (1 - _deadband) / calibration.TopSpeedMmPerS;
        }

        /// <summary>At a creep this takes longer, since the integral term has first to lift the duty over the dead band.</summary>
        public bool IsStalled => _stuckMs >= StallMs && FloatMath.Abs(_lagMm) >= MaxLagMm;

        /// <summary>The speed in mm/s that a sound wheel has by now. The clock is too coarse to measure that in one step.</summary>
        public float Expected => _expected;

        /// <summary>Returns the millimetres rolled since the last call.</summary>
        /// <param name="ticks">The encoder's count.</param>
        /// <param name="elapsedMs">The time since the last call.</param>
        /// <param name="brisk">
        /// Speeds change quickly. The motor's own lag is then not held against the wheel, or the integral term would hit its limit
        /// and no longer keep the two wheels in step.
        /// </param>
        public float Measure(int ticks, int elapsedMs, bool brisk = false)
        {
            float mm = (ticks - _ticks) / _ticksPerMm;
            _ticks = ticks;
            float dueMm = brisk ? Expect(elapsedMs) : _speed * elapsedMs / 1000;
            if (_speed == 0)
            {
                return mm;
            }

            _lagMm = FloatMath.Clamp(_lagMm + dueMm - mm, MaxLagMm);

            // Rolling the wrong way is no progress, so a motor or encoder wired backwards stalls and does not run away.
            // It is no debt either, since a wheel that has just been reversed rolls on for a while.
            _progressMm += _speed > 0 ? mm : -mm;
            _progressMm = _progressMm < -StallMm ? -StallMm : _progressMm;
            _stuckMs += elapsedMs;
            if (_progressMm >= StallMm)
            {
                _progressMm = _stuckMs = 0;
            }

            return mm;
        }

        /// <summary>Returns the duty for a speed in mm/s.</summary>
        public float Drive(float speed)
        {
            _speedBefore = _speed;
            if (speed * _speed <= 0)
            {
                _lagMm = 0;
            }

            _speed = speed;
            if (speed == 0)
            {
                _progressMm = _stuckMs = 0;
                return 0;
            }

            float demand = speed + (speed * _weakness) + (_lagMm * IntegralPerS * _timer.GainScale);
            return FloatMath.Clamp((speed > 0 ? _deadband : -_deadband) + (demand * _dutyPerSpeed), 1);
        }

        /// <summary>
        /// Returns how far a sound wheel has rolled. What the integral term makes up at speed goes into the motor's weakness, so that
        /// unequal motors do not turn the robot at every start.
        /// </summary>
        private float Expect(int elapsedMs)
        {
            if (_speed > LearningMmPerS)
            {
                _weakness = FloatMath.Clamp(_weakness + (_lagMm * elapsedMs / _speed * (IntegralPerS * LearningPerS / 1000)), MostWeakness);
            }

            float driven = _speed + ((_speedBefore - _speed) * HeldShare);
            float lags = elapsedMs / MotorLagMs;
            float change = (driven - _expected) * (1 - (1 / (1 + lags + (lags * lags / 2))));
            _expected += change;
            return ((driven * elapsedMs) - (change * MotorLagMs)) / 1000;
        }
    }
}
